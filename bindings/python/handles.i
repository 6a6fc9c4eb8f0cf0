/* SPDX-License-Identifier: MIT */

/*
 * A handle is a capsule that releases it when the last reference goes. A call holds a reference
 * to its arguments, so no thread can free a handle that another is using.
 */

#define BIOAMP_OWN_HANDLES

%{
#include <bioamp/bioamp.h>
#include <unistd.h>

static PyObject *wrap_handle(const void *handle, const char *type, PyCapsule_Destructor release)
{
	PyObject *capsule;

	if (!handle)
		Py_RETURN_NONE;

	capsule = PyCapsule_New((void *)handle, type, release);
	if (capsule)
		PyCapsule_SetContext(capsule, (void *)(intptr_t)getpid());

	return capsule;
}

/* A child of fork() has a copy of the handle, but not the threads behind it. */
static int is_inherited(PyObject *capsule)
{
	return (intptr_t)PyCapsule_GetContext(capsule) != getpid();
}
%}

%define %handle(TYPE, RELEASE)
%ignore RELEASE;

%{
static void release_##TYPE(PyObject *capsule)
{
	TYPE *handle = PyCapsule_GetPointer(capsule, PyCapsule_GetName(capsule));

	if (is_inherited(capsule))
		return;

	Py_BEGIN_ALLOW_THREADS
	RELEASE(handle);
	Py_END_ALLOW_THREADS
}
%}

%typemap(in) TYPE * {
	$1 = PyCapsule_GetPointer($input, #TYPE);
	if (!$1)
		SWIG_fail;
	if (is_inherited($input)) {
		PyErr_SetString(PyExc_RuntimeError, "this was opened before fork(): open it anew");
		SWIG_fail;
	}
}

%typemap(out) TYPE * {
	$result = wrap_handle($1, #TYPE, release_##TYPE);
}

%typemap(in, numinputs=0) TYPE ** (TYPE *made = NULL) "$1 = &made;"
%typemap(argout) TYPE ** {
	$result = Py_BuildValue("NN", $result, wrap_handle(*$1, #TYPE, release_##TYPE));
}
%enddef

%handle(bioamp_device, bioamp_close)
%handle(bioamp_emulator, bioamp_emulator_close)
%handle(bioamp_event, bioamp_event_free)
%handle(bioamp_options, bioamp_options_free)
%handle(bioamp_ports, bioamp_ports_close)

/* A description is only borrowed: the package copies it while it holds the owner. */
%typemap(out) const bioamp_param * {
	$result = wrap_handle($1, "bioamp_param", NULL);
}

%typemap(in) const bioamp_param * {
	$1 = PyCapsule_GetPointer($input, "bioamp_param");
	if (!$1)
		SWIG_fail;
}

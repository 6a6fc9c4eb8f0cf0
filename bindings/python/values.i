/* SPDX-License-Identifier: MIT */

/* Text and arrays. */

%{
/* Escaped bytes go back as they came, so that any file's name can be passed. */
static PyObject *encode_text(PyObject *text)
{
	PyObject *bytes;

	if (!PyUnicode_Check(text))
		return PyErr_Format(PyExc_TypeError, "expected a str, not %R", text);

	bytes = PyUnicode_AsEncodedString(text, "utf-8", "surrogateescape");
	if (!bytes || strlen(PyBytes_AS_STRING(bytes)) == (size_t)PyBytes_GET_SIZE(bytes))
		return bytes;

	Py_DECREF(bytes);

	return PyErr_Format(PyExc_ValueError, "%R holds a null character", text);
}
%}

%typemap(in) const char * (PyObject *bytes = NULL) {
	bytes = encode_text($input);
	if (!bytes)
		SWIG_fail;
	$1 = PyBytes_AS_STRING(bytes);
}

%typemap(freearg) const char * "Py_XDECREF(bytes$argnum);"

/* An answer is returned after the status. */
%typemap(in, numinputs=0) (char *ANSWER, int32_t size) (char text[BIOAMP_TEXT_SIZE]) {
	text[0] = '\0';
	$1 = text;
	$2 = sizeof(text);
}

%typemap(argout) (char *ANSWER, int32_t size) {
	$result = Py_BuildValue("NN", $result, SWIG_FromCharPtr($1));
}

%apply (char *ANSWER, int32_t size) { (char *value, int32_t size), (char *reply, int32_t size) };

%typemap(in) (const uint8_t *bytes, int32_t size) (Py_buffer view = { 0 }) {
	if (PyObject_GetBuffer($input, &view, PyBUF_SIMPLE) < 0)
		SWIG_fail;
	if (view.len > INT32_MAX)
		SWIG_exception_fail(SWIG_ValueError, "feed less than 2 GiB at a time");
	$1 = view.buf;
	$2 = (int32_t)view.len;
}

%typemap(freearg) (const uint8_t *bytes, int32_t size) "PyBuffer_Release(&view$argnum);"

/* The library writes straight into an array, which the package has made to fit. */
%typemap(in) double * (Py_buffer view = { 0 }), int64_t * (Py_buffer view = { 0 }) {
	if (PyObject_GetBuffer($input, &view, PyBUF_WRITABLE) < 0)
		SWIG_fail;
	$1 = view.buf;
}

%typemap(freearg) double *, int64_t * "PyBuffer_Release(&view$argnum);"

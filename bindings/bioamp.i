/* SPDX-License-Identifier: MIT */

/*
 * All of bioamp.h, for any language. That language's own interface names the module, says how
 * it passes arrays and text buffers, and then includes this file.
 *
 * The prefix is dropped, as the module stands for it: bioamp_read() is read(), and BIOAMP_END is
 * END. A function that makes a handle returns it after its status. Define BIOAMP_KEEP_PREFIX or
 * BIOAMP_OWN_HANDLES to do either in another way.
 */

%{
#include <bioamp/bioamp.h>
%}

%include <stdint.i>

#ifndef BIOAMP_KEEP_PREFIX
%rename("%(regex:/^(?:bioamp|BIOAMP)_(.*)/\\1/)s", regextarget=1) "^(bioamp|BIOAMP)_";
#endif

#ifndef BIOAMP_OWN_HANDLES
%typemap(in, numinputs=0) SWIGTYPE ** ($*1_ltype made = NULL) "$1 = &made;"
%typemap(argout) SWIGTYPE ** {
	%append_output(SWIG_NewPointerObj(*$1, $*1_descriptor, 0));
}
#endif

%include <bioamp/bioamp.h>

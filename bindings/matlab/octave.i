/* SPDX-License-Identifier: MIT */

/*
 * bioamp.h for Octave, with the conventions of MATLAB's calllib(), so that one package serves both:
 * arrays are passed by value, [] is NULL, every scalar comes back as a double, and each pointer
 * argument adds an output with its value after the call.
 */

%module bioamp_octave

%{
#include <bioamp/bioamp.h>
%}

/* calllib() has no constants either. */
%rename("$ignore", %$isenumitem) "";

%typemap(in) int32_t "$1 = $input.int32_scalar_value().value();"
%typemap(in) int64_t "$1 = $input.int64_scalar_value().value();"
%typemap(out) int32_t, int64_t "$result = octave_value(static_cast<double>($1));"

%typemap(argout) SWIGTYPE *, const char *, const uint8_t * {
	%append_output($input);
}

%typemap(out) SWIGTYPE * {
	$result = $1 ? SWIG_NewPointerObj($1, $descriptor, 0) : octave_value(Matrix());
}

%typemap(in) SWIGTYPE ** ($*1_ltype handle = nullptr) "$1 = &handle;"
%typemap(argout) SWIGTYPE ** {
	%append_output(*$1 ? SWIG_NewPointerObj(*$1, $*1_descriptor, 0) : octave_value(Matrix()));
}

%typemap(in) const char * (std::string text) {
	text = $input.string_value();
	$1 = &text[0];
}
%typemap(out) const char * {
	$result = $1 ? octave_value($1, '\'') : octave_value(Matrix());
}

%typemap(in) char * (std::string text) {
	text = $input.string_value();
	$1 = &text[0];
}
%typemap(argout) char * {
	%append_output(octave_value($1, '\''));
}
%typemap(freearg) char *, const char * ""

%typemap(in) const uint8_t * (uint8NDArray array) {
	array = $input.uint8_array_value();
	$1 = reinterpret_cast<$1_ltype>(const_cast<octave_uint8 *>(array.data()));
}

/* fortran_vec() makes a copy of its own, so the caller's array stays as it was. */
%define FILLED_ARRAY(TYPE, ARRAY, VALUE)
%typemap(in) TYPE * (ARRAY array) {
	array = $input.VALUE();
	$1 = array.isempty() ? nullptr : reinterpret_cast<TYPE *>(array.fortran_vec());
}
%typemap(argout) TYPE * {
	%append_output(octave_value(array$argnum));
}
%enddef

FILLED_ARRAY(double, NDArray, array_value)
FILLED_ARRAY(int64_t, int64NDArray, int64_array_value)

%include <bioamp/bioamp.h>

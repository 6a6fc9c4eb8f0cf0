# SPDX-License-Identifier: MIT

swig = find_program('swig', required: get_option('python'))
py = import('python').find_installation(pure: false, required: get_option('python'))
if not swig.found() or not py.found()
  subdir_done()
endif

py_dep = py.dependency(include_type: 'system', required: get_option('python'))
if not py_dep.found()
  subdir_done()
endif

native_source = custom_target(
  'native.c',
  command: [swig, swig_args, '-python', '-noproxy', '-threads', '-o', '@OUTPUT@', '@INPUT@'],
  depend_files: swig_depends + files('handles.i', 'values.i'),
  input: 'native.i',
  output: 'native.c',
)

subdir('bioamp')

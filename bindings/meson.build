# SPDX-License-Identifier: MIT

swig_interface = files('bioamp.i')
swig_args = [
  '-Werror',
  '-I' + meson.current_source_dir(),
  '-I' + meson.project_source_root() / 'include',
]
swig_depends = swig_interface + files('../include/bioamp/bioamp.h')

if not get_option('python').disabled()
  subdir('python')
endif
if not get_option('wheel')
  subdir('matlab')
endif

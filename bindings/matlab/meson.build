# SPDX-License-Identifier: MIT

# The package finds the library two folders up.
matlab_dir = get_option('libdir') / 'bioamp' / 'matlab'
bioamp_h = files('../../include/bioamp/bioamp.h')

install_subdir('+bioamp', install_dir: matlab_dir, install_tag: 'matlab')

octave = dependency('octinterp', include_type: 'system', required: get_option('octave'))
octave_swig = find_program('swig', required: get_option('octave'))
if not (octave.found() and octave_swig.found())
  subdir_done()
endif
add_languages('cpp', native: false)

octave_wrapper = custom_target(
  input: 'octave.i',
  output: 'octave-wrap.cpp',
  command: [
    octave_swig,
    '-octave',
    '-c++',
    '-Werror',
    '-I' + meson.project_source_root() / 'include',
    '-o', '@OUTPUT@',
    '@INPUT@',
  ],
  depend_files: bioamp_h,
)

# The wrapper only hands arguments on, and optimising it takes several times as long.
shared_module(
  'bioamp_octave',
  octave_wrapper,
  cpp_args: '-fno-lto',
  dependencies: [libbioamp_dep, octave],
  install: true,
  install_dir: matlab_dir,
  install_rpath: '$ORIGIN/../..',
  install_tag: 'matlab',
  name_prefix: '',
  name_suffix: 'oct',
  override_options: ['optimization=0', 'debug=false', 'warning_level=0', 'werror=false'],
)

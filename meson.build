# SPDX-License-Identifier: MIT

project(
  'libbioamp',
  'c',
  version: '0.1.0',
  license: 'MIT',
  meson_version: '>= 1.0',
  default_options: [
    'c_std=c11',
    'warning_level=2',
    'buildtype=debugoptimized',
    'default_library=both',
  ],
)

cc = meson.get_compiler('c')
add_project_arguments(
  cc.get_supported_arguments(
    '-Wshadow',
    '-Wvla',
    '-Wmissing-prototypes',
    '-Wstrict-prototypes',
    '-Wno-missing-field-initializers',
    # The same capture must give the same numbers on every processor.
    '-ffp-contract=off',
  ),
  language: 'c',
)

public_include = include_directories('include')
install_headers('include/bioamp/bioamp.h', 'include/bioamp/protocol.h', subdir: 'bioamp')

subdir('data')
subdir('protocols')
subdir('lib')
if get_option('tools').allowed()
  subdir('tools')
endif
subdir('tests')

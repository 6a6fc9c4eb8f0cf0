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

for_windows = host_machine.system() == 'windows'
if for_windows
  add_project_arguments(
    '-D_WIN32_WINNT=0x0602', # Windows 8, for its precise time of day.
    '-DWIN32_LEAN_AND_MEAN',
    '-D__USE_MINGW_ANSI_STDIO=1', # The printf() of C99.
    '-D_POSIX_THREAD_SAFE_FUNCTIONS', # gmtime_r()
    '-D_USE_MATH_DEFINES',
    language: 'c',
  )
  add_project_link_arguments('-static-libgcc', language: 'c')
endif

public_include = include_directories('include')
public_headers = files('include/bioamp/bioamp.h', 'include/bioamp/protocol.h')

for_wheel = get_option('wheel')
if for_wheel
  subdir('bindings/python/packaging')
else
  install_headers(public_headers, subdir: 'bioamp')
endif

subdir('data')
subdir('protocols')
subdir('lib')
if get_option('tools').allowed()
  subdir('tools')
  # The man page is made by running the program.
  if not for_wheel and not meson.is_cross_build()
    subdir('docs/man')
  endif
endif
subdir('bindings')
subdir('tests')

# SPDX-License-Identifier: MIT

# What pip builds. The Python package is a small prefix with bin, include and lib, so that the
# extension, the program and plug-ins all share one libbioamp.

wheel_python = import('python').find_installation(pure: false)
wheel_prefix = wheel_python.get_install_dir() / 'bioamp'

# pip hides Meson's summary, so nobody would learn that their build cannot open an amplifier.
missing = []
if not find_program('pkg-config', 'pkgconf', required: false).found()
  missing += 'pkg-config'
endif
if get_option('serialport').allowed() and not dependency('libserialport', required: false).found()
  missing += 'libserialport-dev'
endif
if get_option('ftdi').allowed() and not dependency('libftdi1', version: '>= 1.5', required: false).found()
  missing += 'libftdi1-dev'
endif
if get_option('soxr').allowed() and not dependency('soxr', required: false).found()
  missing += 'libsoxr-dev'
endif
if not cc.has_header('Python.h', dependencies: wheel_python.dependency(required: false))
  missing += 'python3-dev'
endif

if missing.length() > 0
  error(
    '\n'.join(
      'Building bioamp needs system packages that are missing. On Debian and Ubuntu:',
      '',
      '    sudo apt-get install ' + ' '.join(missing),
      '',
      'To go without ftdi: sources, serial ports or resampling instead, give pip',
      '--config-settings=setup-args=-Dftdi=disabled or the same with serialport or soxr.',
    ),
  )
endif

install_data(public_headers, install_dir: wheel_prefix / 'include/bioamp')
wheel_python.install_sources('../bioamp/__main__.py', subdir: 'bioamp')

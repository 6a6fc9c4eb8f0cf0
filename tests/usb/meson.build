# SPDX-License-Identifier: MIT

# It has libusb's own soname, so a program that links it never loads the real one. A call that it
# lacks then fails to link, and cannot reach a device.
usb_standin = shared_library(
  'usb-1.0',
  'devices.c',
  'ft232r.c',
  'transfers.c',
  c_args: '-D_DEFAULT_SOURCE',
  dependencies: [
    dependency('libusb-1.0', include_type: 'system').partial_dependency(compile_args: true),
    dependency('threads'),
    cc.find_library('m', required: false),
    subproject('bioamp-firmware').get_variable('bioamp_firmware_sim_dep'),
  ],
  soversion: 0,
)

# Each NAME is the program test_NAME.c, which also sees the headers in lib/.
foreach name : ['ftdi', 'ftdi_reconnect']
  program = executable(
    'test_' + name,
    'test_' + name + '.c',
    include_directories: '../unit',
    link_with: [usb_standin, test_support],
    dependencies: [test_deps, libbioamp_internal_dep],
  )
  test(name, program, suite: 'unit', timeout: 120)
endforeach

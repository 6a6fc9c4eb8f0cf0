# SPDX-License-Identifier: MIT

cmocka_dep = dependency('cmocka', required: get_option('tests'))
if cmocka_dep.found()
  subdir('unit')
  if ftdi.found() and have_emulator
    subdir('usb')
  endif
  if have_emulator and host_machine.system() == 'linux'
    subdir('stress')
  endif
endif

if get_option('fuzz') or (cmocka_dep.found() and have_emulator and not meson.is_cross_build())
  subdir('fuzz')
endif

if have_emulator and host_machine.system() == 'linux'
  subdir('bench')
endif

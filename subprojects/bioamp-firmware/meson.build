# SPDX-License-Identifier: MIT

project(
  'bioamp-firmware',
  'c',
  license: 'MIT',
  meson_version: '>= 1.0',
  default_options: ['c_std=c11', 'warning_level=2', 'buildtype=debugoptimized'],
)

cc = meson.get_compiler('c')
add_project_arguments(
  cc.get_supported_arguments('-Wshadow', '-Wno-missing-field-initializers', '-Wvla', '-Wmissing-prototypes', '-Wstrict-prototypes'),
  language: 'c',
)

public_include = include_directories('include')
private_include = include_directories('lib')

# Freestanding: all that runs on any board.
logic_sources = files(
  'devices/amber/commands.c',
  'devices/amber/console.c',
  'devices/amber/converters.c',
  'devices/amber/device.c',
  'devices/amber/text.c',
  'devices/ban/device.c',
  'devices/ban/sampling.c',
  'devices/ban/settings.c',
  'devices/bciop/acquisition.c',
  'devices/bciop/commands.c',
  'devices/bciop/device.c',
  'devices/bciop/link.c',
  'devices/bciop/packets.c',
  'devices/cyton/commands.c',
  'devices/cyton/device.c',
  'devices/cyton/report.c',
  'devices/modulareeg/hardware.c',
  'devices/modulareeg/p2.c',
  'devices/modulareeg/p3.c',
  'devices/openeeg-sync12.c',
  'devices/physiologx/commands.c',
  'devices/physiologx/datapump.c',
  'devices/physiologx/device.c',
  'devices/physiologx/link.c',
  'devices/physiologx/program.c',
  'lib/signal.c',
)

# Freestanding too, but only for a board that defines the functions of ads129x.h.
ads129x_sources = files(
  'drivers/ads129x/bus.c',
  'drivers/ads129x/sampling.c',
  'drivers/ads129x/scaling.c',
  'drivers/ads129x/setup.c',
)

# A board's cross file names it, and then the images are all that is built.
board = meson.get_external_property('board', '')
if board != ''
  subdir('boards' / board)
  objcopy = find_program('objcopy')

  foreach device, inputs : images
    name = 'bioamp-' + device
    elf = executable(
      name,
      name_suffix: 'elf',
      c_args: [
        '-DIMAGE_DEVICE=fw_' + device.underscorify(),
        '-DIMAGE_CONVERTERS=@0@'.format(inputs[0]),
        '-DIMAGE_FIRST_SENSOR=@0@'.format(inputs[1]),
      ],
      dependencies: board_dep,
      link_depends: linker_script,
      override_options: image_options,
    )
    foreach suffix, format : {'bin': 'binary', 'hex': 'ihex'}
      custom_target(
        input: elf,
        output: name + '.' + suffix,
        command: [objcopy, '-O', format, '@INPUT@', '@OUTPUT@'],
        build_by_default: true,
      )
    endforeach
  endforeach
  subdir_done()
endif

sim_library = static_library(
  'bioamp-firmware-sim',
  logic_sources,
  files('sim/board.c', 'sim/sim.c'),
  include_directories: [public_include, private_include],
  gnu_symbol_visibility: 'hidden',
  pic: true,
)

bioamp_firmware_sim_dep = declare_dependency(
  link_with: sim_library,
  include_directories: public_include,
)

cmocka = dependency('cmocka', required: get_option('tests'))
if cmocka.found()
  subdir('tests')
endif

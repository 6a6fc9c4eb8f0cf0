# SPDX-License-Identifier: MIT

libm = cc.find_library('m', required: false)
rig = static_library('rig', 'rig.c', dependencies: [cmocka, bioamp_firmware_sim_dep])

foreach name : [
  'amber',
  'ban',
  'bciop',
  'cyton',
  'openeeg-p2',
  'openeeg-p3',
  'openeeg-sync12',
  'physiologx-commands',
  'physiologx-measuring',
  'signal',
  'sim',
]
  program = executable(
    'test-' + name,
    name + '.c',
    c_args: cc.get_supported_arguments('-Wno-unused-parameter'),
    link_with: rig,
    dependencies: [cmocka, libm, bioamp_firmware_sim_dep],
  )
  test(name, program, suite: 'firmware')
endforeach

# The model is the board, so this one does without the simulator.
program = executable(
  'test-ads129x',
  ads129x_sources,
  files('../devices/modulareeg/hardware.c', '../devices/modulareeg/p2.c'),
  files('ads129x-model.c', 'ads129x.c'),
  c_args: cc.get_supported_arguments('-Wno-unused-parameter'),
  include_directories: [public_include, private_include],
  dependencies: [cmocka, libm],
)
test('ads129x', program, suite: 'firmware')

# The symbol check knows ELF only.
if host_machine.system() == 'linux'
  freestanding = static_library(
    'freestanding',
    logic_sources,
    ads129x_sources,
    include_directories: [public_include, private_include],
    c_args: cc.get_supported_arguments(
      '-ffreestanding',
      '-fno-pic',
      '-fno-profile-arcs',
      '-fno-sanitize=all',
      '-fno-stack-protector',
      '-mgeneral-regs-only', # Makes floating point an error.
    ),
    override_options: ['b_sanitize=none', 'b_coverage=false', 'b_lto=false'],
    pic: false,
  )
  test(
    'freestanding',
    find_program('freestanding.sh'),
    args: [find_program('nm').full_path(), freestanding],
    suite: 'firmware',
  )
endif

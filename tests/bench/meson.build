# SPDX-License-Identifier: MIT

bench_deps = [
  libbioamp_dep,
  dependency('threads'),
  dependency('dl'),
  cc.find_library('m', required: false),
  subproject('bioamp-firmware').get_variable('bioamp_firmware_sim_dep'),
]
bench_program = {
  'build_by_default': false,
  'c_args': '-D_GNU_SOURCE',
  'dependencies': bench_deps,
}

alias_target(
  'bench-programs',
  executable(
    'listen',
    'board.c',
    'listen.c',
    'reader-bare.c',
    'reader-bioamp.c',
    'reader-brainflow.c',
    kwargs: bench_program,
  ),
  executable('record-many', 'record-many.c', kwargs: bench_program),
  executable('verify-ramp', 'verify-ramp.c', kwargs: bench_program),
)

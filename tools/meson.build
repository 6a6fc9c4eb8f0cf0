# SPDX-License-Identifier: MIT

bioamp_program = executable(
  'bioamp',
  files(
    'args.c',
    'convert.c',
    'emulate.c',
    'get.c',
    'info.c',
    'list.c',
    'main.c',
    'marks.c',
    'os-posix.c',
    'outputs.c',
    'param.c',
    'progress.c',
    'protocols.c',
    'record.c',
    'send.c',
    'session.c',
    'set.c',
    'summary.c',
    'text.c',
  ),
  dependencies: libbioamp_dep,
  install: true,
  kwargs: for_wheel ? {'install_dir': wheel_prefix / 'bin', 'install_rpath': '$ORIGIN/../lib'} : {},
)

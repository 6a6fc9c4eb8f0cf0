# SPDX-License-Identifier: MIT

subdir('monitor')

bioamp_program = executable(
  'bioamp',
  files(
    'args.c',
    'convert.c',
    'derive.c',
    'emulate.c',
    'get.c',
    'info.c',
    'list.c',
    'main.c',
    'marks.c',
    'os-posix.c',
    'outputs.c',
    'param.c',
    'paths.c',
    'progress.c',
    'protocols.c',
    'record.c',
    'send.c',
    'session.c',
    'set.c',
    'stream.c',
    'summary.c',
    'text.c',
  ),
  dependencies: libbioamp_dep,
  link_with: monitor,
  install: true,
  kwargs: for_wheel ? {'install_dir': wheel_prefix / 'bin', 'install_rpath': '$ORIGIN/../lib'} : {},
)

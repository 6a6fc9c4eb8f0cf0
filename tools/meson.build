# SPDX-License-Identifier: MIT

subdir('monitor')

if for_windows
  tool_os = declare_dependency(
    sources: files('../lib/os/win32/wide.c', 'os-win32-input.c', 'os-win32.c'),
    include_directories: include_directories('../lib/os/win32'),
    link_args: '-municode',
  )
else
  tool_os = declare_dependency(sources: files('os-posix.c'))
endif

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
  dependencies: [libbioamp_dep, tool_os],
  link_with: monitor,
  install: true,
  kwargs: for_wheel ? {'install_dir': wheel_prefix / 'bin', 'install_rpath': '$ORIGIN/../lib'} : {},
)

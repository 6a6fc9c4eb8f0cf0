# SPDX-License-Identifier: MIT

custom_target(
  command: [find_program('generate.py'), bioamp_program, '@INPUT@', '@OUTPUT@'],
  input: 'bioamp.1.in',
  output: 'bioamp.1',
  install: true,
  install_dir: get_option('mandir') / 'man1',
  install_tag: 'man',
)

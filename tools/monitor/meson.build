# SPDX-License-Identifier: MIT

curses = dependency('ncursesw', required: get_option('curses'))
monitor_sources = files(
  'filter.c',
  'history.c',
  'run.c',
  'screen.c',
  'status.c',
  'terminal.c',
  'trace.c',
  'watch.c',
)

# Apart from the program, which is not to get the feature macros that ncurses asks for.
monitor = static_library(
  'monitor',
  'command.c',
  curses.found() ? monitor_sources : 'absent.c',
  dependencies: [curses, dependency('threads'), cc.find_library('m', required: false)],
  include_directories: public_include,
)

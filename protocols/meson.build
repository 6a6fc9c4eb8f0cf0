# SPDX-License-Identifier: MIT

protocols_include = include_directories('.')

protocol_sources = files(
  'table.c',
  'openeeg-p2/wire.c',
  'physiologx/commands.c',
  'physiologx/dialogue.c',
  'physiologx/protocol.c',
  'physiologx/wire.c',
)

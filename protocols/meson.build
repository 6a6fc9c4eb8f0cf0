# SPDX-License-Identifier: MIT

protocols_include = include_directories('.')

protocol_sources = files(
  'table.c',
  'openeeg-p2/modulareeg.c',
  'openeeg-p2/wire.c',
  'openeeg-p3/decode.c',
  'openeeg-p3/protocol.c',
  'openeeg-p3/scan.c',
  'openeeg-sync12/protocol.c',
  'openeeg-sync12/wire.c',
  'physiologx/commands.c',
  'physiologx/dialogue.c',
  'physiologx/protocol.c',
  'physiologx/wire.c',
)

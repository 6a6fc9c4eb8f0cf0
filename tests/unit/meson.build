# SPDX-License-Identifier: MIT

# Each NAME is the program test_NAME.c. These see only the public interface.
public_tests = [
  'amber',
  'ban',
  'ban_dialogue',
  'bciop',
  'bciop_dialogue',
  'core_counter',
  'core_marks',
  'core_rates',
  'core_time',
  'cyton',
  'cyton_dialogue',
  'openeeg_detection',
  'openeeg_p2',
  'openeeg_p3',
  'openeeg_sync12',
  'physiologx',
  'physiologx_dialogue',
  'quality',
]

# These also see the headers in lib/.
internal_tests = [
  'tcp',
]

test_deps = [cmocka_dep, dependency('threads'), cc.find_library('m', required: false)]
if for_windows
  internal_tests += 'win32'
  support_sources = files('line-win32.c', 'support-win32.c')
  test_deps += [
    cc.find_library('ws2_32'),
    # cmocka's header would have formats checked against the printf() of msvcrt.dll.
    declare_dependency(compile_args: '-Wno-format', link_args: '-static'),
  ]
else
  # These work pseudo-terminals themselves.
  public_tests += ['amber_dialogue', 'core_device'] + (have_emulator ? ['core_reconnect'] : [])
  support_sources = files('line-posix.c')
endif

test_support = static_library(
  'support',
  'decoded.c',
  'emulated.c',
  'peer.c',
  'support.c',
  'toy.c',
  support_sources,
  include_directories: public_include,
  dependencies: test_deps,
)

if soxr.found()
  public_tests += 'core_derive'
endif

if have_emulator
  public_tests += ['core_backlog', 'core_threads', 'emulated']
endif

foreach name : public_tests + internal_tests
  program = executable(
    'test_' + name,
    'test_' + name + '.c',
    link_with: test_support,
    dependencies: [test_deps, name in internal_tests ? libbioamp_internal_dep : libbioamp_dep],
  )
  test(
    name,
    program,
    env: {'GLIBC_TUNABLES': 'glibc.malloc.tcache_count=0'},
    suite: 'unit',
    timeout: 120,
  )
endforeach

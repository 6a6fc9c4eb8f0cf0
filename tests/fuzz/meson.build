# SPDX-License-Identifier: MIT

assert(have_emulator, 'the option fuzz needs the feature emulator')

# Compiled even without the option fuzz, so that the linter sees every file.
fuzz_targets = static_library(
  'fuzz-targets',
  'audit.c',
  'bench.c',
  'cues.c',
  'decoder.c',
  'detect.c',
  'dialogue.c',
  'feed.c',
  'firmware.c',
  'input.c',
  'libfuzzer.c',
  'memory.c',
  'pcapng.c',
  'target.c',
  'wire.c',
  dependencies: libbioamp_internal_dep,
)
fuzz_program = {'link_with': fuzz_targets, 'dependencies': libbioamp_internal_dep}

executable('seed', 'seed.c', kwargs: fuzz_program)
test(
  'corpus',
  executable('replay', 'replay.c', kwargs: fuzz_program),
  args: meson.current_source_dir() / 'corpus',
  suite: 'unit',
  timeout: 120,
)

if get_option('fuzz')
  executable(
    'fuzzer',
    objects: fuzz_targets.extract_objects('libfuzzer.c'),
    link_args: '-fsanitize=fuzzer',
    kwargs: fuzz_program,
  )
endif

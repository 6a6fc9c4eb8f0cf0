# SPDX-License-Identifier: MIT

# These take the library's calls for memory and threads into resources.c.
wraps = []
foreach name : ['calloc', 'free', 'malloc', 'pthread_create', 'pthread_join', 'realloc', 'realpath']
  wraps += '-Wl,--wrap=' + name
endforeach

# Thousands of devices are opened, and filling their rings would take most of the time.
lazy_heap = {'MALLOC_MMAP_THRESHOLD_': '32768', 'MALLOC_PERTURB_': '0'}

# Each NAME is the program test_NAME.c, with these further files.
stress_tests = {
  'closing': [],
  'day': ['ledger.c', 'resources.c'],
  'scarcity': ['resources.c', 'trial.c'],
  'streaming': ['resources.c'],
}

foreach name, sources : stress_tests
  program = executable(
    'test_' + name,
    'test_' + name + '.c',
    sources,
    c_args: soxr.found() ? '-DHAVE_SOXR' : [],
    include_directories: '../unit',
    link_args: 'resources.c' in sources ? wraps : [],
    link_with: test_support,
    dependencies: [test_deps, libbioamp_internal_dep],
  )
  test(name, program, env: lazy_heap, suite: 'unit', timeout: 120)
endforeach

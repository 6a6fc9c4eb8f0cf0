# SPDX-License-Identifier: MIT

python_sources = [
  '__init__.py',
  'py.typed',
]
py.install_sources(python_sources, subdir: 'bioamp')

# With these copies, the package can be imported from bindings/python in the build directory.
python_copies = []
foreach name : python_sources
  python_copies += import('fs').copyfile(name)
endforeach

python_native = py.extension_module(
  '_native',
  native_source,
  # SWIG's own code is not written for these warnings.
  c_args: cc.get_supported_arguments(
    '-Wno-missing-prototypes',
    '-Wno-shadow',
    '-Wno-unused-parameter',
    '-Wno-unused-variable',
  ),
  dependencies: [libbioamp_dep, py_dep],
  install: true,
  subdir: 'bioamp',
)

alias_target('python', python_native, python_copies)

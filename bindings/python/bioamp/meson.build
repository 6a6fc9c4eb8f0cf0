# SPDX-License-Identifier: MIT

python_sources = [
  '__init__.py',
  '_block.py',
  '_buffer.py',
  '_dataset.py',
  '_decoder.py',
  '_device.py',
  '_discovery.py',
  '_emulator.py',
  '_errors.py',
  '_events.py',
  '_handle.py',
  '_liblsl.py',
  '_mne.py',
  '_native.pyi',
  '_options.py',
  '_params.py',
  '_recording.py',
  '_settings.py',
  '_stream.py',
  '_waiting.py',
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
  install_rpath: for_wheel ? '$ORIGIN/lib' : '',
  subdir: 'bioamp',
)

alias_target('python', python_native, python_copies)

# SPDX-License-Identifier: MIT

signal = get_option('signal')
has_converters = signal.startswith('ads')

board_args = [
  '-DCRYSTAL_MHZ=@0@'.format(get_option('crystal_mhz')),
  '-DSIGNAL_IS_RAMP=@0@'.format(signal == 'ramp'),
]

# Whatever the build type: image.c relies on these to check the size of a device's state.
image_options = ['optimization=s', 'b_lto=true']

board_library = static_library(
  'board',
  logic_sources,
  files('clock.c', 'gpio.c', 'main.c', 'panel.c', 'startup.c', 'store.c', 'timer.c', 'uart.c'),
  has_converters ? ads129x_sources + files('source-ads129x.c', 'spi.c') : files('source-builtin.c'),
  c_args: board_args,
  include_directories: [public_include, private_include],
  override_options: image_options,
)

# Calls to it appear only after link-time optimisation, which would have dropped it by then.
runtime_library = static_library('runtime', 'runtime.c', override_options: ['b_lto=false'])

linker_script = meson.current_source_dir() / 'image.ld'
board_dep = declare_dependency(
  sources: files('image.c'),
  include_directories: public_include,
  link_with: [board_library, runtime_library],
  link_args: ['-T', linker_script, '-Wl,--gc-sections', '-Wl,--undefined=reset_handler', '-lgcc'],
)

# For each device: how many converters it needs, and at which of their inputs its sensors begin.
images = {
  'amber': [4, 32],
  'ban': [3, 8],
  'bciop': [1, 8],
  'cyton': [1, 8],
  'openeeg-p2': [1, 8],
  'openeeg-p3': [1, 8],
  'openeeg-sync12': [1, 8],
  'physiologx': [1, 0],
}

# SPDX-License-Identifier: MIT

lib_sources = files(
  'capture/encode.c',
  'capture/head.c',
  'capture/parse.c',
  'capture/spool.c',
  'derive/derived.c',
  'derive/filter.c',
  'derive/recipe.c',
  'derive/scale.c',
  'discovery/listing.c',
  'discovery/survey.c',
  'error.c',
  'handle/control.c',
  'handle/cursor.c',
  'handle/decoder.c',
  'handle/derive.c',
  'handle/describe.c',
  'handle/device.c',
  'handle/handle.c',
  'handle/mark.c',
  'handle/quality.c',
  'handle/read.c',
  'handle/stat.c',
  'link/catalog.c',
  'link/config.c',
  'link/cue.c',
  'link/detect.c',
  'link/framer.c',
  'link/link.c',
  'link/packet.c',
  'link/plugin.c',
  'link/registry.c',
  'link/services.c',
  'link/spelling.c',
  'options.c',
  'os/clock.c',
  'os/file.c',
  'param.c',
  'recording/calls.c',
  'recording/recording.c',
  'recording/writer.c',
  'session/connect.c',
  'session/label.c',
  'session/probe.c',
  'session/pump.c',
  'session/reconnect.c',
  'session/session.c',
  'session/side.c',
  'session/tape.c',
  'session/task.c',
  'sink/bdf/bdf.c',
  'sink/bdf/feed.c',
  'sink/bdf/header.c',
  'sink/bdf/layout.c',
  'sink/bdf/notes.c',
  'sink/bdf/range.c',
  'sink/bdf/records.c',
  'sink/bdf/tracks.c',
  'sink/csv.c',
  'sink/events.c',
  'sink/jsonl.c',
  'sink/lsl/library.c',
  'sink/lsl/lsl.c',
  'sink/lsl/outlet.c',
  'sink/meta.c',
  'sink/output.c',
  'sink/pcapng.c',
  'sink/put.c',
  'sink/sink.c',
  'sink/xdf/chunk.c',
  'sink/xdf/stream.c',
  'sink/xdf/xdf.c',
  'sink/xdf/xml.c',
  'text.c',
  'timeline/begin.c',
  'timeline/bursts.c',
  'timeline/clock.c',
  'timeline/counter.c',
  'timeline/event.c',
  'timeline/held.c',
  'timeline/marks.c',
  'timeline/outage.c',
  'timeline/publish.c',
  'timeline/rates.c',
  'timeline/stream.c',
  'timeline/timeline.c',
  'timeline/track.c',
  'transport/file.c',
  'transport/replay.c',
  'transport/tcp.c',
  'transport/transport.c',
)
lib_args = [
  '-D_DEFAULT_SOURCE',
  '-D_FILE_OFFSET_BITS=64',
  '-DBA_VERSION="@0@"'.format(meson.project_version()),
]
lib_deps = [cc.find_library('m', required: false)]
lib_include = [public_include, protocols_include, include_directories('.')]

serialport = dependency('libserialport', required: get_option('serialport'))
if serialport.found()
  lib_sources += files('transport/ports.c', 'transport/usb.c')
  lib_args += '-DBA_HAVE_SERIALPORT'
  lib_deps += serialport
endif

if for_windows
  lib_sources += files(
    'os/win32/file.c',
    'os/win32/host.c',
    'os/win32/locale.c',
    'os/win32/module.c',
    'os/win32/pty.c',
    'os/win32/socket.c',
    'os/win32/thread.c',
    'os/win32/wait.c',
    'os/win32/wide.c',
  )
  if serialport.found()
    lib_sources += files('transport/win32/port.c', 'transport/win32/sysfs.c')
  else
    lib_sources += files('transport/win32/port-absent.c')
  endif
  lib_deps += cc.find_library('ws2_32')
  lib_include += include_directories('os/win32')
else
  lib_sources += files(
    'os/posix/file.c',
    'os/posix/host.c',
    'os/posix/input.c',
    'os/posix/locale.c',
    'os/posix/module.c',
    'os/posix/pty.c',
    'os/posix/socket.c',
    'os/posix/thread.c',
    'os/posix/wait.c',
    'transport/posix/latency.c',
    'transport/posix/port.c',
    'transport/posix/sysfs.c',
    'transport/posix/termios.c',
  )
  if serialport.found()
    lib_sources += files('transport/posix/serial.c')
  endif
  lib_deps += [dependency('threads'), dependency('dl')]
  lib_include += include_directories('os/posix')
endif

ftdi = dependency(
  'libftdi1',
  version: '>= 1.5',
  include_type: 'system',
  required: get_option('ftdi').require(not for_windows, error_message: 'it is not ported to Windows'),
)
if ftdi.found()
  lib_sources += files(
    'transport/ftdi-chip.c',
    'transport/ftdi-drain.c',
    'transport/ftdi-list.c',
    'transport/ftdi.c',
  )
  lib_args += '-DBA_HAVE_FTDI'
  lib_deps += [ftdi, dependency('libusb-1.0', include_type: 'system')]
endif

soxr = dependency('soxr', required: get_option('soxr'))
lib_sources += files(soxr.found() ? 'derive/resampler.c' : 'derive/resampler-absent.c')
lib_deps += soxr

have_emulator = get_option('emulator').allowed()
if have_emulator
  lib_sources += files(
    'emulator/faults.c',
    'emulator/list.c',
    'emulator/rig.c',
    'emulator/server.c',
    'transport/emu.c',
  )
  lib_args += '-DBA_HAVE_EMULATOR'
  lib_deps += subproject('bioamp-firmware').get_variable('bioamp_firmware_sim_dep')
else
  lib_sources += files('emulator/absent.c')
endif

# Protocols call the exported functions for every frame, so those calls bind inside the library.
internal = static_library(
  'bioamp-internal',
  lib_sources + protocol_sources,
  c_args: lib_args + cc.get_supported_arguments('-fno-semantic-interposition'),
  dependencies: lib_deps,
  gnu_symbol_visibility: 'hidden',
  include_directories: lib_include,
  pic: true,
)

# The version of the binary interface, which moves apart from the project's.
abi_version = '0'

# A wheel cannot hold links, so there the file itself has the name that programs ask for.
libbioamp = library(
  'bioamp',
  dependencies: lib_deps,
  install: true,
  kwargs: for_wheel ? {'install_dir': wheel_prefix / 'lib'} : {'version': abi_version + '.0.0'},
  link_args: cc.get_supported_link_arguments('-Wl,-Bsymbolic-functions'),
  link_whole: internal,
  soversion: abi_version,
)

libbioamp_dep = declare_dependency(include_directories: public_include, link_with: libbioamp)
meson.override_dependency('bioamp', libbioamp_dep)

# For the tests of single objects.
libbioamp_internal_dep = declare_dependency(
  compile_args: lib_args,
  dependencies: lib_deps,
  include_directories: lib_include,
  link_with: internal,
)

if not for_wheel
  import('pkgconfig').generate(
    libbioamp,
    name: 'bioamp',
    description: 'Biosignals from serial and USB amplifiers',
  )
endif

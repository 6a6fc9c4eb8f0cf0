# SPDX-License-Identifier: MIT
# shellcheck shell=bash
#
# Configures and builds: ./dev build, wheel, firmware and demo.

# configure DIRECTORY MESON-OPTION...
configure() {
	local dir=$1 log stamp again=()
	shift
	set -- -Dserialport=enabled -Dftdi=enabled -Dsoxr=enabled -Demulator=enabled \
		-Dcurses=enabled -Dtools=enabled -Doctave=disabled "$@"
	stamp="$PWD $(meson --version) $*"

	if [[ -f $dir/build.ninja ]]; then
		[[ $(cat "$dir/dev-options" 2>/dev/null) == "$stamp" ]] && return
		again=(--reconfigure)
	fi
	say "Configuring $dir"
	log=$(meson setup "${again[@]}" "$dir" "$@" 2>&1) || die "$log"
	echo "$stamp" >"$dir/dev-options"
}

# compile DIRECTORY MESON-OPTION...
compile() {
	local werror=false
	[[ ${CI:-} == true ]] && werror=true
	configure "$@" -Dwerror=$werror
	say "Building $1"
	ninja -C "$1"
}

# Link-time optimisation needs fat objects, or only this very compiler could link libbioamp.a.
# With several partitions, GCC warns where there is no make to run them in parallel.
compile_release() {
	local lto=(-Db_lto=false)
	if "${CC:-cc}" -Werror -flto -ffat-lto-objects -flto-partition=one -x c -o /dev/null - \
		<<<'int main(void) { return 0; }' 2>/dev/null; then
		lto=(-Db_lto=true "-Dc_args=${CFLAGS:-} -ffat-lto-objects"
			"-Dc_link_args=${LDFLAGS:-} -flto-partition=one")
	fi
	compile build -Dbuildtype=release "${lto[@]}" "$@"
}

cmd_build() {
	need_toolchain libftdi1-dev libsoxr-dev libncurses-dev
	compile_release -Dtests=disabled
}

cmd_wheel() {
	need gcc libc6-dev pkg-config python3-dev libserialport-dev libftdi1-dev libsoxr-dev libncurses-dev
	need_python requirements-wheel
	rm -rf build-wheel
	say "Building build-wheel"
	.venv/bin/python -m build --wheel --outdir build-wheel
	say "Adding the system libraries and their licences"
	.venv/bin/python bindings/python/packaging/repair.py build-wheel/*.whl dist
}

# configure_firmware DIRECTORY MESON-OPTION... Afresh, so that no option outlives its call.
configure_firmware() {
	local dir=$1 source=subprojects/bioamp-firmware log stamp
	shift
	stamp="$PWD $(meson --version) $*"
	[[ $(cat "$dir/dev-options" 2>/dev/null) == "$stamp" ]] && return

	say "Configuring $dir"
	rm -rf "$dir"
	log=$(meson setup "$dir" $source --cross-file $source/boards/stm32f405/cross.ini "$@" 2>&1) ||
		die "$log"
	echo "$stamp" >"$dir/dev-options"
}

# shellcheck disable=SC2120 # Its arguments come from the command line.
cmd_firmware() {
	local werror=false
	[[ ${CI:-} == true ]] && werror=true
	need gcc-arm-none-eabi ninja-build
	need_meson
	configure_firmware build/firmware -Dwerror=$werror "$@"
	say "Building build/firmware"
	ninja -C build/firmware
	arm-none-eabi-size build/firmware/*.elf
}

cmd_demo() {
	need_toolchain
	compile_release -Dtests=disabled -Dftdi=auto -Dsoxr=auto -Dcurses=auto
	mkdir -p demo
	local record=(build/tools/bioamp record emu:physiologx --duration 3 -o demo/eeg.csv
		--events demo/events.jsonl --summary demo/summary.json --force)
	say "${record[*]}"
	"${record[@]}"

	cat <<EOF

Wrote to $PWD/demo:
  eeg.csv       $(($(wc -l <demo/eeg.csv) - 1)) samples from an emulated PhysioLOGx-4
  events.jsonl  gaps, marks and other events
  summary.json  what arrived and what was lost

EOF
	head -n 4 demo/eeg.csv
}

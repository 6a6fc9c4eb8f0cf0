# SPDX-License-Identifier: MIT
# shellcheck shell=bash
#
# ./dev test cross: builds for other platforms, and tests there under Wine and QEMU.

CROSS=$PWD/build-cross

# Of tests/unit. QEMU's terminals lack the higher baud rates, and its floating point is slow.
CROSS_TESTS=(amber ban bciop cyton openeeg_{detection,p2,p3,sync12} physiologx
	core_{counter,marks,rates} quality emulated tcp)
WINDOWS_TESTS=({ban,bciop,cyton,physiologx}_dialogue core_{threads,time} win32)

compiler_prefix() {
	if [[ $1 == windows ]]; then echo x86_64-w64-mingw32; else echo "$1-linux-gnu"; fi
}

# Unpacks the source package from where apt would get the binary one. Its lists are kept apart,
# so this needs no root and leaves the system's apt as it is.
fetch_cmocka() (
	local apt=$CROSS/apt origin
	[[ -f $CROSS/cmocka/src/cmocka.c ]] && return
	have apt-get || die "unpack the source of cmocka 1.1 into $CROSS/cmocka, then try again"
	need xz-utils

	[[ $(apt-cache madison libcmocka-dev) == *Packages* ]] || apt_update
	origin=$(apt-cache madison libcmocka-dev |
		sed -nE 's,.*\| (\S+) (\S+)/(\S+) \S+ Packages$,\1 \2 \3,p' | sed -n 1p)
	[[ $origin ]] || die "none of apt's sources has cmocka"

	say "Fetching the source of cmocka"
	rm -rf "$apt" "$CROSS/cmocka"
	mkdir -p "$apt"/{lists/partial,none,source}
	cd "$apt" || return
	echo "deb-src $origin" >sources.list
	set -- -qq -o "Dir::Etc::SourceList=$apt/sources.list" -o "Dir::Etc::SourceParts=$apt/none" \
		-o "Dir::State::Lists=$apt/lists" -o "Dir::Cache=$apt" -o "APT::Sandbox::User=$(id -un)"
	# The system's hooks would run after an update, and are not for this one.
	printf '#clear APT::Update::%s;\n' Pre-Invoke Post-Invoke Post-Invoke-Success >apt.conf
	apt-get -c apt.conf "$@" update
	apt-get -c apt.conf "$@" source --download-only cmocka >/dev/null
	tar -xf cmocka_*.orig.tar.xz -C source --strip-components=1
	mv source "$CROSS/cmocka"
	rm -rf "$apt"
)

# describe_package FOLDER NAME [LIBS], for pkg-config. Its header and library lie beside that.
describe_package() {
	printf '%s\n' "Name: $2" "Description: $2" "Version: 1" "Cflags: -isystem \${pcfiledir}" \
		"Libs: -L\${pcfiledir} ${3:-}" >"$1/$2.pc"
}

# build_cmocka PLATFORM. The macros stand in for its CMake checks.
build_cmocka() {
	local packages=$CROSS/$1-packages prefix
	[[ -f $packages/cmocka.pc ]] && return
	prefix=$(compiler_prefix "$1")
	fetch_cmocka

	mkdir -p "$packages"
	"$prefix-gcc" -O1 -w -DHAVE_{SIGNAL_H,INTTYPES_H,MALLOC_H,STRINGS_H,GCC_THREAD_LOCAL_STORAGE} \
		-I"$CROSS/cmocka/include" -c "$CROSS/cmocka/src/cmocka.c" -o "$packages/cmocka.o"
	"$prefix-ar" rcs "$packages/libcmocka.a" "$packages/cmocka.o"
	cp "$CROSS/cmocka/include/cmocka.h" "$packages"
	describe_package "$packages" cmocka -lcmocka
}

# configure_cross DIRECTORY PLATFORM MESON-OPTION... It sees no packages but DIRECTORY-packages.
configure_cross() {
	mkdir -p "$1-packages"
	printf '%s\n' "[binaries]" "pkgconfig = 'pkg-config'" "[properties]" \
		"pkg_config_libdir = '$1-packages'" >"$1-packages/find.new"
	cmp -s "$1-packages"/find.{new,ini} || cp "$1-packages"/find.{new,ini}
	configure "$1" --cross-file "scripts/cross/$2.ini" --cross-file "$1-packages/find.ini" \
		-D{serialport,ftdi,soxr,curses}=disabled -Ddebug=false -Doptimization=1 -Dwerror=true \
		"${@:3}"
}

# configure_windows_serial DIRECTORY. With headers alone, so it compiles and cannot link.
configure_windows_serial() {
	local name header
	need gcc-mingw-w64-x86-64-win32 libserialport-dev libcmocka-dev
	mkdir -p "$1-packages"
	for name in libserialport cmocka; do
		header=$("${CC:-cc}" -M -x c - <<<"#include <$name.h>" | grep -o "[^ ]*/$name\.h")
		cp -p "$header" "$1-packages"
		describe_package "$1-packages" $name
	done
	configure_cross "$1" windows -Dserialport=enabled -Dtests=enabled
}

# Gives this shell a Wine of its own, with no display and no drivers for this machine's devices.
start_wine() {
	export WINEPREFIX=$CROSS/wine WINEDEBUG=-all LC_ALL=C.UTF-8
	export WINEDLLOVERRIDES='mscoree,mshtml,winemenubuilder.exe,winedbg.exe=d'
	WINEDLLOVERRIDES+=';mountmgr.sys,winebus.sys,wineusb.sys=d'
	unset DISPLAY WAYLAND_DISPLAY

	mkdir -p "$WINEPREFIX"
	trap 'wineserver --kill; wineserver --wait' EXIT
	wineserver --persistent=60
	wine wineboot >"$CROSS/wine.log" 2>&1 || die "Wine does not start: see $CROSS/wine.log"
	rm -f "$WINEPREFIX"/dosdevices/{com,lpt}*
}

# run_program_tests PATH COMMAND... The command runs the other platform's program.
run_program_tests() {
	BIOAMP_NATIVE=$CROSS/native/tools/bioamp BIOAMP_CROSS=$(printf '%s\n' "${@:2}") \
		.venv/bin/python -m pytest --quiet --numprocesses auto "$1"
}

# build_for PLATFORM [TARGET...]
build_for() {
	build_cmocka "$1"
	configure_cross "$CROSS/$1" "$1" -Dtests=enabled -Dprefix=/
	say "Building build-cross/$1"
	ninja -C "$CROSS/$1" "${@:2}"
}

# run_unit_tests PLATFORM NAME...
run_unit_tests() {
	# Meson would have every allocation filled, which takes QEMU far longer than the tests.
	MALLOC_PERTURB_=0 meson test -C "$CROSS/$1" --no-rebuild --print-errorlogs \
		--timeout-multiplier 4 --suite unit "${@:2}"
}

# The program runs as installed, so a DLL that would be missing on Windows is missing here.
cross_windows() {
	need gcc-mingw-w64-x86-64-win32 wine wine64
	build_for windows
	rm -rf "$CROSS/installed"
	meson install -C "$CROSS/windows" --quiet --no-rebuild --destdir "$CROSS/installed"

	configure_windows_serial "$CROSS/windows-serial"
	ninja -C "$CROSS/windows-serial" ../../lib/transport/{ports,usb,win32/{port,sysfs}}.c^

	(
		start_wine
		run_unit_tests windows "${CROSS_TESTS[@]}" "${WINDOWS_TESTS[@]}"
		run_program_tests tests/cross wine "$CROSS/installed/bin/bioamp.exe"
	)
}

# cross_linux PLATFORM DEBIAN-ARCHITECTURE
cross_linux() {
	need "gcc-$1-linux-gnu" "libc6-dev-$2-cross" qemu-user
	build_for "$1" tools/bioamp "${CROSS_TESTS[@]/#/tests/unit/test_}"
	run_unit_tests "$1" "${CROSS_TESTS[@]}"
	run_program_tests tests/cross/test_files.py \
		"qemu-$1" -L "/usr/$1-linux-gnu" "$CROSS/$1/tools/bioamp"
}

test_cross() {
	local platform
	(($#)) || set -- windows aarch64 s390x
	for platform; do
		[[ -f scripts/cross/$platform.ini ]] ||
			die "no platform is called '$platform': choose windows, aarch64 or s390x" 2
	done

	need_toolchain
	need_python requirements
	configure "$CROSS/native" -D{serialport,ftdi,soxr,curses,tests}=disabled -Ddebug=false \
		-Doptimization=0
	ninja -C "$CROSS/native" tools/bioamp

	for platform; do
		case $platform in
		windows) cross_windows ;;
		aarch64) cross_linux aarch64 arm64 ;;
		s390x) cross_linux s390x s390x ;;
		esac
	done
}

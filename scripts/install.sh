# SPDX-License-Identifier: MIT
# shellcheck shell=bash
#
# Installs what a command needs and lacks.

PYTHON=/usr/bin/python3
[[ -x $PYTHON ]] || command -v apt-get >/dev/null || PYTHON=python3
export PATH=$PWD/.venv/bin:$PATH

# Asks for the thing itself and not dpkg, so that it counts however it was installed.
have() {
	case $1 in
	abigail-tools) command -v abidiff ;;
	gcc) command -v "${CC:-cc}" ;;
	g++) command -v "${CXX:-c++}" ;;
	gcc-arm-none-eabi) command -v arm-none-eabi-gcc ;;
	gcc-mingw-w64-x86-64-win32) command -v x86_64-w64-mingw32-gcc ;;
	gcc-*-linux-gnu) command -v "${1#gcc-}-gcc" ;;
	libc6-dev-arm64-cross) [[ -f /usr/aarch64-linux-gnu/include/stdio.h ]] ;;
	libc6-dev-s390x-cross) [[ -f /usr/s390x-linux-gnu/include/stdio.h ]] ;;
	qemu-user) command -v qemu-aarch64 && command -v qemu-s390x ;;
	wine64) WINEDEBUG=-all wine --version ;;
	gnuplot-nox) command -v gnuplot ;;
	fonts-freefont-otf) [[ $(fc-list FreeSans) ]] ;;
	libc6-dev) "${CC:-cc}" -E - <<<'#include <stdio.h>' ;;
	libclang-rt-*) clang -fsanitize=fuzzer,address,undefined -x c -o /dev/null - \
		<<<'int LLVMFuzzerTestOneInput(void) { return 0; }' ;;
	libcmocka-dev) pkg-config --exists cmocka ;;
	libedf-dev) "${CC:-cc}" -E - <<<'#include <edflib.h>' ;;
	libftdi1-dev) pkg-config --exists libftdi1 ;;
	libserialport-dev) pkg-config --exists libserialport ;;
	libsoxr-dev) pkg-config --exists soxr ;;
	libncurses-dev) pkg-config --exists ncursesw ;;
	libudev-dev) pkg-config --exists libudev ;;
	locales) [[ -d /usr/share/i18n/charmaps ]] ;;
	meson) [[ $(meson --version) == [1-9]* ]] ;;
	ninja-build) command -v ninja ;;
	python3-dev) [[ -f $("$PYTHON" -c 'import sysconfig as s; print(s.get_path("include"))')/Python.h ]] ;;
	octave-dev) pkg-config --exists octinterp ;;
	python3-venv) "$PYTHON" -c 'import ensurepip' ;;
	time) type -P time ;;
	umockdev) command -v umockdev-run ;;
	xz-utils) command -v xz ;;
	*) command -v "$1" ;;
	esac >/dev/null 2>&1
}

apt_get() {
	local sudo=()
	if ((EUID != 0)); then
		have sudo || die "installing needs root, and there is no sudo: ask an administrator"
		sudo=(sudo)
	fi
	"${sudo[@]}" env DEBIAN_FRONTEND=noninteractive \
		apt-get -qq -o DPkg::Lock::Timeout=300 -o Dpkg::Use-Pty=0 "$@" >/dev/null
}

# One broken third-party repository fails the update, and need not stop the installation.
apt_update() {
	[[ ${apt_updated:-} ]] || apt_get update || say "Going on with the package lists as they are"
	apt_updated=yes
}

# need DEBIAN-PACKAGE...
need() {
	local package missing=()
	for package; do
		have "$package" || missing+=("$package")
	done
	((${#missing[@]})) || return 0

	have apt-get || die "install these (as Debian names them), then try again: ${missing[*]}"
	say "Installing ${missing[*]}"
	apt_update
	apt_get install -y --no-install-recommends "${missing[@]}"
}

# need_python NAME, for tests/NAME.txt. A copy in .venv tells when the file has changed.
need_python() {
	local wanted=tests/$1.txt installed=.venv/$1.txt

	# Its scripts hold absolute paths, so it does not survive a move of the checkout.
	if ! grep -qsF "$PWD/.venv/" .venv/bin/pip || ! .venv/bin/python -c 'import pip' 2>/dev/null; then
		need python3-venv
		"$PYTHON" -m venv --clear .venv
	fi
	cmp -s "$wanted" "$installed" && return

	say "Installing $wanted into .venv"
	.venv/bin/python -m pip install --quiet --disable-pip-version-check -r "$wanted"
	cp "$wanted" "$installed"
}

# Ubuntu 22.04 has a Meson older than 1.0.
need_meson() {
	have meson && return
	if have apt-get; then
		apt_update
		if [[ $(apt-cache show --no-all-versions meson) == *$'\nVersion: '[1-9]* ]]; then
			need meson
		fi
	fi
	hash -r
	have meson || need_python requirements-meson
	hash -r
}

need_toolchain() {
	need gcc libc6-dev ninja-build pkg-config libserialport-dev "$@"
	need_meson
}

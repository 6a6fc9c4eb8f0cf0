# SPDX-License-Identifier: MIT
# shellcheck shell=bash
#
# The suites of ./dev test. The function test_NAME runs one.

test_unit() {
	need_toolchain libftdi1-dev libsoxr-dev libncurses-dev libcmocka-dev
	compile_release -Dtests=enabled
	meson test -C build --print-errorlogs "$@"
}

test_asan() {
	need_toolchain libftdi1-dev libsoxr-dev libncurses-dev libcmocka-dev
	compile build-asan -Dtests=enabled -Ddebug=true -Doptimization=1 -Db_lundef=false \
		-Db_sanitize=address,undefined \
		"-Dc_args=-fsanitize=float-cast-overflow -fno-sanitize-recover=all"
	UBSAN_OPTIONS=print_stacktrace=1 ASAN_OPTIONS=detect_stack_use_after_return=1 \
		meson test -C build-asan --print-errorlogs --timeout-multiplier 4 "$@"
}

# The tests in which threads meet. Only these are built.
THREADED=(core_threads closing core_reconnect ftdi_reconnect streaming tcp)

test_tsan() {
	local how=()
	need_toolchain libftdi1-dev libsoxr-dev libncurses-dev libcmocka-dev
	configure build-tsan -Dtests=enabled -Ddebug=true -Doptimization=1 -Db_lundef=false \
		-Db_sanitize=thread
	(($#)) || set -- "${THREADED[@]}"

	# An older TSan cannot start where addresses are as random as new kernels make them.
	# A container may forbid turning that off.
	setarch -R true 2>/dev/null && how=(--wrapper "setarch -R")
	TSAN_OPTIONS="halt_on_error=1 second_deadlock_stack=1" \
		meson test -C build-tsan --print-errorlogs --timeout-multiplier 4 "${how[@]}" "$@"
}

# The test `day` in full, which the other suites run for ten simulated minutes.
test_day() {
	need_toolchain libftdi1-dev libsoxr-dev libncurses-dev libcmocka-dev
	compile_release -Dtests=enabled
	build/tests/stress/test_day 24
}

test_integration() {
	need_toolchain libftdi1-dev libsoxr-dev libncurses-dev libcmocka-dev libedf-dev g++ umockdev
	need tshark strace locales
	need libudev-dev # Static linking names it, for libusb.
	need_python requirements
	need git python3-dev tmux
	need abigail-tools mandoc xz-utils
	need_python requirements-wheel
	need swig octave octave-dev gnuplot-nox fonts-freefont-otf
	compile_release -Dpython=enabled -Doctave=enabled -Dtests=enabled
	need qemu-system-arm
	cmd_firmware
	.venv/bin/python -m pytest --numprocesses auto --dist loadfile "$@"
}

cmd_test() {
	local suite
	if (($# == 0)); then
		for suite in unit asan tsan integration; do
			"test_$suite"
		done
	elif declare -F "test_$1" >/dev/null; then
		"test_$1" "${@:2}"
	else
		die "no suite is called '$1': choose unit, asan, tsan, integration, day or cross" 2
	fi
}

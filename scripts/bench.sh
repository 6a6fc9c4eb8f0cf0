# SPDX-License-Identifier: MIT
# shellcheck shell=bash
#
# ./dev bench

cmd_bench() {
	need_toolchain time
	cmd_build
	"$PYTHON" tests/bench/memory.py build/tools/bioamp
}

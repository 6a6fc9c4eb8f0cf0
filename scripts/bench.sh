# SPDX-License-Identifier: MIT
# shellcheck shell=bash
#
# ./dev bench. Only the table goes to standard output.

cmd_bench() {
	{
		need time
		need_python requirements-bench
		cmd_build
		ninja -C build bench-programs
	} >&2
	.venv/bin/python tests/bench/run.py "$@"
}

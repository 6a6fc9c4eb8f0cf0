# SPDX-License-Identifier: MIT
# shellcheck shell=bash
#
# ./dev coverage

# Drops the last run's counts, and the notes of files that have since been moved or removed.
forget_counts() {
	local notes
	ninja -C build-coverage -t cleandead >/dev/null
	find build-coverage -name '*.gcda' -delete
	find build-coverage -name '*.gcno' | while read -r notes; do
		[[ -f ${notes%.gcno}.o ]] || rm "$notes"
	done
}

# cover FOLDER PERCENT
cover() {
	gcovr --add-tracefile build-coverage/counts.json --filter "$1/" --fail-under-line "$2" \
		--txt "build-coverage/$1.txt" --txt-summary 2>/dev/null | grep '^lines'
}

cmd_coverage() {
	local failed=()
	need_toolchain libftdi1-dev libsoxr-dev libncurses-dev libcmocka-dev umockdev
	need_python requirements
	need_python requirements-coverage

	# Counts that threads have raced over can make a line seem to have run.
	compile build-coverage -Dtests=enabled -Doptimization=0 -Db_coverage=true \
		-Dc_args=-fprofile-update=prefer-atomic
	forget_counts
	meson test -C build-coverage --suite libbioamp:unit --print-errorlogs --timeout-multiplier 4

	# What the C tests cannot reach: ports in a testbed, and liblsl.
	BIOAMP=$PWD/build-coverage/tools/bioamp pytest --quiet --numprocesses auto --dist loadfile \
		-k 'not installed' tests/integration/test_{list,serial,stream}.py

	gcovr build-coverage/lib --json build-coverage/counts.json
	check "protocols/, at least 95%" cover protocols 95
	check "lib/, at least 90%" cover lib 90
	say "build-coverage/protocols.txt and lib.txt list the lines that did not run"
	((${#failed[@]} == 0)) || die "too few lines have run: ${failed[*]}"
}

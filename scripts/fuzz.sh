# SPDX-License-Identifier: MIT
# shellcheck shell=bash
#
# ./dev fuzz

# fuzz_one SECONDS TARGET. What it learns stays in build-fuzz/corpus, for the next run.
fuzz_one() {
	local log=build-fuzz/logs/$2.log
	mkdir -p "build-fuzz/corpus/$2" "tests/fuzz/corpus/$2"
	if BIOAMP_FUZZ=$2 UBSAN_OPTIONS=print_stacktrace=1 build-fuzz/tests/fuzz/fuzzer \
		-max_total_time="$1" -max_len=8192 -len_control=0 -timeout=20 \
		-malloc_limit_mb=128 -artifact_prefix="build-fuzz/findings/$2-" \
		"build-fuzz/corpus/$2" "tests/fuzz/corpus/$2" >"$log" 2>&1; then
		tail -n 1 "$log"
	else
		grep -v '^#[0-9]' "$log" | tail -n 60
		return 1
	fi
}

cmd_fuzz() {
	local seconds=60 target targets failed=()
	if [[ ${1:-} == [0-9]* ]]; then
		[[ $1 =~ ^[1-9][0-9]*$ ]] || die "'$1' is no whole number of seconds from 1 up" 2
		seconds=$1
		shift
	fi

	need_toolchain clang
	need "libclang-rt-$(clang -dumpversion | cut -d . -f 1)-dev"
	CC=clang compile build-fuzz -Dfuzz=true -Dtests=disabled -Dtools=disabled -Dftdi=disabled \
		-Dsoxr=disabled -Dcurses=disabled -Ddebug=true -Doptimization=1 -Db_lundef=false \
		-Db_sanitize=address,undefined \
		"-Dc_args=-fsanitize=fuzzer-no-link,float-cast-overflow -fno-sanitize-recover=all"

	mapfile -t targets < <(build-fuzz/tests/fuzz/replay)
	for target; do
		[[ " ${targets[*]} " == *" $target "* ]] ||
			die "no target is called '$target': choose from ${targets[*]}" 2
	done
	(($# == 0)) || targets=("$@")

	mkdir -p build-fuzz/{corpus,findings,logs}
	build-fuzz/tests/fuzz/seed build-fuzz/corpus
	for target in "${targets[@]}"; do
		check "$target" fuzz_one "$seconds" "$target"
	done
	((${#failed[@]} == 0)) || die "see build-fuzz/findings for what broke ${failed[*]}"
}

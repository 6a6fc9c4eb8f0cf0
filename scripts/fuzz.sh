# SPDX-License-Identifier: MIT
# shellcheck shell=bash
#
# ./dev fuzz

# A run opens and closes a device, so much of its time goes to ASan's allocator. `replay` has the
# usual settings, and shows where a block was allocated.
fuzz_asan=quarantine_size_mb=16:malloc_context_size=2:clear_shadow_mmap_threshold=16777216

# fuzz_one SECONDS TARGET. What it learns stays in build-fuzz/corpus, for the next run.
fuzz_one() {
	local log=build-fuzz/logs/$2.log
	mkdir -p "build-fuzz/corpus/$2" "tests/fuzz/corpus/$2"
	if BIOAMP_FUZZ=$2 ASAN_OPTIONS=$fuzz_asan UBSAN_OPTIONS=print_stacktrace=1 \
		build-fuzz/tests/fuzz/fuzzer -max_total_time="$1" -max_len=8192 -entropic=0 -timeout=60 \
		-malloc_limit_mb=1024 -artifact_prefix="build-fuzz/findings/$2-" \
		"build-fuzz/corpus/$2" "tests/fuzz/corpus/$2" >"$log" 2>&1; then
		tail -n 1 "$log"
	else
		grep -v '^#[0-9]' "$log" | tail -n 60
		return 1
	fi
}

cmd_fuzz() {
	local seconds=60 target targets failed=()
	# Tracing comparisons would take a third of the time, to guess what the seeds already hold.
	local flags=("-fsanitize=fuzzer-no-link,float-cast-overflow" -fno-sanitize-recover=all
		"-fno-sanitize-coverage=trace-cmp,stack-depth,indirect-calls")
	if [[ ${1:-} == [0-9]* ]]; then
		[[ $1 =~ ^[1-9][0-9]*$ ]] || die "'$1' is no whole number of seconds from 1 up" 2
		seconds=$1
		shift
	fi

	need_toolchain clang
	need "libclang-rt-$(clang -dumpversion | cut -d . -f 1)-dev"
	CC=clang compile build-fuzz -Dfuzz=true -Dtests=disabled -Dtools=disabled -Dftdi=disabled \
		-Dsoxr=disabled -Dcurses=disabled -Ddebug=true -Doptimization=2 -Db_lundef=false \
		-Db_sanitize=address,undefined \
		"-Dc_args=${flags[*]}"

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

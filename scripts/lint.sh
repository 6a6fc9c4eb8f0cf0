# SPDX-License-Identifier: MIT
# shellcheck shell=bash
#
# ./dev lint

# sources FIND-TEST... Not `git ls-files`, which misses new files and fails in a tarball.
sources() {
	find . \( -path './build*' -o -path ./demo -o -path ./dist -o -name '.?*' \
		-o -path './subprojects/*/build*' \) -prune -o -type f \( "$@" \) -print | sort
}

# Prints a file's findings in one piece, and nothing if it has none.
tidy() {
	local findings how=(-p build-lint --extra-arg="-I$PWD/include")
	[[ $1 == */boards/* ]] && how=(-p build-lint/firmware --extra-arg=--target=arm-none-eabi)
	[[ $1 == *win32* ]] &&
		how=(-p build-lint/windows --extra-arg={--target=x86_64-w64-mingw32,-Qunused-arguments})
	findings=$(clang-tidy --quiet "${how[@]}" \
		--extra-arg=-Wno-unknown-warning-option "$1" 2>&1) && return
	grep -v -e ' generated\.$' -e '^Resource filename' <<<"$findings"
	return 1
}

tidy_all() {
	export -f tidy
	# shellcheck disable=SC2016 # The inner shell expands it.
	sources -name '*.c' | xargs -d '\n' -n 1 -P "$(nproc)" bash -c 'tidy "$1"' tidy
}

cmd_lint() {
	local c python typed shell failed=()
	need_toolchain libftdi1-dev libsoxr-dev libncurses-dev libcmocka-dev libedf-dev shellcheck
	need_python requirements-lint
	configure build-lint -Dtests=enabled
	ninja -C build-lint build.ninja >/dev/null
	need gcc-arm-none-eabi
	configure_firmware build-lint/firmware
	ninja -C build-lint/firmware build.ninja >/dev/null
	configure_windows_serial "$PWD/build-lint/windows"
	ninja -C build-lint/windows build.ninja >/dev/null

	mapfile -t c < <(sources -name '*.[ch]')
	mapfile -t python < <(sources -name '*.py' -o -name '*.pyi')
	mapfile -t typed < <(sources -name '*.py' -not -path '*/tests/*')
	mapfile -t shell < <(sources -name '*.sh')

	check clang-format clang-format --dry-run --Werror "${c[@]}"
	check "ruff check" ruff check --quiet "${python[@]}"
	check "ruff format" ruff format --quiet --diff "${python[@]}"
	check shellcheck shellcheck dev .ci/run "${shell[@]}"
	if ((${#typed[@]})); then
		need_python requirements-mypy
		check mypy mypy --strict "${typed[@]}"
	fi
	check clang-tidy tidy_all

	((${#failed[@]} == 0)) || die "lint failed: ${failed[*]}"
	say "Lint is clean"
}

# SPDX-License-Identifier: MIT
# shellcheck shell=bash
#
# ./dev abi, docs and dist: see docs/releasing.md.

# abi_constants INCLUDE-DIRECTORY PROGRAM. Prints the value of each enumerator and numeric macro,
# since abidiff sees no macro, nor an enum that travels as int32_t.
abi_constants() {
	local cc=("${CC:-cc}" -I"$1" -include bioamp/protocol.h -x c)
	{
		printf '#include <stdio.h>\nint main(void) {\n'
		{
			"${cc[@]}" -E -P /dev/null | grep -ow 'BIOAMP_\w*'
			"${cc[@]}" -E -dM /dev/null | sed -nE 's/^#define (BIOAMP_\w+) ([-(0-9]|BIOAMP_).*/\1/p'
		} | LC_ALL=C sort -u | sed 's/.*/printf("& %.17g\\n", (double)&);/'
		echo '}'
	} | "${cc[@]}" - -o "$2"
	"$2"
}

# abi_describe LIBRARY INCLUDE-DIRECTORY FOLDER. Types from other headers stay opaque.
abi_describe() {
	mkdir -p "$3"
	abidw --headers-dir "$2/bioamp" --drop-private-types --exported-interfaces-only \
		--drop-undefined-syms --no-architecture --no-elf-needed --no-parameter-names \
		--no-corpus-path --no-comp-dir-path --no-show-locs --short-locs \
		--type-id-style hash --out-file "$3/libbioamp.xml" "$1"
	# Without debug information there are only names to compare, and any change would pass.
	grep -q '<function-decl' "$3/libbioamp.xml" || die "$1 has no debug information"
	abi_constants "$2" "$3/constants" >"$3/constants.txt"
}

# abi_compare BASELINE-FOLDER FOLDER. Additions pass.
abi_compare() {
	local status=0 lost
	abidiff --no-default-suppression --no-added-syms --leaf-changes-only \
		"$1/libbioamp.xml" "$2/libbioamp.xml" || status=1
	lost=$(LC_ALL=C comm -23 "$1/constants.txt" "$2/constants.txt") || status=1
	if [[ $lost ]]; then
		printf 'Constants that were changed or removed:\n%s\n' "$lost"
		status=1
	fi
	return $status
}

cmd_abi() {
	[[ $* == "" || $* == --write ]] || die "abi takes only --write" 2
	need_toolchain libftdi1-dev libsoxr-dev abigail-tools
	compile build-abi -Ddebug=true -Doptimization=0 -Ddefault_library=shared -Dtools=disabled \
		-Dcurses=disabled -Dtests=disabled
	abi_describe build-abi/lib/libbioamp.so include build-abi/abi

	if (($#)); then
		cp build-abi/abi/{libbioamp.xml,constants.txt} abi/
		say "Wrote the baseline into abi/"
	else
		abi_compare abi build-abi/abi || die "this breaks the ABI: see docs/releasing.md"
		say "The ABI is compatible with the baseline"
	fi
}

cmd_docs() {
	local version bare
	need doxygen
	version=$(sed -n "s/^  version: '\(.*\)',$/\1/p" meson.build)
	rm -rf build-docs
	BIOAMP_VERSION=$version doxygen docs/reference/Doxyfile

	# Doxygen before 1.9.7 has no warning for this.
	bare=$(grep -hE '^\s+BIOAMP_\w+( = [^/]*|,\s*)?$' include/bioamp/*.h) &&
		die "these enumerators need a /**< comment */:"$'\n'"$bare"
	say "The reference is build-docs/html/index.html"
}

cmd_dist() {
	need_toolchain git xz-utils
	[[ -e .git ]] || die "a source archive is made from a Git checkout, and this is none"
	[[ -z $(git status --porcelain --untracked-files=no) ]] ||
		die "a source archive holds only what is committed: commit or stash your changes"

	configure build-dist -Dftdi=disabled -Dsoxr=disabled -Dcurses=disabled -Dtests=disabled
	rm -rf build-dist/meson-dist
	# The integration suite builds and installs from the archive.
	meson dist -C build-dist --no-tests
	mkdir -p dist
	cp build-dist/meson-dist/* dist/
	say "Wrote dist/$(basename build-dist/meson-dist/*.tar.xz)"
}

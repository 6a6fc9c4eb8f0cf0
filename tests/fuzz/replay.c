/* SPDX-License-Identifier: MIT */

/*
 * Runs inputs without libFuzzer.
 *
 *	replay			lists the targets
 *	replay CORPUS		runs the files in CORPUS/TARGET/, for every target
 *	replay TARGET FILE...
 */

#include <glob.h>
#include <unistd.h>

#include "fuzz.h"

static void run_file(const struct target *target, const char *path)
{
	static uint8_t bytes[1 << 20];
	FILE *file = fopen(path, "rb");
	size_t size;

	fprintf(stderr, "%s\n", path);
	require(file);
	size = fread(bytes, 1, sizeof(bytes), file);
	require(feof(file));
	fclose(file);

	target->run(target->protocol, (struct input){ bytes, size });
}

static void run_corpus(const struct target *target)
{
	char pattern[sizeof(target->name) + 2];
	glob_t found;

	snprintf(pattern, sizeof(pattern), "%s/*", target->name);
	if (glob(pattern, 0, NULL, &found) != 0) {
		fprintf(stderr, "%s has no corpus; ./dev fuzz makes one\n", target->name);
		exit(1);
	}

	for (size_t i = 0; i < found.gl_pathc; i++)
		run_file(target, found.gl_pathv[i]);
	globfree(&found);
}

int main(int argc, char **argv)
{
	struct target target;

	if (argc > 2) {
		target = target_find(argv[1]);
		for (int i = 2; i < argc; i++)
			run_file(&target, argv[i]);
		return 0;
	}

	require(argc == 1 || chdir(argv[1]) == 0);
	for (size_t i = 0; target_at(i, &target); i++) {
		if (argc == 1)
			puts(target.name);
		else
			run_corpus(&target);
	}

	return 0;
}

/* SPDX-License-Identifier: MIT */

#include "sink/lsl/library.h"

#include <stddef.h>

#include "os/os.h"
#include "text.h"

#define CLOCK_TOLERANCE 20e-6
#define CLOCK_TRIES 8

#define FUNCTION(name) "lsl_" #name, offsetof(struct ba_liblsl, name)

static const struct {
	const char *name;
	size_t offset;
} functions[] = {
	{ FUNCTION(local_clock) },        { FUNCTION(create_streaminfo) },
	{ FUNCTION(destroy_streaminfo) }, { FUNCTION(get_desc) },
	{ FUNCTION(append_child) },       { FUNCTION(append_child_value) },
	{ FUNCTION(create_outlet) },      { FUNCTION(destroy_outlet) },
	{ FUNCTION(get_info) },           { FUNCTION(get_xml) },
	{ FUNCTION(destroy_string) },     { FUNCTION(have_consumers) },
	{ FUNCTION(push_sample_dtp) },    { FUNCTION(push_sample_strtp) },
};

/* Those that pylsl and MNE-LSL heed. */
static const char *const variables[] = { "PYLSL_LIB", "MNE_LSL_LIB" };

static const char *const names[] = { "liblsl.so.2", "liblsl.so", "liblsl.2.dylib", "liblsl.dylib",
				     "lsl.dll" };

/* liblsl's threads may outlive its outlets, so a module that is bound stays. */
static int bind_functions(struct ba_liblsl *liblsl, void *module)
{
	for (size_t i = 0; i < BA_COUNT(functions); i++) {
		const void *address = ba_module_symbol(module, functions[i].name);

		if (!address) {
			ba_module_close(module);
			return ba_fail(BIOAMP_ERR_OUTPUT, "it lacks %s", functions[i].name);
		}
		memcpy((char *)liblsl + functions[i].offset, &address, sizeof(address));
	}

	return 0;
}

static int load_file(struct ba_liblsl *liblsl, const char *path, const char *named_by)
{
	char cause[BA_MESSAGE_SIZE];
	void *module;

	if (ba_module_open(&module, path) == 0 && bind_functions(liblsl, module) == 0)
		return 0;

	ba_text_copy(cause, sizeof(cause), bioamp_last_error());

	return ba_fail(BIOAMP_ERR_OUTPUT, "cannot load liblsl from %s, which %s names: %s", path,
		       named_by, cause);
}

int ba_liblsl_load(struct ba_liblsl *liblsl, const char *path)
{
	if (path)
		return load_file(liblsl, path, "the option library");

	for (size_t i = 0; i < BA_COUNT(variables); i++) {
		char value[BIOAMP_TEXT_SIZE];

		ba_os_variable(value, sizeof(value), variables[i]);
		if (*value)
			return load_file(liblsl, value, variables[i]);
	}

	for (size_t i = 0; i < BA_COUNT(names); i++) {
		void *module = ba_module_find(names[i]);

		if (module && bind_functions(liblsl, module) == 0)
			return 0;
	}

	return ba_fail(BIOAMP_ERR_OUTPUT,
		       "Lab Streaming Layer needs liblsl, which is not installed; get it from "
		       "https://github.com/sccn/liblsl/releases, or run 'pip install mne-lsl' and "
		       "set PYLSL_LIB to the file in its folder mne_lsl/lsl/lib");
}

/*
 * A reading of LSL's clock lies between two of ours. The offset is kept while it agrees with that,
 * which adds no jitter, and on Linux, where the clocks are one, leaves the times as they are.
 */
void ba_liblsl_follow_clock(const struct ba_liblsl *liblsl, double *offset)
{
	for (int i = 0; i < CLOCK_TRIES; i++) {
		double before = ba_os_now();
		double theirs = liblsl->local_clock();
		double after = ba_os_now();

		if (theirs - *offset > before - CLOCK_TOLERANCE &&
		    theirs - *offset < after + CLOCK_TOLERANCE)
			return;
		*offset = theirs - (before + after) / 2;
	}
}

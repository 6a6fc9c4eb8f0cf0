/* SPDX-License-Identifier: MIT */

#include <errno.h>

#include "os/os.h"

static const char *cure(int error)
{
	switch (error) {
	case EEXIST:
		return "choose another name, or replace it with --force (the option force=on)";
	case ENOENT:
	case ENOTDIR:
		return "make its folder first";
	case EISDIR:
		return "name a file in that folder";
	case EBUSY:
		return "close the program that has it open";
	case EILSEQ:
		return "choose another name";
	default:
		return "choose a place where you may write";
	}
}

int ba_file_create(const char *path, bool replace)
{
	int fd = -1, error = ba_file_open_output(&fd, path, replace);

	if (error == EMFILE || error == ENFILE || error == ENOMEM)
		return ba_fail(BIOAMP_ERR_RESOURCE, "cannot write %s: %s", path,
			       ba_os_reason(error));
	if (error)
		return ba_fail(BIOAMP_ERR_OUTPUT, "cannot write %s: %s; %s", path,
			       ba_os_reason(error), cure(error));

	return fd;
}

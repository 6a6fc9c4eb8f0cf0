/* SPDX-License-Identifier: MIT */

#include <direct.h>
#include <io.h>

#include "support.h"

char *mkdtemp(char *pattern)
{
	return _mktemp(pattern) && _mkdir(pattern) == 0 ? pattern : NULL;
}

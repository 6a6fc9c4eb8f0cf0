/* SPDX-License-Identifier: MIT */

#include <dlfcn.h>
#include <errno.h>
#include <sys/stat.h>

#include "os/os.h"

int ba_module_open(void **module, const char *path)
{
	/* Given a bare name, dlopen() would search the system's libraries. */
	char *real_path = realpath(path, NULL);
	struct stat status;
	int ret = 0;

	if (!real_path || stat(real_path, &status) < 0) {
		ret = ba_fail(BIOAMP_ERR_SOURCE, "%s", ba_os_reason(errno));
	} else if (!S_ISREG(status.st_mode)) {
		ret = ba_fail(BIOAMP_ERR_SOURCE, "it is not a file");
	} else {
		*module = dlopen(real_path, RTLD_NOW | RTLD_LOCAL);
		if (!*module)
			ret = ba_fail(BIOAMP_ERR_SOURCE,
				      "it is not a shared library that can run here (%s)",
				      dlerror());
	}

	free(real_path);

	return ret;
}

void *ba_module_find(const char *name)
{
	return dlopen(name, RTLD_NOW | RTLD_LOCAL);
}

const void *ba_module_symbol(void *module, const char *name)
{
	return dlsym(module, name);
}

void ba_module_close(void *module)
{
	dlclose(module);
}

/* SPDX-License-Identifier: MIT */

#include "os/os.h"

static int adopt(void *module)
{
	const struct bioamp_protocol *protocol = ba_module_symbol(module, "bioamp_plugin");

	if (!protocol)
		return ba_fail(BIOAMP_ERR_ARGUMENT,
			       "it lacks the symbol bioamp_plugin, which protocol.h describes");

	return bioamp_protocol_register(protocol);
}

BIOAMP_API int32_t bioamp_plugin_load(const char *path)
{
	void *module = NULL;
	int ret;

	if (!path)
		return ba_null_argument();

	ret = ba_module_open(&module, path);
	if (ret == 0)
		ret = adopt(module);
	if (ret == 0)
		return 0;

	if (module)
		ba_module_close(module);

	return ba_fail(ret, "cannot load the plug-in %s: %s", path, bioamp_last_error());
}

/* SPDX-License-Identifier: MIT */

#include "os/os.h"
#include "os/win32/wide.h"

/* What it needs comes from beside it, beside the program or the system: not the working folder. */
static int load(void **module, const wchar_t *name, DWORD also)
{
	DWORD mode;
	int error;

	/* Or a bad file would bring up a dialogue box. */
	SetThreadErrorMode(SEM_FAILCRITICALERRORS, &mode);
	*module = LoadLibraryExW(name, NULL, LOAD_LIBRARY_SEARCH_DEFAULT_DIRS | also);
	error = *module ? 0 : ba_win32_last_errno();
	SetThreadErrorMode(mode, NULL);

	return error;
}

/* Windows has the same error for a missing file as for one that needs a missing DLL. */
static int check_file(const char *path)
{
	struct ba_input input;
	int error;

	if (ba_path_kind(path) != BA_PATH_FILE || ba_path_is_folder(path))
		return ba_fail(BIOAMP_ERR_SOURCE, "it is not a file");

	error = ba_input_open(&input, path);
	if (error)
		return ba_fail(BIOAMP_ERR_SOURCE, "%s", ba_os_reason(error));
	ba_file_close(input.fd);

	return 0;
}

int ba_module_open(void **module, const char *path)
{
	int ret = check_file(path), error;
	wchar_t *full;

	if (ret < 0)
		return ret;

	full = ba_wide_path(path);
	if (!full)
		return ba_no_memory();

	error = load(module, full, LOAD_LIBRARY_SEARCH_DLL_LOAD_DIR);
	free(full);
	if (error == ba_win32_errno(ERROR_MOD_NOT_FOUND))
		return ba_fail(BIOAMP_ERR_SOURCE,
			       "a DLL that it needs is missing; put that beside it");
	if (error)
		return ba_fail(BIOAMP_ERR_SOURCE, "it is not a DLL that can run here (%s)",
			       ba_os_reason(error));

	return 0;
}

void *ba_module_find(const char *name)
{
	wchar_t *wide = ba_wide(name);
	void *module = NULL;

	if (wide)
		load(&module, wide, 0);
	free(wide);

	return module;
}

const void *ba_module_symbol(void *module, const char *name)
{
	return (const void *)GetProcAddress(module, name);
}

void ba_module_close(void *module)
{
	FreeLibrary(module);
}

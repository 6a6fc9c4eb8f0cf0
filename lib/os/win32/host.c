/* SPDX-License-Identifier: MIT */

#include "os/os.h"
#include "os/win32/wide.h"

static void narrow_into(char *text, size_t size, const wchar_t *wide)
{
	if (!WideCharToMultiByte(CP_UTF8, 0, wide, -1, text, (int)size, NULL, NULL))
		text[0] = '\0';
}

void ba_os_host_name(char *name, size_t size)
{
	wchar_t wide[256];
	DWORD count = ARRAYSIZE(wide);

	narrow_into(name, size,
		    GetComputerNameExW(ComputerNameDnsHostname, wide, &count) ? wide : L"");
}

void ba_os_variable(char *value, size_t size, const char *name)
{
	wchar_t *key = ba_wide(name), wide[4096];
	DWORD length = key ? GetEnvironmentVariableW(key, wide, ARRAYSIZE(wide)) : 0;

	narrow_into(value, size, length > 0 && length < ARRAYSIZE(wide) ? wide : L"");
	free(key);
}

/* Windows does not tell a process which sockets it has. */
bool ba_os_cut_clogged(bool ipv6, int port)
{
	(void)ipv6;
	(void)port;

	return false;
}

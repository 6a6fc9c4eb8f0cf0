/* SPDX-License-Identifier: MIT */

#include <locale.h>
#include <stdio.h>

#include "os/os.h"

static pthread_once_t once = PTHREAD_ONCE_INIT;
static locale_t plain;

static void make_plain(void)
{
	plain = newlocale(LC_ALL_MASK, "C", (locale_t)0);
}

static locale_t enter_plain(void)
{
	pthread_once(&once, make_plain);

	return uselocale(plain);
}

void ba_os_vformat(char *text, size_t size, const char *format, va_list args)
{
	locale_t before = enter_plain();

	if (vsnprintf(text, size, format, args) < 0)
		text[0] = '\0';
	uselocale(before);
}

double ba_os_parse(const char *text, char **end)
{
	locale_t before = enter_plain();
	double value = strtod(text, end);

	uselocale(before);

	return value;
}

const char *ba_os_reason(int error)
{
	static _Thread_local char reason[128];

	return strerror_r(error, reason, sizeof(reason)) == 0 ? reason : "unknown error";
}

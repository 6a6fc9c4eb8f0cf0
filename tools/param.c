/* SPDX-License-Identifier: MIT */

/* Settings, commands and options, shown as they describe themselves. */

#include <math.h>
#include <string.h>

#include "tool.h"

#define REMARK_INDENT 4

const bioamp_param *param_find(bioamp_device *device, param_list *list, const char *key)
{
	const bioamp_param *param;
	int32_t number = 0;

	do {
		param = list(device, number++);
	} while (param && strcmp(bioamp_param_key(param), key) != 0);

	return param;
}

bool param_needs_start(const bioamp_param *param)
{
	return param && bioamp_param_flags(param) & BIOAMP_FLAG_WHILE_STARTED;
}

static void print_domain(const bioamp_param *param)
{
	double minimum = bioamp_param_minimum(param), maximum = bioamp_param_maximum(param);
	const char *choice;

	switch (bioamp_param_type(param)) {
	case BIOAMP_TYPE_CHOICE:
		for (int32_t i = 0; (choice = bioamp_param_choice(param, i)); i++)
			print_text(stdout, "%s%s", i ? "|" : "", choice);
		break;
	case BIOAMP_TYPE_INTEGER:
		printf("%.0f to %.0f", minimum, maximum);
		break;
	case BIOAMP_TYPE_NUMBER:
		if (isinf(minimum) && isinf(maximum))
			printf("a number");
		else
			printf("%.10g to %.10g", minimum, maximum);
		break;
	case BIOAMP_TYPE_HEX:
		printf("%.0f to %.0f bytes in hex", minimum, maximum);
		break;
	default:
		printf("text");
	}
}

/* Each follows a comma, but for the first, which follows `lead`. Returns whether any was set. */
static bool print_flags(const bioamp_param *param, const char *lead)
{
	static const struct {
		int32_t bit;
		const char *text;
	} flags[] = {
		{ BIOAMP_FLAG_REQUIRED, "required" },
		{ BIOAMP_FLAG_WHILE_STOPPED, "only while stopped" },
		{ BIOAMP_FLAG_WHILE_STARTED, "only while measuring" },
		{ BIOAMP_FLAG_CONFIRM, "cannot be undone" },
	};
	bool any = false;

	for (size_t i = 0; i < ARRAY_SIZE(flags); i++) {
		if (bioamp_param_flags(param) & flags[i].bit) {
			printf("%s%s", any ? ", " : lead, flags[i].text);
			any = true;
		}
	}

	return any;
}

static void print_remark(const bioamp_param *param, int indent)
{
	if (*bioamp_param_remark(param))
		print_text(stdout, "%*s%s\n", indent + REMARK_INDENT, "",
			   bioamp_param_remark(param));
}

void param_print(const bioamp_param *param, const char *value, int indent)
{
	print_text(stdout, "%*s%s", indent, "", bioamp_param_key(param));
	if (value)
		print_text(stdout, " = %s", *value ? value : "(unknown)");

	printf("  [");
	if (bioamp_param_flags(param) & BIOAMP_FLAG_READ_ONLY)
		printf("read-only");
	else
		print_domain(param);
	if (*bioamp_param_unit(param))
		print_text(stdout, ", in %s", bioamp_param_unit(param));
	if (!value && *bioamp_param_default(param))
		print_text(stdout, ", default %s", bioamp_param_default(param));
	print_flags(param, ", ");
	printf("]\n");

	print_remark(param, indent);
}

void param_print_command(const bioamp_param *command)
{
	const bioamp_param *argument;

	print_text(stdout, "  %s", bioamp_param_key(command));
	puts(print_flags(command, "  [") ? "]" : "");
	print_remark(command, 2);

	for (int32_t i = 0; (argument = bioamp_param_argument(command, i)); i++)
		param_print(argument, NULL, 2 + REMARK_INDENT);
}

int32_t param_print_value(bioamp_device *device, const char *key)
{
	char value[BIOAMP_TEXT_SIZE];
	int32_t status = bioamp_get(device, key, value, sizeof(value));

	if (status >= 0)
		print_text(stdout, "%s=%s\n", key, value);

	return status;
}

/* SPDX-License-Identifier: MIT */

#include "param.h"

#include "os/os.h"
#include "text.h"

static const char *or_empty(const char *text)
{
	return text ? text : "";
}

static int check_text(const struct bioamp_param *param, const char *value, char *checked)
{
	double most = fmin(bioamp_param_maximum(param), BIOAMP_TEXT_SIZE - 1);
	double length = (double)strlen(value);

	if (length < param->minimum || length > most)
		return ba_fail(BIOAMP_ERR_ARGUMENT, "%s takes %.0f to %.0f bytes of text, not %.0f",
			       param->key, param->minimum, most, length);

	for (const char *at = value; *at; at++) {
		if ((uint8_t)*at < ' ' || *at == 0x7f)
			return ba_fail(BIOAMP_ERR_ARGUMENT,
				       "%s may not hold control characters, such as line ends",
				       param->key);
	}

	memcpy(checked, value, (size_t)length + 1);

	return 0;
}

static int check_number(const struct bioamp_param *param, const char *value, char *checked)
{
	bool whole = param->type == BIOAMP_TYPE_INTEGER;
	char *end;
	double number = ba_os_parse(value, &end);

	if (end == value || *end || !(number >= param->minimum && number <= param->maximum) ||
	    (whole && number != floor(number)))
		return ba_fail(BIOAMP_ERR_ARGUMENT,
			       "%s must be a %snumber from %.15g to %.15g%s%s, not '%.100s'",
			       param->key, whole ? "whole " : "", param->minimum, param->maximum,
			       or_empty(param->unit)[0] ? " " : "", or_empty(param->unit), value);

	/* Adding zero turns -0 into 0. */
	ba_text_format(checked, BIOAMP_TEXT_SIZE, whole ? "%.0f" : "%.15g", number + 0.0);

	return 0;
}

static int check_choice(const struct bioamp_param *param, const char *value, char *checked)
{
	char valid[BA_MESSAGE_SIZE] = "";
	const char *match = NULL;

	for (const char *const *choice = param->choices; choice && *choice; choice++) {
		if (strcmp(*choice, value) == 0 || (!match && ba_text_same(*choice, value)))
			match = *choice;
		ba_text_list(valid, sizeof(valid), *choice);
	}
	if (!match)
		return ba_fail(BIOAMP_ERR_ARGUMENT, "%s cannot be '%.100s'; valid: %s", param->key,
			       value, valid);

	ba_text_copy(checked, BIOAMP_TEXT_SIZE, match);

	return 0;
}

static int check_hex(const struct bioamp_param *param, const char *value, char *checked)
{
	size_t digits = strlen(value);

	if (digits % 2 || strspn(value, "0123456789abcdefABCDEF") != digits ||
	    (double)digits < 2 * param->minimum || (double)digits > 2 * param->maximum ||
	    digits >= BIOAMP_TEXT_SIZE)
		return ba_fail(BIOAMP_ERR_ARGUMENT,
			       "%s must be %.0f to %.0f bytes of two hex digits each, as in 00ff10",
			       param->key, param->minimum, param->maximum);

	memcpy(checked, value, digits + 1);

	return 0;
}

int ba_param_check(const struct bioamp_param *param, const char *value,
		   char checked[BIOAMP_TEXT_SIZE])
{
	switch (param->type) {
	case BIOAMP_TYPE_INTEGER:
	case BIOAMP_TYPE_NUMBER:
		return check_number(param, value, checked);
	case BIOAMP_TYPE_CHOICE:
		return check_choice(param, value, checked);
	case BIOAMP_TYPE_HEX:
		return check_hex(param, value, checked);
	default:
		return check_text(param, value, checked);
	}
}

const struct bioamp_param *ba_param_find(const struct bioamp_param *params, const char *key)
{
	for (; params && params->key; params++) {
		if (strcmp(params->key, key) == 0)
			return params;
	}

	return NULL;
}

const struct bioamp_param *ba_param_at(const struct bioamp_param *params, int32_t number)
{
	for (; params && params->key; params++) {
		if (number-- == 0)
			return params;
	}

	return NULL;
}

void ba_param_list(const struct bioamp_param *params, char *text, size_t size)
{
	for (; params && params->key; params++)
		ba_text_list(text, size, params->key);
}

BIOAMP_API const char *bioamp_param_key(const bioamp_param *param)
{
	return param ? param->key : NULL;
}

BIOAMP_API int32_t bioamp_param_type(const bioamp_param *param)
{
	return param ? (int32_t)param->type : ba_null_argument();
}

BIOAMP_API int32_t bioamp_param_flags(const bioamp_param *param)
{
	return param ? param->flags : ba_null_argument();
}

BIOAMP_API const char *bioamp_param_choice(const bioamp_param *param, int32_t choice)
{
	for (const char *const *at = param ? param->choices : NULL; at && *at; at++) {
		if (choice-- == 0)
			return *at;
	}

	return NULL;
}

BIOAMP_API double bioamp_param_minimum(const bioamp_param *param)
{
	return param ? param->minimum : NAN;
}

BIOAMP_API double bioamp_param_maximum(const bioamp_param *param)
{
	if (!param)
		return NAN;

	return param->type == BIOAMP_TYPE_TEXT && param->maximum == 0 ? BIOAMP_MAX_VALUE
								      : param->maximum;
}

BIOAMP_API const char *bioamp_param_default(const bioamp_param *param)
{
	return param ? or_empty(param->default_value) : NULL;
}

BIOAMP_API const char *bioamp_param_unit(const bioamp_param *param)
{
	return param ? or_empty(param->unit) : NULL;
}

BIOAMP_API const char *bioamp_param_remark(const bioamp_param *param)
{
	return param ? or_empty(param->remark) : NULL;
}

BIOAMP_API const bioamp_param *bioamp_param_argument(const bioamp_param *param, int32_t argument)
{
	return param ? ba_param_at(param->arguments, argument) : NULL;
}

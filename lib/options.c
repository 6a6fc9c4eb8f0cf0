/* SPDX-License-Identifier: MIT */

#include "options.h"

#include "os/os.h"
#include "param.h"
#include "text.h"

#define MAX_OPTIONS 4096

static struct ba_option *find(const bioamp_options *options, const char *key)
{
	for (size_t i = 0; options && key && i < options->count; i++) {
		if (strcmp(options->items[i].key, key) == 0)
			return &options->items[i];
	}

	return NULL;
}

static struct ba_option *add(bioamp_options *options, const char *key)
{
	struct ba_option *items = realloc(options->items, (options->count + 1) * sizeof(*items));

	if (!items)
		return NULL;

	options->items = items;
	items[options->count] = (struct ba_option){ .key = ba_text_dup(key) };

	return items[options->count].key ? &items[options->count++] : NULL;
}

BIOAMP_API bioamp_options *bioamp_options_new(void)
{
	bioamp_options *options = calloc(1, sizeof(*options));

	if (!options)
		(void)ba_no_memory();

	return options;
}

void ba_options_clear(bioamp_options *options)
{
	for (size_t i = 0; i < options->count; i++) {
		free(options->items[i].key);
		free(options->items[i].value);
	}
	free(options->items);
	*options = (bioamp_options){ 0 };
}

BIOAMP_API void bioamp_options_free(bioamp_options *options)
{
	if (options)
		ba_options_clear(options);
	free(options);
}

BIOAMP_API int32_t bioamp_options_set(bioamp_options *options, const char *key, const char *value)
{
	struct ba_option *item = find(options, key);
	char *copy;

	if (!options || !key || !value)
		return ba_null_argument();
	if (!item && options->count == MAX_OPTIONS)
		return ba_fail(BIOAMP_ERR_ARGUMENT, "a set holds at most %d options", MAX_OPTIONS);

	copy = ba_text_dup(value);
	if (copy && !item)
		item = add(options, key);
	if (!copy || !item) {
		free(copy);
		return ba_no_memory();
	}

	free(item->value);
	item->value = copy;

	return 0;
}

BIOAMP_API const char *bioamp_options_get(const bioamp_options *options, const char *key)
{
	const struct ba_option *item = find(options, key);

	return item ? item->value : NULL;
}

BIOAMP_API double bioamp_options_number(const bioamp_options *options, const char *key,
					double otherwise)
{
	const char *value = bioamp_options_get(options, key);

	return value ? ba_os_parse(value, NULL) : otherwise;
}

BIOAMP_API bool bioamp_options_is(const bioamp_options *options, const char *key,
				  const char *choice)
{
	const char *value = bioamp_options_get(options, key);

	return value && strcmp(value, choice) == 0;
}

BIOAMP_API size_t bioamp_options_bytes(const bioamp_options *options, const char *key,
				       uint8_t *bytes, size_t size)
{
	const char *hex = bioamp_options_get(options, key);
	size_t count = hex ? BA_MIN(strlen(hex) / 2, size) : 0;

	for (size_t i = 0; i < count; i++)
		bytes[i] = (uint8_t)strtoul((char[]){ hex[2 * i], hex[2 * i + 1], '\0' }, NULL, 16);

	return count;
}

int ba_options_copy(bioamp_options *options, const bioamp_options *from)
{
	int ret = 0;

	for (size_t i = 0; from && i < from->count && ret == 0; i++)
		ret = bioamp_options_set(options, from->items[i].key, from->items[i].value);

	return ret;
}

int ba_options_select(bioamp_options *options, const bioamp_options *from,
		      const struct bioamp_param *params)
{
	char checked[BIOAMP_TEXT_SIZE];
	int ret = 0;

	for (const struct bioamp_param *param = params; param && param->key && ret == 0; param++) {
		const char *value = bioamp_options_get(from, param->key);

		if (value) {
			ret = ba_param_check(param, value, checked);
			if (ret == 0)
				ret = bioamp_options_set(options, param->key, checked);
		} else if (param->default_value) {
			ret = bioamp_options_set(options, param->key, param->default_value);
		} else if (param->flags & BIOAMP_FLAG_REQUIRED) {
			ret = ba_fail(BIOAMP_ERR_ARGUMENT, "%s is missing: give %s=VALUE",
				      param->key, param->key);
		}
	}

	return ret;
}

int ba_options_select_all(bioamp_options *options, const bioamp_options *from,
			  const struct bioamp_param *params, const char *noun)
{
	char valid[BA_MESSAGE_SIZE] = "";

	for (size_t i = 0; from && i < from->count; i++) {
		if (ba_param_find(params, from->items[i].key))
			continue;

		ba_param_list(params, valid, sizeof(valid));
		return ba_fail(BIOAMP_ERR_ARGUMENT, "unknown %s '%.100s'; valid: %s", noun,
			       from->items[i].key, valid[0] ? valid : "none");
	}

	return ba_options_select(options, from, params);
}

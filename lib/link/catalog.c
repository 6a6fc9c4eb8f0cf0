/* SPDX-License-Identifier: MIT */

#include "link/catalog.h"

#include "param.h"
#include "text.h"

/* What a device that keeps changing its descriptions can make us hold. */
#define MAX_ALLOCATED ((size_t)8 << 20)

/* Descriptions are many small texts and lists, which share pieces of this many cells. */
#define PIECE_CELLS 256

struct ba_piece {
	struct ba_piece *next;
	size_t room;
	max_align_t cells[];
};

/* One deep copy. After a failure the rest is passed over, so that it is checked only once. */
struct copier {
	struct ba_catalog *catalog;
	bool failed;
};

static const struct bioamp_param confirm = {
	.key = "confirm",
	.type = BIOAMP_TYPE_CHOICE,
	.flags = BIOAMP_FLAG_REQUIRED,
	.choices = BIOAMP_STRINGS("yes"),
	.remark = "This cannot be undone",
};

static bool add_piece(struct ba_catalog *catalog, size_t cells)
{
	size_t size = sizeof(struct ba_piece) + cells * sizeof(max_align_t);
	struct ba_piece *piece = calloc(1, size);

	if (!piece)
		return false;

	piece->next = catalog->pieces;
	piece->room = cells;
	catalog->pieces = piece;
	catalog->allocated += size;

	return true;
}

static void *allocate(struct copier *copier, size_t size)
{
	struct ba_catalog *catalog = copier->catalog;
	size_t cells = (size + sizeof(max_align_t) - 1) / sizeof(max_align_t);

	if (!copier->failed && (!catalog->pieces || catalog->pieces->room < cells))
		copier->failed = !add_piece(catalog, BA_MAX(cells, PIECE_CELLS));
	if (copier->failed)
		return NULL;

	catalog->pieces->room -= cells;

	return &catalog->pieces->cells[catalog->pieces->room];
}

static const char *copy_text(struct copier *copier, const char *text)
{
	char *copy = text ? allocate(copier, strlen(text) + 1) : NULL;

	if (copy)
		ba_text_copy(copy, strlen(text) + 1, text);

	return copy;
}

/* All but the arguments. */
static struct bioamp_param copy_fields(struct copier *copier, const struct bioamp_param *from)
{
	struct bioamp_param param = *from;
	const char **choices;
	size_t count = 0;

	while (from->choices && from->choices[count])
		count++;
	choices = allocate(copier, (count + 1) * sizeof(*choices));
	for (size_t i = 0; choices && i < count; i++)
		choices[i] = copy_text(copier, from->choices[i]);

	param.key = copy_text(copier, from->key);
	param.choices = choices;
	param.default_value = copy_text(copier, from->default_value);
	param.unit = copy_text(copier, from->unit);
	param.remark = copy_text(copier, from->remark);
	param.arguments = NULL;

	return param;
}

static const struct bioamp_param *copy_param(struct ba_catalog *catalog,
					     const struct bioamp_param *from)
{
	struct copier copier = { .catalog = catalog };
	struct bioamp_param *param;
	size_t count = 0;

	while (from->arguments && from->arguments[count].key)
		count++;

	/* The description, its arguments, room for `confirm`, and the end of the list. */
	param = allocate(&copier, (count + 3) * sizeof(*param));
	if (!param)
		return NULL;

	*param = copy_fields(&copier, from);
	param->arguments = param + 1;
	for (size_t i = 0; i < count; i++)
		param[i + 1] = copy_fields(&copier, &from->arguments[i]);
	if (from->flags & BIOAMP_FLAG_CONFIRM && !ba_param_find(from->arguments, confirm.key))
		param[count + 1] = confirm;

	return copier.failed ? NULL : param;
}

static bool same_text(const char *a, const char *b)
{
	return strcmp(a ? a : "", b ? b : "") == 0;
}

static bool same_setting(const struct bioamp_param *a, const struct bioamp_param *b)
{
	int32_t i = 0;

	for (; bioamp_param_choice(a, i); i++) {
		if (!same_text(bioamp_param_choice(a, i), bioamp_param_choice(b, i)))
			return false;
	}

	return !bioamp_param_choice(b, i) && a->type == b->type && a->flags == b->flags &&
	       a->minimum == b->minimum && a->maximum == b->maximum &&
	       same_text(a->default_value, b->default_value) && same_text(a->unit, b->unit) &&
	       same_text(a->remark, b->remark) && !ba_param_at(a->arguments, 0) &&
	       !ba_param_at(b->arguments, 0);
}

int ba_catalog_add(struct ba_catalog *catalog, const struct bioamp_param *param)
{
	struct ba_entry *entry = ba_catalog_find(catalog, param->key);
	const struct bioamp_param *copy;

	if (entry && same_setting(entry->param, param))
		return 0;
	if (!entry && catalog->count == BIOAMP_MAX_PARAMS)
		return ba_fail(BIOAMP_ERR_PROTOCOL, "the device has more than %d settings",
			       BIOAMP_MAX_PARAMS);
	if (catalog->allocated > MAX_ALLOCATED)
		return ba_fail(BIOAMP_ERR_PROTOCOL, "the device's descriptions take over %zu MiB",
			       MAX_ALLOCATED >> 20);

	copy = copy_param(catalog, param);
	if (!copy)
		return ba_no_memory();

	if (!entry) {
		entry = realloc(catalog->entries, (catalog->count + 1) * sizeof(*entry));
		if (!entry)
			return ba_no_memory();

		catalog->entries = entry;
		entry += catalog->count++;
		*entry = (struct ba_entry){ 0 };
	}
	entry->param = copy;

	return 0;
}

struct ba_entry *ba_catalog_find(const struct ba_catalog *catalog, const char *key)
{
	for (size_t i = 0; i < catalog->count; i++) {
		if (strcmp(catalog->entries[i].param->key, key) == 0)
			return &catalog->entries[i];
	}

	return NULL;
}

void ba_catalog_list(const struct ba_catalog *catalog, char *text, size_t size)
{
	for (size_t i = 0; i < catalog->count; i++)
		ba_text_list(text, size, catalog->entries[i].param->key);
}

void ba_catalog_clear(struct ba_catalog *catalog)
{
	while (catalog->pieces) {
		struct ba_piece *piece = catalog->pieces;

		catalog->pieces = piece->next;
		free(piece);
	}
	free(catalog->entries);
	*catalog = (struct ba_catalog){ 0 };
}

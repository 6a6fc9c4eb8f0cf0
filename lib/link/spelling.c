/* SPDX-License-Identifier: MIT */

/* A value that a device spells out over and over, with no check but the repetition. */

#include "common.h"

BIOAMP_API void bioamp_spelling_add(struct bioamp_spelling *spelling, uint8_t byte)
{
	if (byte == '\0' || byte == '\t' || byte == '\n' || byte == '\r')
		byte = ' ';
	if (byte < ' ' || byte > '~' || spelling->length == BIOAMP_MAX_VALUE)
		spelling->intact = false;
	if (spelling->intact)
		spelling->text[spelling->length++] = (char)byte;
}

BIOAMP_API bool bioamp_spelling_end(struct bioamp_spelling *spelling, bioamp_link *link,
				    const char *key)
{
	size_t length = spelling->intact ? spelling->length : 0;
	bool believed;

	spelling->intact = true;
	spelling->length = 0;
	while (length > 0 && spelling->text[length - 1] == ' ')
		length--;
	if (length == 0)
		return false;

	spelling->text[length] = '\0';
	believed = !spelling->previous[0] || strcmp(spelling->text, spelling->previous) == 0;
	memcpy(spelling->previous, spelling->text, length + 1);
	if (believed)
		bioamp_link_update(link, key, "%s", spelling->text);

	return believed;
}

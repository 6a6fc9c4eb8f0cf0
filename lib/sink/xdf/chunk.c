/* SPDX-License-Identifier: MIT */

#include "sink/xdf/chunk.h"

#include "os/os.h"
#include "text.h"

#define HEAD_SIZE (BA_XDF_LENGTH_SIZE + 2 + 4)

char *ba_xdf_put_integer(char *at, uint64_t value, int size)
{
	for (int i = 0; i < size; i++)
		*at++ = (char)(value >> 8 * i);

	return at;
}

char *ba_xdf_put_double(char *at, double value)
{
	uint64_t bits;

	memcpy(&bits, &value, sizeof(bits));

	return ba_xdf_put_integer(at, bits, sizeof(bits));
}

char *ba_xdf_put_length(char *at, size_t length)
{
	*at++ = 4;

	return ba_xdf_put_integer(at, length, 4);
}

char *ba_xdf_put_stamp(char *at, double time)
{
	*at++ = sizeof(time);

	return ba_xdf_put_double(at, time);
}

char *ba_xdf_put_string(char *at, const char *text)
{
	return ba_xml_put(ba_xdf_put_length(at, strlen(text)), text);
}

char *ba_xml_put(char *at, const char *markup)
{
	while (*markup)
		*at++ = *markup++;

	return at;
}

/* XML has no way to write most control characters, so they become their pictures, from U+2400. */
static char *put_control(char *at, char byte)
{
	/* A parser would change a plain CR. */
	if (byte == '\t' || byte == '\n' || byte == '\r')
		return ba_xml_put(ba_put_signed(ba_xml_put(at, "&#"), byte), ";");

	at = ba_xml_put(at, "\xe2\x90");
	*at++ = (char)(0x80 | byte);

	return at;
}

static char *put_escaped(char *at, const char *text)
{
	for (; *text; text++) {
		if ((uint8_t)*text < ' ') {
			at = put_control(at, *text);
		} else if (*text == '<' || *text == '>' || *text == '&') {
			at = ba_xml_put(at, *text == '<'   ? "&lt;"
					    : *text == '>' ? "&gt;"
							   : "&amp;");
		} else if (strncmp(text, "\xef\xbf", 2) == 0 && (uint8_t)text[2] >= 0xbe) {
			/* U+FFFE and U+FFFF are forbidden too. */
			at = ba_xml_put(at, "\xef\xbf\xbd");
			text += 2;
		} else {
			*at++ = *text;
		}
	}

	return at;
}

char *ba_xml_put_text(char *at, const char *element, const char *text)
{
	at = ba_xml_put(ba_xml_put(ba_xml_put(at, "<"), element), ">");
	at = put_escaped(at, text);

	return ba_xml_put(ba_xml_put(ba_xml_put(at, "</"), element), ">");
}

char *ba_xml_put_number(char *at, const char *element, double value)
{
	char text[BA_NUMBER_SIZE];

	ba_text_format(text, sizeof(text), "%.17g", value);

	return ba_xml_put_text(at, element, text);
}

char *ba_xdf_open(struct ba_xdf_chunks *chunks, enum ba_xdf_tag tag, uint32_t id, size_t size)
{
	char *at;

	if (chunks->used + HEAD_SIZE + size > BA_OUTPUT_SIZE)
		ba_xdf_flush(chunks);

	at = ba_xdf_put_integer(chunks->bytes + chunks->used + BA_XDF_LENGTH_SIZE, tag, 2);

	return id ? ba_xdf_put_integer(at, id, 4) : at;
}

void ba_xdf_close(struct ba_xdf_chunks *chunks, const char *end)
{
	char *start = chunks->bytes + chunks->used;

	ba_xdf_put_length(start, (size_t)(end - start) - BA_XDF_LENGTH_SIZE);
	chunks->used = (size_t)(end - chunks->bytes);
}

void ba_xdf_boundary(struct ba_xdf_chunks *chunks)
{
	static const char uuid[] =
		"\x43\xa5\x46\xdc\xcb\xf5\x41\x0f\xb3\x0e\xd5\x46\x73\x83\xcb\xe4";

	ba_xdf_close(chunks,
		     ba_xml_put(ba_xdf_open(chunks, BA_XDF_BOUNDARY, 0, sizeof(uuid)), uuid));
}

static size_t size_of_chunk(const char *chunk)
{
	size_t length = 0;

	for (int i = BA_XDF_LENGTH_SIZE - 1; i > 0; i--)
		length = length << 8 | (uint8_t)chunk[i];

	return BA_XDF_LENGTH_SIZE + length;
}

/* Readers fail on half a chunk, or make up the rest of its last sample. */
static void cut_to_whole_chunks(const struct ba_xdf_chunks *chunks, size_t written)
{
	size_t whole = 0;

	while (whole < written && whole + size_of_chunk(chunks->bytes + whole) <= written)
		whole += size_of_chunk(chunks->bytes + whole);
	if (whole < written)
		ba_file_cut(chunks->output->fd, written - whole);
}

void ba_xdf_flush(struct ba_xdf_chunks *chunks)
{
	struct ba_output *output = chunks->output;
	size_t written = 0;

	if (!output->error && chunks->used > 0) {
		output->error = ba_file_write(output->fd, chunks->bytes, chunks->used, &written);
		output->unsynced = true;
	}
	if (output->error)
		cut_to_whole_chunks(chunks, written);

	chunks->used = 0;
}

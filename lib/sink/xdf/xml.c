/* SPDX-License-Identifier: MIT */

#include "sink/xdf/xml.h"

#include "text.h"

/* XML has no way to write most control characters, so they become their pictures, from U+2400. */
static char *put_control(char *at, char byte)
{
	/* A parser would change a plain CR. */
	if (byte == '\t' || byte == '\n' || byte == '\r')
		return ba_put_text(ba_put_signed(ba_put_text(at, "&#"), byte), ";");

	at = ba_put_text(at, "\xe2\x90");
	*at++ = (char)(0x80 | byte);

	return at;
}

static char *put_escaped(char *at, const char *text)
{
	for (; *text; text++) {
		if ((uint8_t)*text < ' ') {
			at = put_control(at, *text);
		} else if (*text == '<' || *text == '>' || *text == '&') {
			at = ba_put_text(at, *text == '<'   ? "&lt;"
					     : *text == '>' ? "&gt;"
							    : "&amp;");
		} else if (strncmp(text, "\xef\xbf", 2) == 0 && (uint8_t)text[2] >= 0xbe) {
			/* U+FFFE and U+FFFF are forbidden too. */
			at = ba_put_text(at, "\xef\xbf\xbd");
			text += 2;
		} else {
			*at++ = *text;
		}
	}

	return at;
}

char *ba_xml_put_text(char *at, const char *element, const char *text)
{
	at = ba_put_text(ba_put_text(ba_put_text(at, "<"), element), ">");
	at = put_escaped(at, text);

	return ba_put_text(ba_put_text(ba_put_text(at, "</"), element), ">");
}

char *ba_xml_put_number(char *at, const char *element, double value)
{
	char text[BA_NUMBER_SIZE];

	ba_text_format(text, sizeof(text), "%.17g", value);

	return ba_xml_put_text(at, element, text);
}

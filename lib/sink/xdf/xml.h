/* SPDX-License-Identifier: MIT */

/* Elements of XML with a text or a number in them. Each returns the end of what it wrote. */

#ifndef BA_XML_H
#define BA_XML_H

#include "sink/put.h"

char *ba_xml_put_text(char *at, const char *element, const char *text);
char *ba_xml_put_number(char *at, const char *element, double value);

#endif /* BA_XML_H */

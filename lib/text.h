/* SPDX-License-Identifier: MIT */

/* Bounded strings that stay valid UTF-8 and ignore the locale. */

#ifndef BA_TEXT_H
#define BA_TEXT_H

#include "common.h"

/* Copies whole characters while they fit, with '?' for each byte that is not UTF-8. */
void ba_text_copy(char *text, size_t size, const char *from);

void ba_text_vformat(char *text, size_t size, const char *format, va_list args) BIOAMP_PRINTF(3, 0);
void ba_text_format(char *text, size_t size, const char *format, ...) BIOAMP_PRINTF(3, 4);
void ba_text_append(char *text, size_t size, const char *format, ...) BIOAMP_PRINTF(3, 4);

/* Adds an item to a list separated by commas. */
void ba_text_list(char *text, size_t size, const char *item);

/* Compares without regard to ASCII case. */
bool ba_text_same(const char *a, const char *b);

/* A copy to free(), or NULL. */
char *ba_text_dup(const char *text);

#endif /* BA_TEXT_H */

/* SPDX-License-Identifier: MIT */

/* Text for files, quickly and in no locale. Each returns the end of what it wrote, with no NUL. */

#ifndef BA_PUT_H
#define BA_PUT_H

#include "common.h"

/* The room that a number needs. */
#define BA_NUMBER_SIZE 32

char *ba_put_text(char *at, const char *text);
char *ba_put_unsigned(char *at, uint64_t value);
char *ba_put_signed(char *at, int64_t value);

/* With up to 12 decimals, less any zeros at their end if `trim` is set. */
char *ba_put_decimal(char *at, double value, int decimals, bool trim);

#endif /* BA_PUT_H */

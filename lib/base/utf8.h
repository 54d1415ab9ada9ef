/* UTF-8, the encoding of all text inside the program. */
#ifndef BASE_UTF8_H
#define BASE_UTF8_H

#include "base/buf.h"

#define UTF8_INVALID UINT32_MAX

/*
 * Take one character off rest, which must not be empty. A byte that starts no
 * well-formed character is taken alone, and gives UTF8_INVALID.
 */
uint32_t utf8_next(struct str *rest);

bool utf8_is_valid(struct str s);

/* The first byte that begins no character, or NULL. */
const char *utf8_find_invalid(struct str s);

void utf8_add(struct buf *out, uint32_t code_point);

#endif

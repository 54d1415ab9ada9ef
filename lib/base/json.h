/*
 * Reading JSON as it comes, without building a tree. The caller asks for what it
 * expects; anything else sets failed, after which every call finds nothing, so
 * one check at the end is enough.
 *
 *	for (json_enter(&j, '{'); json_next_member(&j, &name);)
 *		... take or skip exactly one value ...
 */
#ifndef BASE_JSON_H
#define BASE_JSON_H

#include "base/buf.h"

#define JSON_MAX_DEPTH 64

/* Set rest to the text, and the others to zero. */
struct json {
	struct str rest; /* after a failure, from the place of it */
	bool failed;

	bool at_first; /* nothing was taken yet from the innermost array or object */
};

/* The first character of the next value, or 0. */
char json_peek(struct json *j);

/* Go into an array, for '[', or an object, for '{'. */
void json_enter(struct json *j, char bracket);

/* Whether another value follows; if not, the array or object is left. name is replaced. */
bool json_next_item(struct json *j);
bool json_next_member(struct json *j, struct buf *name);

/* Take a string, replacing the contents of text. Half a surrogate pair becomes U+FFFD. */
void json_string(struct json *j, struct buf *text);

/* Take the next value if it is null; say whether it was. */
bool json_null(struct json *j);

/* Pass over a value of any kind that is nested at most JSON_MAX_DEPTH deep. */
void json_skip(struct json *j);

/* Whether all went well, and nothing but blanks is left. */
bool json_finish(struct json *j);

#endif

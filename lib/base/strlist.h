/* A list of strings that it owns. A zeroed list is empty. */
#ifndef BASE_STRLIST_H
#define BASE_STRLIST_H

#include "base/str.h"

struct strlist {
	char **item; /* once anything is added, item[len] is NULL, as execv() wants */
	size_t len, cap;
};

/* Append a copy of s. */
void strlist_add(struct strlist *list, struct str s);

/* Append a string from malloc(), which the list then owns. */
void strlist_adopt(struct strlist *list, char *cstring);

bool strlist_has(const struct strlist *list, const char *cstring);

/* Into byte order. */
void strlist_sort(struct strlist *list);

void strlist_free(struct strlist *list);

#endif

/*
 * A hash table from text to a number, usually an index into the caller's array.
 * Keys are views: their text must outlive the map. A zeroed map is empty.
 */
#ifndef BASE_STRMAP_H
#define BASE_STRMAP_H

#include "base/compiler.h"
#include "base/str.h"

struct strmap {
	bool nocase; /* set before first use to ignore ASCII case */
	struct strmap_slot *slot;
	size_t len, cap;
};

/* The value of key, or NULL. Valid until the next strmap_put(). */
size_t *strmap_get(const struct strmap *map, struct str key);

/* The value of key, which is added with the given value if it is new. */
NEVER_NULL size_t *strmap_put(struct strmap *map, struct str key, size_t value);

/* Use the map as a set: add key, and say whether it is new. */
bool strmap_add(struct strmap *map, struct str key);

void strmap_free(struct strmap *map);

#endif

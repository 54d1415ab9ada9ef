#include "base/strmap.h"

#include "base/mem.h"

/* Open addressing with linear probing; the table is never more than half full. */
struct strmap_slot {
	struct str key;
	size_t value;
	uint64_t hash; /* 0 marks a free slot */
};

/* FNV-1a, with the well-mixed high half folded into the low. */
static uint64_t
hash_key(const struct strmap *map, struct str key)
{
	uint64_t hash = 0xcbf29ce484222325;

	for (size_t i = 0; i < key.len; i++) {
		hash ^= (unsigned char)(map->nocase ? ascii_lower(key.ptr[i]) : key.ptr[i]);
		hash *= 0x100000001b3;
	}
	return (hash ^ hash >> 32) | UINT64_C(1) << 63;
}

/* The slot that holds key, or the free one where it belongs. */
static struct strmap_slot *
find_slot(const struct strmap *map, struct str key, uint64_t hash)
{
	for (size_t i = (size_t)hash;; i++) {
		struct strmap_slot *slot = &map->slot[i & (map->cap - 1)];

		if (!slot->hash)
			return slot;
		if (slot->hash == hash &&
		    (map->nocase ? str_cmp_nocase(slot->key, key) == 0 : str_eq(slot->key, key)))
			return slot;
	}
}

static void
grow(struct strmap *map)
{
	struct strmap old = *map;

	map->cap = old.cap ? 2 * old.cap : 16;
	map->slot = xcalloc(map->cap, sizeof *map->slot);
	for (size_t i = 0; i < old.cap; i++)
		if (old.slot[i].hash)
			*find_slot(map, old.slot[i].key, old.slot[i].hash) = old.slot[i];
	free(old.slot);
}

size_t *
strmap_get(const struct strmap *map, struct str key)
{
	if (map->len == 0)
		return NULL;
	struct strmap_slot *slot = find_slot(map, key, hash_key(map, key));
	return slot->hash ? &slot->value : NULL;
}

size_t *
strmap_put(struct strmap *map, struct str key, size_t value)
{
	uint64_t hash = hash_key(map, key);

	if (2 * map->len >= map->cap)
		grow(map);
	struct strmap_slot *slot = find_slot(map, key, hash);
	if (!slot->hash) {
		*slot = (struct strmap_slot){key, value, hash};
		map->len++;
	}
	return &slot->value;
}

bool
strmap_add(struct strmap *map, struct str key)
{
	size_t before = map->len;

	strmap_put(map, key, 0);
	return map->len > before;
}

void
strmap_free(struct strmap *map)
{
	free(map->slot);
	*map = (struct strmap){.nocase = map->nocase};
}

#include "base/arena.h"

#include <stdalign.h>

#include "base/buf.h"
#include "base/mem.h"

/* Blocks double in size between these, so that small arenas stay small. */
enum {
	FIRST_BLOCK = 1 << 10,
	LARGEST_BLOCK = 1 << 20
};

struct arena_block {
	struct arena_block *older;
	size_t used, size;
	alignas(max_align_t) char bytes[];
};

static struct arena_block *
add_block(struct arena *a, size_t need)
{
	size_t size = FIRST_BLOCK;

	if (a->newest)
		size = a->newest->size < LARGEST_BLOCK / 2 ? a->newest->size * 2 : LARGEST_BLOCK;
	if (size < need)
		size = need;
	struct arena_block *block = xmalloc(sizeof *block + size);
	*block = (struct arena_block){.older = a->newest, .size = size};
	return a->newest = block;
}

static void *
take(struct arena *a, size_t size, size_t alignment)
{
	struct arena_block *block = a->newest;
	size_t start = block ? (block->used + alignment - 1) & ~(alignment - 1) : 0;

	if (!block || start > block->size || size > block->size - start) {
		block = add_block(a, size);
		start = 0;
	}
	block->used = start + size;
	return block->bytes + start;
}

void *
arena_alloc(struct arena *a, size_t count, size_t size)
{
	if (size && count > SIZE_MAX / 2 / size)
		mem_exhausted();
	return memset(take(a, count * size, alignof(max_align_t)), 0, count * size);
}

char *
arena_dup(struct arena *a, struct str s)
{
	char *copy = take(a, s.len + 1, 1);

	if (s.len)
		memcpy(copy, s.ptr, s.len);
	copy[s.len] = '\0';
	return copy;
}

char *
arena_printf(struct arena *a, const char *format, ...)
{
	struct buf text = {0};
	va_list ap;

	va_start(ap, format);
	buf_vprintf(&text, format, ap);
	va_end(ap);
	char *copy = arena_dup(a, buf_str(&text));
	buf_free(&text);
	return copy;
}

void *
arena_grow(struct arena *a, void *array, size_t len, size_t *cap, size_t size)
{
	if (len < *cap)
		return array;
	*cap = len ? 2 * len : 2;
	void *larger = arena_alloc(a, *cap, size);
	return len ? memcpy(larger, array, len * size) : larger;
}

void
arena_adopt(struct arena *a, struct arena *other)
{
	struct arena_block **oldest = &other->newest;

	while (*oldest)
		oldest = &(*oldest)->older;
	*oldest = a->newest;
	a->newest = other->newest;
	other->newest = NULL;
}

void
arena_free(struct arena *a)
{
	while (a->newest) {
		struct arena_block *block = a->newest;

		a->newest = block->older;
		free(block);
	}
}

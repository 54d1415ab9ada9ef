#include "base/bitset.h"

void
bitset_add_range(uint64_t *set, size_t begin, size_t end)
{
	while (begin < end) {
		size_t room = 64 - begin % 64;
		size_t count = end - begin < room ? end - begin : room;

		set[begin / 64] |= UINT64_MAX >> (64 - count) << begin % 64;
		begin += count;
	}
}

size_t
bitset_next(const uint64_t *set, size_t from, size_t words)
{
	for (; from / 64 < words; from += 64 - from % 64) {
		uint64_t word = set[from / 64] >> from % 64;

		if (!word)
			continue;
		for (; !(word & 0xff); word >>= 8)
			from += 8;
		for (; !(word & 1); word >>= 1)
			from++;
		return from;
	}
	return BITSET_END;
}

size_t
bitset_last(const uint64_t *set, size_t words)
{
	while (words && !set[words - 1])
		words--;
	if (!words)
		return BITSET_END;
	size_t last = 64 * words - 1;
	while (!bitset_has(set, last))
		last--;
	return last;
}

bool
bitset_intersects(const uint64_t *a, const uint64_t *b, size_t words)
{
	for (size_t i = 0; i < words; i++)
		if (a[i] & b[i])
			return true;
	return false;
}

bool
bitset_is_subset(const uint64_t *part, const uint64_t *whole, size_t words)
{
	for (size_t i = 0; i < words; i++)
		if (part[i] & ~whole[i])
			return false;
	return true;
}

void
bitset_unite(uint64_t *set, const uint64_t *other, size_t words)
{
	for (size_t i = 0; i < words; i++)
		set[i] |= other[i];
}

void
bitset_intersect(uint64_t *set, const uint64_t *other, size_t words)
{
	for (size_t i = 0; i < words; i++)
		set[i] &= other[i];
}

void
bitset_subtract(uint64_t *set, const uint64_t *other, size_t words)
{
	for (size_t i = 0; i < words; i++)
		set[i] &= ~other[i];
}

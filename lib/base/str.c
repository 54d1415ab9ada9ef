#include "base/str.h"

const char *
str_rchr(struct str s, char c)
{
	while (s.len--)
		if (s.ptr[s.len] == c)
			return s.ptr + s.len;
	return NULL;
}

const char *
str_find(struct str s, const char *needle)
{
	const char *at;

	if (!*needle)
		return s.ptr;
	while ((at = str_chr(s, *needle))) {
		s = str_skip(s, (size_t)(at - s.ptr));
		if (str_starts(s, needle))
			return at;
		s = str_skip(s, 1);
	}
	return NULL;
}

size_t
str_count(struct str s, char c)
{
	enum {
		BLOCK = 128 /* compilers turn a loop of fixed length into vector instructions */
	};
	size_t count = 0;

	for (; s.len >= BLOCK; s = str_skip(s, BLOCK)) {
		unsigned char in_block = 0;

		for (size_t i = 0; i < BLOCK; i++)
			in_block = (unsigned char)(in_block + (s.ptr[i] == c));
		count += in_block;
	}
	for (size_t i = 0; i < s.len; i++)
		count += s.ptr[i] == c;
	return count;
}

int
str_cmp(struct str a, struct str b)
{
	size_t common = a.len < b.len ? a.len : b.len;
	int order = common ? memcmp(a.ptr, b.ptr, common) : 0;

	if (order != 0)
		return order < 0 ? -1 : 1;
	return (a.len > b.len) - (a.len < b.len);
}

int
str_cmp_nocase(struct str a, struct str b)
{
	for (size_t i = 0; i < a.len && i < b.len; i++) {
		unsigned char x = (unsigned char)ascii_lower(a.ptr[i]);
		unsigned char y = (unsigned char)ascii_lower(b.ptr[i]);

		if (x != y)
			return x < y ? -1 : 1;
	}
	return (a.len > b.len) - (a.len < b.len);
}

bool
str_is_nocase(struct str s, const char *cstring)
{
	return s.len == strlen(cstring) && str_cmp_nocase(s, str_of(cstring)) == 0;
}

bool
str_starts_nocase(struct str s, const char *prefix)
{
	return s.len >= strlen(prefix) && str_is_nocase(str_head(s, strlen(prefix)), prefix);
}

bool
str_ends(struct str s, const char *suffix)
{
	return s.len >= strlen(suffix) && str_is(str_skip(s, s.len - strlen(suffix)), suffix);
}

bool
str_ends_nocase(struct str s, const char *suffix)
{
	return s.len >= strlen(suffix) &&
	       str_is_nocase(str_skip(s, s.len - strlen(suffix)), suffix);
}

bool
str_cut(struct str s, char separator, struct str *before, struct str *after)
{
	const char *at = str_chr(s, separator);

	*before = at ? str_between(s.ptr, at) : s;
	*after = at ? str_between(at + 1, s.ptr + s.len) : (struct str){0};
	return at != NULL;
}

bool
str_next_field(struct str *rest, char separator, struct str *field)
{
	if (!rest->ptr)
		return false;
	str_cut(*rest, separator, field, rest);
	return true;
}

bool
str_next_word(struct str *rest, struct str *word)
{
	size_t n = 0;

	while (rest->len && ascii_is_space(rest->ptr[0]))
		*rest = str_skip(*rest, 1);
	while (n < rest->len && !ascii_is_space(rest->ptr[n]))
		n++;
	*word = str_head(*rest, n);
	*rest = str_skip(*rest, n);
	return n > 0;
}

bool
str_is_digits(struct str s)
{
	return str_take_digits(&s).len > 0 && s.len == 0;
}

bool
str_to_u64(struct str s, uint64_t max, uint64_t *value)
{
	uint64_t n = 0;

	for (size_t i = 0; i < s.len; i++) {
		uint64_t digit = (uint64_t)(s.ptr[i] - '0');

		if (digit > 9 || digit > max || n > (max - digit) / 10)
			return false;
		n = n * 10 + digit;
	}
	*value = n;
	return s.len > 0;
}

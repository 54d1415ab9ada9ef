#include "base/utf8.h"

uint32_t
utf8_next(struct str *rest)
{
	static const uint32_t lowest[] = {0, 0, 0x80, 0x800, 0x10000};
	const struct str text = *rest;
	unsigned char lead = (unsigned char)text.ptr[0];

	*rest = str_skip(text, 1);
	if (lead < 0x80)
		return lead;
	size_t len = lead >= 0xf0 ? 4 : lead >= 0xe0 ? 3 : 2;
	if (lead < 0xc0 || lead > 0xf4 || len > text.len)
		return UTF8_INVALID;
	uint32_t c = lead & (0x7fU >> len);
	for (size_t i = 1; i < len; i++) {
		if ((text.ptr[i] & 0xc0) != 0x80)
			return UTF8_INVALID;
		c = c << 6 | (uint32_t)(text.ptr[i] & 0x3f);
	}
	if (c < lowest[len] || c > 0x10ffff || (c >= 0xd800 && c <= 0xdfff))
		return UTF8_INVALID;
	*rest = str_skip(text, len);
	return c;
}

const char *
utf8_find_invalid(struct str s)
{
	while (s.len) {
		const char *at = s.ptr;

		if ((unsigned char)*at < 0x80)
			s = str_skip(s, 1);
		else if (utf8_next(&s) == UTF8_INVALID)
			return at;
	}
	return NULL;
}

bool
utf8_is_valid(struct str s)
{
	return !utf8_find_invalid(s);
}

void
utf8_add(struct buf *out, uint32_t code_point)
{
	static const unsigned char lead[] = {0x00, 0xc0, 0xe0, 0xf0};
	int more = (code_point >= 0x80) + (code_point >= 0x800) + (code_point >= 0x10000);

	buf_add_char(out, (char)(lead[more] | code_point >> 6 * more));
	while (more--)
		buf_add_char(out, (char)(0x80 | (code_point >> 6 * more & 0x3f)));
}

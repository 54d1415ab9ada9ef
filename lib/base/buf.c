#include "base/buf.h"

#include <stdio.h>

#include "base/mem.h"

char *
buf_reserve(struct buf *b, size_t extra)
{
	if (extra >= SIZE_MAX - b->len)
		mem_exhausted();
	b->data = xgrow(b->data, &b->cap, b->len + extra + 1, 1);
	return b->data + b->len;
}

void
buf_printf(struct buf *b, const char *format, ...)
{
	va_list ap;

	va_start(ap, format);
	buf_vprintf(b, format, ap);
	va_end(ap);
}

void
buf_vprintf(struct buf *b, const char *format, va_list ap)
{
	char *end = buf_reserve(b, strlen(format));
	size_t room = b->cap - b->len;
	va_list again;

	va_copy(again, ap);
	int len = vsnprintf(end, room, format, ap);
	if (len >= 0 && (size_t)len >= room)
		len = vsnprintf(buf_reserve(b, (size_t)len), (size_t)len + 1, format, again);
	va_end(again);
	if (len < 0)
		mem_exhausted();
	b->len += (size_t)len;
}

const char *
buf_cstr(struct buf *b)
{
	*buf_reserve(b, 0) = '\0';
	return b->data;
}

char *
buf_release(struct buf *b)
{
	*buf_reserve(b, 0) = '\0';
	char *text = b->data;
	*b = (struct buf){0};
	return text;
}

void
buf_free(struct buf *b)
{
	free(b->data);
	*b = (struct buf){0};
}

#include "base/lines.h"

#include <unistd.h>

#include "base/file.h"

enum {
	READ_SIZE = 64 << 10
};

int
lines_open(struct lines *in, const char *path, char terminator, struct error *err)
{
	int fd = file_open(path, err);

	*in = (struct lines){0};
	if (fd < 0)
		return -1;
	*in = (struct lines){.name = file_display_name(path), .fd = fd, .terminator = terminator};
	return 0;
}

static void
drop_front(struct buf *b, size_t len)
{
	if (len == 0)
		return;
	b->len -= len;
	memmove(b->data, b->data + len, b->len);
}

/* Move what can be decoded from raw to text. */
static void
decode(struct lines *in)
{
	struct str raw = buf_str(&in->raw);

	if (!in->encoding.unit) {
		/* Wait for the four bytes that tell, unless a short line is complete. */
		if (raw.len < 4 && !in->at_end &&
		    (raw.len < 2 || str_chr(raw, '\0') || !str_ends(raw, "\n")))
			return;
		in->encoding = text_detect(raw);
		/* Between NUL-terminated lines, zeros are no sign of UTF-16. */
		if (in->terminator == '\0' && !in->encoding.mark)
			in->encoding.unit = 1;
		raw = str_skip(raw, in->encoding.mark);
	}
	if (in->encoding.unit == 1) {
		buf_add_str(&in->text, raw);
		raw.len = 0;
	} else {
		text_transcode(in->encoding, &raw, &in->text);
	}
	drop_front(&in->raw, in->raw.len - raw.len);
}

static int
refill(struct lines *in, struct error *err)
{
	struct buf *into = in->encoding.unit == 1 ? &in->text : &in->raw;

	drop_front(&in->text, in->next);
	in->next = in->next_cr = 0;
	ssize_t got = fd_read(in->fd, buf_reserve(into, READ_SIZE), READ_SIZE);
	if (got < 0)
		return error_errno(err, "cannot read %s", in->name);
	into->len += (size_t)got;
	in->at_end = got == 0;
	if (into == &in->raw)
		decode(in);
	if (in->at_end && in->raw.len)
		return error_set_at(err, in->name, in->number + 1,
		                    "the UTF-%zu text ends inside a character",
		                    8 * in->encoding.unit);
	return 0;
}

/*
 * The length of the line that starts rest, and of its end; false if more input
 * is needed to tell. CRs are searched for ahead, once, since most text has none.
 */
static bool
measure_line(struct lines *in, struct str rest, size_t *len, size_t *end_len)
{
	size_t limit = rest.len;

	if (in->terminator == '\n') {
		if (in->next_cr <= in->next) {
			const char *cr = str_chr(rest, '\r');
			in->next_cr = cr ? (size_t)(cr - in->text.data) : in->text.len;
		}
		limit = in->next_cr - in->next;
	}
	const char *end = str_chr(str_head(rest, limit), in->terminator);
	*len = end ? (size_t)(end - rest.ptr) : limit;
	*end_len = *len < rest.len;
	if (end)
		return true;
	if (limit + 1 >= rest.len)
		return in->at_end;
	*end_len += rest.ptr[limit + 1] == '\n';
	return true;
}

int
lines_next(struct lines *in, struct str *line, struct error *err)
{
	for (;;) {
		struct str rest = str_skip(buf_str(&in->text), in->next);
		size_t len, end_len;
		bool complete = measure_line(in, rest, &len, &end_len);

		if (len > LINES_MAX_LENGTH)
			return error_set_at(err, in->name, in->number + 1,
			                    "the line is longer than the limit of %zu MiB",
			                    LINES_MAX_LENGTH >> 20);
		if (complete && rest.len == 0)
			return 0;
		if (complete) {
			*line = str_head(rest, len);
			in->next += len + end_len;
			in->number++;
			return 1;
		}
		if (refill(in, err) < 0)
			return -1;
	}
}

void
lines_close(struct lines *in)
{
	if (in->name)
		close(in->fd);
	buf_free(&in->raw);
	buf_free(&in->text);
	*in = (struct lines){0};
}

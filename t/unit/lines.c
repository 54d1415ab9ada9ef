/* The line reader, in every encoding and with every line end, wherever its reads stop. */
#include <sys/socket.h>
#include <unistd.h>

#include "base/lines.h"
#include "base/parallel.h"
#include "base/utf8.h"
#include "check.h"

static const struct form {
	size_t unit;
	bool big_endian, marked;
} forms[] = {
	{1, false, false}, {1, false, true}, {2, false, true}, {2, true, true},
	{2, false, false}, {2, true, false}, {4, false, true}, {4, true, true},
};

static void
add_unit(struct buf *out, const struct form *form, uint32_t unit)
{
	for (size_t i = 0; i < form->unit; i++)
		buf_add_char(out, (char)(unit >> 8 * (form->big_endian ? form->unit - 1 - i : i)));
}

static void
encode(struct buf *out, const struct form *form, struct str text)
{
	while (text.len) {
		uint32_t c = utf8_next(&text);

		if (form->unit == 1) {
			utf8_add(out, c);
		} else if (form->unit == 2 && c > 0xffff) {
			add_unit(out, form, 0xd800 + ((c - 0x10000) >> 10));
			add_unit(out, form, 0xdc00 + (c & 0x3ff));
		} else {
			add_unit(out, form, c);
		}
	}
}

/* Bytes to send as packets, each of which is exactly one read: first one size, then another. */
struct feed {
	struct str bytes;
	size_t first, later;
	int fd;
};

static void *
send_packets(void *context)
{
	struct feed *feed = context;

	for (size_t size = feed->first; feed->bytes.len; size = feed->later) {
		size_t len = size < feed->bytes.len ? size : feed->bytes.len;

		if (send(feed->fd, feed->bytes.ptr, len, MSG_NOSIGNAL) < 0)
			break;
		feed->bytes = str_skip(feed->bytes, len);
	}
	close(feed->fd);
	return NULL;
}

/* Append the lines of a feed to out, each with its terminator, by one interface or the other. */
static int
read_feed(struct feed feed, char terminator, bool at_once, struct buf *out, struct error *err)
{
	struct lines in;
	struct str line;
	pthread_t sender;
	int ends[2], rc;

	if (!CHECK(socketpair(AF_UNIX, SOCK_SEQPACKET, 0, ends) == 0))
		return -1;
	feed.fd = ends[1];
	dup2(ends[0], STDIN_FILENO);
	close(ends[0]);
	if (!CHECK(parallel_start(&sender, send_packets, &feed)))
		return -1;
	CHECK(lines_open(&in, "-", terminator, err) == 0);
	if (at_once)
		rc = lines_read_all(&in, out, err);
	while (!at_once && (rc = lines_next(&in, &line, err)) > 0) {
		buf_add_str(out, line);
		buf_add_char(out, terminator);
		CHECK(in.number == str_count(buf_str(out), terminator));
	}
	lines_close(&in);
	shutdown(STDIN_FILENO, SHUT_RDWR);
	pthread_join(sender, NULL);
	return rc;
}

/* Both interfaces give these lines, and then the end, or an error on the next line. */
static void
check_feed(struct feed feed, char terminator, struct str wanted, const char *complaint)
{
	for (int at_once = 0; at_once <= 1; at_once++) {
		struct buf got = {0};
		struct error err = {0};

		CHECK(read_feed(feed, terminator, at_once, &got, &err) == (complaint ? -1 : 0));
		CHECK(str_eq(buf_str(&got), wanted));
		if (complaint) {
			CHECK(strstr(err.msg, complaint) != NULL);
			CHECK(err.line == str_count(wanted, terminator) + 1);
		}
		buf_free(&got);
	}
}

/* Cut in two at each byte, and sent byte by byte. */
static void
check_every_cut(struct str bytes, char terminator, struct str wanted, const char *complaint)
{
	check_feed((struct feed){bytes, 1, 1, -1}, terminator, wanted, complaint);
	for (size_t cut = 1; cut <= bytes.len; cut++)
		check_feed((struct feed){bytes, cut, bytes.len, -1}, terminator, wanted, complaint);
}

static void
test_encodings_and_line_ends(void)
{
	static const char *const cases[][2] = {
		{"", ""},
		{"1\n", "1\n"},
		{"ab", "ab\n"},
		{"a\r", "a\n"},
		{"a\r\n", "a\n"},
		{"\r\n\n\r\r\n", "\n\n\n\n"},
		{"ab\r\nc\rd\n\ré€\r\n\U0001d11e", "ab\nc\nd\n\né€\n\U0001d11e\n"},
		/* UTF-16 has the bytes of LF and CR in this letter. */
		{"ab\u0d0a\r\n", "ab\u0d0a\n"},
	};

	for (const struct form *form = forms; form < forms + COUNT_OF(forms); form++) {
		for (size_t i = 0; i < COUNT_OF(cases); i++) {
			struct buf bytes = {0};

			if (form->marked)
				encode(&bytes, form, STR("\ufeff"));
			encode(&bytes, form, str_of(cases[i][0]));
			check_every_cut(buf_str(&bytes), '\n', str_of(cases[i][1]), NULL);
			buf_free(&bytes);
		}
	}
}

static void
test_length_limit(void)
{
	struct buf text = {0};

	buf_add_cstr(&text, "first\n");
	memset(buf_reserve(&text, LINES_MAX_LENGTH), 'x', LINES_MAX_LENGTH);
	text.len += LINES_MAX_LENGTH;
	buf_add_cstr(&text, "\nlast\n");
	check_feed((struct feed){buf_str(&text), 1, 2000, -1}, '\n', buf_str(&text), NULL);
	text.data[text.len - sizeof "last\n"] = 'x';
	text.data[text.len - sizeof "ast\n"] = '\n';
	check_feed((struct feed){buf_str(&text), 1, 2000, -1}, '\n', STR("first\n"), "1 MiB");
	buf_free(&text);
}

int
main(void)
{
	/* Standard input is replaced, so it must not be the descriptor of a new socket. */
	CHECK(freopen("/dev/null", "r", stdin) != NULL);
	test_encodings_and_line_ends();
	test_length_limit();
	check_every_cut(STR("a\0b\0\r\n\0c"), '\0', STR("a\0b\0\r\n\0c\0"), NULL);
	check_every_cut(STR("\xff\xfex\0\n\0y\0z"), '\n', STR("x\n"), "ends inside a character");
	return check_status();
}

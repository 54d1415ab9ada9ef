#include "package/package_hash.h"

#include <nettle/base64.h>
#include <nettle/sha1.h>

#include "base/mem.h"
#include "package/markup.h"

/* Unicode's default order of ASCII: punctuation, digits, then letters of either case. */
static int
weight(char c)
{
	static const char punctuation[] = " _-,;:!?.'\"()[]{}@*/\\&#%`^+<=>|~$";

	if (ascii_is_alnum(c) || (unsigned char)c >= 0x80)
		return (unsigned char)ascii_lower(c);
	const char *found = c ? strchr(punctuation, c) : NULL;
	return found ? 1 + (int)(found - punctuation) : 0;
}

/* Case only breaks a tie, with lower case first. */
static int
compare_as_dictionary(const char *a, const char *b)
{
	for (size_t i = 0; a[i] || b[i]; i++) {
		if (!a[i] || !b[i])
			return a[i] ? 1 : -1;
		if (a[i] != b[i] && weight(a[i]) != weight(b[i]))
			return weight(a[i]) - weight(b[i]);
	}
	return strcmp(b, a);
}

struct item {
	const char *key, *text;
	size_t position; /* keeps the sort stable */
};

static int
compare_items(const void *left, const void *right)
{
	const struct item *a = left, *b = right;
	int order = compare_as_dictionary(a->key, b->key);

	return order ? order : (a->position > b->position) - (a->position < b->position);
}

static void
add(struct sha1_ctx *sha1, const char *text)
{
	if (text)
		sha1_update(sha1, strlen(text), (const uint8_t *)text);
}

static void
add_dependencies(struct sha1_ctx *sha1, const struct dependencies *dependencies)
{
	struct item *items = xcalloc(dependencies->len, sizeof *items);

	for (size_t i = 0; i < dependencies->len; i++)
		items[i] = (struct item){dependencies->item[i].name,
		                         dependencies->item[i].specifier, i};
	sort_array(items, dependencies->len, sizeof *items, compare_items);
	for (size_t i = 0; i < dependencies->len; i++) {
		add(sha1, items[i].key);
		add(sha1, items[i].text);
	}
	free(items);
}

static void
add_files(struct sha1_ctx *sha1, const struct manifest *m)
{
	struct item *items = xcalloc(m->files.len, sizeof *items);

	for (size_t i = 0; i < m->files.len; i++) {
		const struct manifest_file *file = &m->files.item[i];
		bool by_source = file->source && file->source[0] != '/';

		items[i] = (struct item){by_source ? file->source : file->path, file->hash, i};
	}
	sort_array(items, m->files.len, sizeof *items, compare_items);
	for (size_t i = 0; i < m->files.len; i++)
		add(sha1, items[i].text);
	free(items);
}

const char *
package_hash(struct manifest *m)
{
	struct buf description = {0};
	struct sha1_ctx sha1;
	uint8_t sum[SHA1_DIGEST_SIZE];

	markup_content(&description, m->description);
	const char *const fields[] = {m->name,         m->version, m->os,
	                              m->architecture, m->date,    buf_cstr(&description)};
	sha1_init(&sha1);
	for (size_t i = 0; i < COUNT_OF(fields); i++)
		add(&sha1, fields[i]);
	add_dependencies(&sha1, &m->dependencies);
	add_files(&sha1, m);
	sha1_digest(&sha1, sizeof sum, sum);
	buf_free(&description);

	char text[BASE64_ENCODE_LENGTH(sizeof sum) + BASE64_ENCODE_FINAL_LENGTH];
	struct base64_encode_ctx encoder;
	base64url_encode_init(&encoder);
	size_t len = base64_encode_update(&encoder, text, sizeof sum, sum);
	len += base64_encode_final(&encoder, text + len);
	while (text[len - 1] == '=')
		len--;
	return arena_dup(&m->arena, (struct str){text, len});
}

#include "base/json.h"

#include "base/utf8.h"

char
json_peek(struct json *j)
{
	if (j->failed)
		return 0;
	while (j->rest.len && ascii_is_space(j->rest.ptr[0]))
		j->rest = str_skip(j->rest, 1);
	return (char)(j->rest.len ? j->rest.ptr[0] : 0);
}

static bool
take(struct json *j, char c)
{
	if (json_peek(j) != c)
		return false;
	j->rest = str_skip(j->rest, 1);
	return true;
}

static bool
expect(struct json *j, char c)
{
	j->failed = !take(j, c);
	return !j->failed;
}

void
json_enter(struct json *j, char bracket)
{
	expect(j, bracket);
	j->at_first = true;
}

static bool
has_next(struct json *j, char closing)
{
	bool at_first = j->at_first;

	j->at_first = false;
	return !j->failed && !take(j, closing) && (at_first || expect(j, ','));
}

bool
json_next_item(struct json *j)
{
	return has_next(j, ']');
}

bool
json_next_member(struct json *j, struct buf *name)
{
	if (!has_next(j, '}'))
		return false;
	json_string(j, name);
	return expect(j, ':');
}

/* Take \uXXXX off rest. */
static bool
take_code_unit(struct str *rest, uint32_t *unit)
{
	if (rest->len < 6 || !str_starts(*rest, "\\u"))
		return false;
	*unit = 0;
	for (size_t i = 2; i < 6; i++) {
		int digit = ascii_hex_value(rest->ptr[i]);

		if (digit < 0)
			return false;
		*unit = *unit << 4 | (uint32_t)digit;
	}
	*rest = str_skip(*rest, 6);
	return true;
}

/* The character that a UTF-16 code unit starts; a second half is taken off rest. */
static uint32_t
complete_character(uint32_t unit, struct str *rest)
{
	struct str after = *rest;
	uint32_t low;

	if (unit < 0xd800 || unit > 0xdfff)
		return unit;
	if (unit > 0xdbff || !take_code_unit(&after, &low) || low < 0xdc00 || low > 0xdfff)
		return 0xfffd;
	*rest = after;
	return 0x10000 + ((unit - 0xd800) << 10) + (low - 0xdc00);
}

static bool
take_escape(struct str *rest, struct buf *text)
{
	static const char letters[] = "\"\\/bfnrt", meanings[] = "\"\\/\b\f\n\r\t";
	uint32_t unit;

	if (take_code_unit(rest, &unit)) {
		utf8_add(text, complete_character(unit, rest));
		return true;
	}
	const char *letter = rest->len >= 2 && rest->ptr[0] == '\\'
	                             ? str_chr(str_of(letters), rest->ptr[1])
	                             : NULL;
	if (!letter)
		return false;
	buf_add_char(text, meanings[letter - letters]);
	*rest = str_skip(*rest, 2);
	return true;
}

static bool
is_plain(char c)
{
	return c != '"' && c != '\\' && (unsigned char)c >= ' ';
}

void
json_string(struct json *j, struct buf *text)
{
	text->len = 0;
	if (!expect(j, '"'))
		return;
	do {
		size_t len = 0;

		while (len < j->rest.len && is_plain(j->rest.ptr[len]))
			len++;
		buf_add(text, j->rest.ptr, len);
		j->rest = str_skip(j->rest, len);
		if (str_eat(&j->rest, "\""))
			return;
	} while (take_escape(&j->rest, text));
	j->failed = true;
}

bool
json_null(struct json *j)
{
	return json_peek(j) == 'n' && str_eat(&j->rest, "null");
}

static bool
take_number(struct str *rest)
{
	str_eat(rest, "-");
	if (str_take_digits(rest).len == 0 ||
	    (str_eat(rest, ".") && str_take_digits(rest).len == 0))
		return false;
	if (!str_eat(rest, "e") && !str_eat(rest, "E"))
		return true;
	if (!str_eat(rest, "+"))
		str_eat(rest, "-");
	return str_take_digits(rest).len > 0;
}

static void
skip(struct json *j, unsigned depth, struct buf *scratch)
{
	char first = json_peek(j);

	if (j->failed || depth > JSON_MAX_DEPTH) {
		j->failed = true;
	} else if (first == '"') {
		json_string(j, scratch);
	} else if (first == '[') {
		for (json_enter(j, first); json_next_item(j);)
			skip(j, depth + 1, scratch);
	} else if (first == '{') {
		for (json_enter(j, first); json_next_member(j, scratch);)
			skip(j, depth + 1, scratch);
	} else {
		j->failed = !json_null(j) && !str_eat(&j->rest, "true") &&
		            !str_eat(&j->rest, "false") && !take_number(&j->rest);
	}
}

void
json_skip(struct json *j)
{
	struct buf scratch = {0};

	skip(j, 1, &scratch);
	buf_free(&scratch);
}

bool
json_finish(struct json *j)
{
	json_peek(j);
	return !j->failed && j->rest.len == 0;
}

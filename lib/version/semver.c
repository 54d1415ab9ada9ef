#include "version/semver.h"

static const char *const number_names[SEMVER_NUMBERS] = {"major", "minor", "patch", "fourth"};

static int
take_numbers(struct semver *v, struct str *rest, enum semver_syntax syntax, struct error *err)
{
	int most = syntax == SEMVER_LOOSE ? 4 : 3;
	int least = syntax == SEMVER_LOOSE ? 1 : syntax == SEMVER_OPENTAP ? 2 : 3;

	v->count = 0;
	do {
		if (v->count == most)
			return error_set(err, "it has more than %d numbers", most);
		struct str digits = str_take_digits(rest);
		if (digits.len == 0)
			return error_set(err, "the %s number is missing", number_names[v->count]);
		v->number[v->count] = semver_strip_zeros(digits);
		if (syntax == SEMVER_STRICT && v->number[v->count].len < digits.len)
			return error_set(err, "the %s number has a leading zero",
			                 number_names[v->count]);
		v->count++;
	} while (str_eat(rest, "."));
	if (v->count < least)
		return error_set(err, "the %s number is missing", number_names[v->count]);
	for (int i = v->count; i < SEMVER_NUMBERS; i++)
		v->number[i] = STR("0");
	return 0;
}

/* Take dot-separated identifiers off rest, up to the first character that cannot be in one. */
static int
take_identifiers(struct str *rest, struct str *all, bool is_label, enum semver_syntax syntax,
                 struct error *err)
{
	const char *what = is_label ? "prerelease label" : "build metadata";
	const char *start = rest->ptr;

	do {
		struct str id = str_head(*rest, 0);

		while (id.len < rest->len && semver_is_identifier_char(id.ptr[id.len]))
			id.len++;
		*rest = str_skip(*rest, id.len);
		if (id.len == 0 && syntax != SEMVER_OPENTAP)
			return error_set(err, "the %s has an empty identifier", what);
		if (syntax == SEMVER_STRICT && is_label && id.len > 1 && id.ptr[0] == '0' &&
		    str_is_digits(id))
			return error_set(err, "'%.*s' in the %s has a leading zero", STR_BRIEF(id),
			                 what);
	} while (str_eat(rest, "."));
	*all = str_between(start, rest->ptr);
	return all->len ? 0 : error_set(err, "the %s is empty", what);
}

static int
parse(struct semver *v, struct str rest, enum semver_syntax syntax, struct error *err)
{
	if (rest.len == 0)
		return error_set(err, "it is empty");
	if (rest.len > 1 && ascii_lower(rest.ptr[0]) == 'v' && ascii_is_digit(rest.ptr[1])) {
		if (syntax != SEMVER_LOOSE)
			return error_set(err, "it starts with '%c'", rest.ptr[0]);
		rest = str_skip(rest, 1);
	}
	v->prerelease = v->metadata = STR("");
	if (take_numbers(v, &rest, syntax, err) < 0)
		return -1;
	if (str_eat(&rest, "-") && take_identifiers(&rest, &v->prerelease, true, syntax, err) < 0)
		return -1;
	if (str_eat(&rest, "+") && take_identifiers(&rest, &v->metadata, false, syntax, err) < 0)
		return -1;
	return rest.len ? error_set(err, "unexpected '%.*s'", STR_BRIEF(rest)) : 0;
}

int
semver_parse(struct semver *v, struct str text, enum semver_syntax syntax, struct error *err)
{
	if (parse(v, text, syntax, err) < 0)
		return error_prefix(err, "'%.*s' is not a %sversion", STR_BRIEF(text),
		                    syntax == SEMVER_STRICT ? "SemVer 2.0.0 " : "");
	return 0;
}

int
semver_compare_numbers(struct str a, struct str b)
{
	if (a.len != b.len)
		return a.len < b.len ? -1 : 1;
	for (size_t i = 0; i < a.len; i++)
		if (a.ptr[i] != b.ptr[i])
			return a.ptr[i] < b.ptr[i] ? -1 : 1;
	return 0;
}

static int
compare_identifiers(struct str a, struct str b, bool ignore_case)
{
	bool a_numeric = str_is_digits(a), b_numeric = str_is_digits(b);

	if (a_numeric && b_numeric)
		return semver_compare_numbers(semver_strip_zeros(a), semver_strip_zeros(b));
	if (a_numeric || b_numeric)
		return a_numeric ? -1 : 1;
	return ignore_case ? str_cmp_nocase(a, b) : str_cmp(a, b);
}

int
semver_compare_labels(struct str a, struct str b, bool ignore_case)
{
	if (a.len == 0 || b.len == 0)
		return (a.len == 0) - (b.len == 0);
	for (;;) {
		struct str x, y;
		bool more_a = str_next_field(&a, '.', &x), more_b = str_next_field(&b, '.', &y);

		if (!more_a || !more_b)
			return more_a - more_b;
		int order = compare_identifiers(x, y, ignore_case);
		if (order != 0)
			return order;
	}
}

int
semver_compare(const struct semver *a, const struct semver *b, bool ignore_case)
{
	for (int i = 0; i < SEMVER_NUMBERS; i++) {
		int order = semver_compare_numbers(a->number[i], b->number[i]);

		if (order != 0)
			return order;
	}
	return semver_compare_labels(a->prerelease, b->prerelease, ignore_case);
}

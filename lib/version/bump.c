#include "version/bump.h"

#include "version/format.h"

/* The next version, and the text of what it does not share with the one before. */
struct draft {
	struct semver v;
	struct buf number, label;
};

static void
add_successor(struct buf *out, struct str digits)
{
	char *end = buf_reserve(out, digits.len + 1);
	struct str next = semver_successor(digits, end);

	memmove(end, next.ptr, next.len);
	out->len += next.len;
}

/* Make draft->number the number at an index, and leave nothing after it. */
static void
replace_number(struct draft *draft, int index)
{
	draft->v.number[index] = buf_str(&draft->number);
	while (++index < SEMVER_NUMBERS)
		draft->v.number[index] = STR("0");
	draft->v.prerelease = STR("");
}

static void
raise_number(struct draft *draft, int index)
{
	add_successor(&draft->number, draft->v.number[index]);
	replace_number(draft, index);
}

/* 15.0.103 to 15.0.200. */
static void
raise_hundreds(struct draft *draft)
{
	struct str patch = draft->v.number[SEMVER_PATCH];

	add_successor(&draft->number, patch.len > 2 ? str_head(patch, patch.len - 2) : STR("0"));
	buf_add_cstr(&draft->number, "00");
	replace_number(draft, SEMVER_PATCH);
}

/* Whether v is a prerelease of what raising this number gives, as 2.0.0-rc is for major. */
static bool
anticipates(const struct semver *v, int index)
{
	while (++index < SEMVER_NUMBERS)
		if (!semver_is_zero(v->number[index]))
			return false;
	return v->prerelease.len > 0;
}

/* Make the label ID.0, or 0 without an id. */
static void
start_label(struct draft *draft, struct str id)
{
	buf_printf(&draft->label, "%.*s%s0", STR_ARG(id), id.len ? "." : "");
	draft->v.prerelease = buf_str(&draft->label);
}

/* Raise the last number in the label, or append .0 if it has none. */
static void
count_on(struct draft *draft)
{
	struct str label = draft->v.prerelease, rest = label, id, last = {0};

	while (str_next_field(&rest, '.', &id))
		if (str_is_digits(id))
			last = id;
	if (!last.ptr) {
		start_label(draft, label);
		return;
	}
	buf_add_str(&draft->label, str_between(label.ptr, last.ptr));
	add_successor(&draft->label, last);
	buf_add_str(&draft->label, str_between(last.ptr + last.len, label.ptr + label.len));
	draft->v.prerelease = buf_str(&draft->label);
}

/* Whether label starts with id and a number. */
static bool
counts_under(struct str label, struct str id)
{
	if (label.len <= id.len || !str_eq(str_head(label, id.len), id))
		return false;
	label = str_skip(label, id.len);
	return str_eat_char(&label, '.') && str_is_digits(semver_take_identifier(&label));
}

static int
next_prerelease(struct draft *draft, struct str id, struct error *err)
{
	struct str label = draft->v.prerelease;

	if (label.len == 0) {
		raise_number(draft, SEMVER_PATCH);
		start_label(draft, id);
		return 0;
	}
	if (id.len == 0 || counts_under(label, id))
		count_on(draft);
	else
		start_label(draft, id);
	if (semver_compare_labels(draft->v.prerelease, label, false) <= 0)
		return error_set(
			err, "%.*s is not above %.*s; to start it on the next version, bump patch",
			STR_BRIEF(draft->v.prerelease), STR_BRIEF(label));
	return 0;
}

static int
step(struct draft *draft, const struct bump *bump, struct error *err)
{
	switch (bump->part) {
	case BUMP_PRE:
		return next_prerelease(draft, bump->id, err);
	case BUMP_RELEASE:
		if (draft->v.prerelease.len == 0)
			return error_set(err, "it is a release already");
		draft->v.prerelease = STR("");
		return 0;
	case BUMP_SERVICE:
		if (str_ends(draft->v.number[SEMVER_PATCH], "99"))
			return error_set(
				err, "it is the last service release of its band; bump feature");
		raise_number(draft, SEMVER_PATCH);
		break;
	case BUMP_FEATURE:
		raise_hundreds(draft);
		break;
	default:
		if (bump->id.len == 0 && anticipates(&draft->v, (int)bump->part))
			draft->v.prerelease = STR("");
		else
			raise_number(draft, (int)bump->part);
	}
	if (bump->id.len)
		start_label(draft, bump->id);
	return 0;
}

int
bump_apply(struct buf *out, const struct semver *v, const struct bump *bump, struct error *err)
{
	struct draft draft = {.v = *v};
	int rc = step(&draft, bump, err);

	if (rc == 0) {
		draft.v.metadata = bump->metadata;
		char *end = buf_reserve(out, semver_format_size(&draft.v));
		out->len += semver_format(end, &draft.v, 5);
	}
	buf_free(&draft.number);
	buf_free(&draft.label);
	return rc;
}

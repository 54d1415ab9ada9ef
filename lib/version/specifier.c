#include "version/specifier.h"

/* Take a run of identifier characters and dots off rest; false if there is none. */
static bool
take_label(struct str *rest, struct str *label)
{
	*label = str_head(*rest, 0);
	while (label->len < rest->len &&
	       (semver_is_identifier_char(rest->ptr[label->len]) || rest->ptr[label->len] == '.'))
		label->len++;
	*rest = str_skip(*rest, label->len);
	return label->len > 0;
}

static bool
parse_numbered(struct semver *base, struct str rest)
{
	if (rest.len && ascii_is_digit(rest.ptr[0])) {
		do {
			struct str digits = str_take_digits(&rest);

			if (digits.len == 0)
				return false;
			base->number[base->count++] = semver_strip_zeros(digits);
		} while (base->count < 3 && str_eat(&rest, "."));
	}
	if (str_eat(&rest, "-") && !take_label(&rest, &base->prerelease))
		return false;
	if (str_eat(&rest, "+") && !take_label(&rest, &base->metadata))
		return false;
	return rest.len == 0;
}

int
specifier_parse(struct specifier *spec, struct str text, struct error *err)
{
	struct str rest = text;

	*spec = (struct specifier){.any = str_is_nocase(text, "Any"), .base = semver_zero};
	spec->compatible = str_eat(&rest, "^");
	if (spec->any || parse_numbered(&spec->base, rest))
		return 0;
	spec->base = semver_zero;
	if (take_label(&rest, &spec->base.prerelease) && rest.len == 0)
		return 0;
	return error_set(
		err, "'%.*s' is not an OpenTAP version specifier such as ^9.20, 1.2.3, beta or Any",
		STR_BRIEF(text));
}

/* Whether label starts with the identifiers of prefix. */
static bool
extends_label(struct str label, struct str prefix, bool ignore_case)
{
	if (label.len < prefix.len || (label.len > prefix.len && label.ptr[prefix.len] != '.'))
		return false;
	return (ignore_case ? str_cmp_nocase : str_cmp)(str_head(label, prefix.len), prefix) == 0;
}

static bool
matches_exactly(const struct specifier *spec, const struct semver *v)
{
	const struct semver *base = &spec->base;

	for (int i = 0; i < base->count; i++)
		if (!str_eq(base->number[i], v->number[i]))
			return false;
	if (base->metadata.len && !str_eq(base->metadata, v->metadata))
		return false;
	return base->prerelease.len
	               ? extends_label(v->prerelease, base->prerelease, spec->ignore_case)
	               : v->prerelease.len == 0;
}

static bool
is_compatible(const struct specifier *spec, const struct semver *v)
{
	const struct semver *base = &spec->base;

	for (int i = 0; i < base->count; i++) {
		int order = semver_compare_numbers(v->number[i], base->number[i]);

		if (order != 0)
			return i != SEMVER_MAJOR && order > 0;
	}
	if (base->count == 1 && base->prerelease.len == 0)
		return true;
	return semver_compare_labels(v->prerelease, base->prerelease, spec->ignore_case) >= 0;
}

bool
specifier_matches(const struct specifier *spec, const struct semver *v)
{
	if (spec->any)
		return true;
	return spec->compatible ? is_compatible(spec, v) : matches_exactly(spec, v);
}

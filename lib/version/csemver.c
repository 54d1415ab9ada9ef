#include "version/csemver.h"

#include <inttypes.h>

enum {
	MINORS = CSEMVER_MAX_MINOR + 1,
	PATCHES = CSEMVER_MAX_PATCH + 1,
	NUMBERS = CSEMVER_MAX_NUMBER + 1,
	/* The versions that share three numbers: every prerelease, then the release. */
	PER_PATCH = CSEMVER_RELEASE * NUMBERS * NUMBERS + 1,
};

static const char *const stage_names[] = {"alpha", "beta", "delta", "epsilon", "gamma",
                                          "kappa", "pre",  "rc",    ""};

/* ---- Parts and ordered numbers */

/* No two stages begin alike. CSEMVER_RELEASE if none begins as name does. */
static enum csemver_stage
stage_by_initial(struct str name)
{
	enum csemver_stage stage = name.len ? CSEMVER_ALPHA : CSEMVER_RELEASE;

	while (stage < CSEMVER_RELEASE && stage_names[stage][0] != ascii_lower(name.ptr[0]))
		stage++;
	return stage;
}

bool
csemver_find_stage(struct str name, enum csemver_stage *stage)
{
	*stage = stage_by_initial(name);
	if (*stage == CSEMVER_PRE && name.len > strlen("pre"))
		return str_is_nocase(name, "prerelease") || str_is_nocase(name, "preview");
	const char *known = stage_names[*stage];
	for (size_t i = 0; i < name.len; i++)
		if (!*known || ascii_lower(name.ptr[i]) != *known++)
			return false;
	return name.len && !*known;
}

bool
csemver_find_short_stage(struct str letter, enum csemver_stage *stage)
{
	*stage = stage_by_initial(letter);
	return *stage != CSEMVER_RELEASE && letter.len == 1;
}

const char *
csemver_stage_name(enum csemver_stage stage)
{
	return stage_names[stage];
}

uint64_t
csemver_ordered(const struct csemver_parts *parts)
{
	uint64_t patches =
		((uint64_t)parts->major * MINORS + parts->minor) * PATCHES + parts->patch;

	return patches * PER_PATCH + (parts->stage * NUMBERS + parts->number) * NUMBERS +
	       parts->fix + 1;
}

struct csemver_parts
csemver_parts(uint64_t ordered)
{
	uint64_t patches = (ordered - 1) / PER_PATCH;
	unsigned label = (unsigned)((ordered - 1) % PER_PATCH);

	return (struct csemver_parts){
		.major = (unsigned)(patches / PATCHES / MINORS),
		.minor = (unsigned)(patches / PATCHES % MINORS),
		.patch = (unsigned)(patches % PATCHES),
		.stage = (enum csemver_stage)(label / NUMBERS / NUMBERS),
		.number = label / NUMBERS % NUMBERS,
		.fix = label % NUMBERS,
	};
}

int
csemver_compare(const struct csemver *a, const struct csemver *b)
{
	if (a->ordered != b->ordered)
		return a->ordered < b->ordered ? -1 : 1;
	if (a->ci != b->ci)
		return a->ci ? 1 : -1;
	int order = semver_compare_labels(a->ci_index, b->ci_index, true);
	return order ? order : semver_compare_labels(a->ci_name, b->ci_name, true);
}

/* How far the ordered number that a version's text shows is above its own: one patch, or none. */
static uint64_t
bump(const struct csemver *v, unsigned flags)
{
	bool after_release = v->ordered % PER_PATCH == 0;

	return v->ci && (after_release || flags & CSEMVER_BUMP_PRERELEASE) ? PER_PATCH : 0;
}

/* ---- Reading */

static inline int
read_number(unsigned *number, struct str digits, unsigned max, const char *what, struct error *err)
{
	*number = 0;
	for (size_t i = 0; i < digits.len; i++)
		if ((*number = *number * 10 + (unsigned)(digits.ptr[i] - '0')) > max)
			return error_set(err, "the %s number %.*s is above %u", what,
			                 STR_BRIEF(digits), max);
	return 0;
}

/* If a dot and a number come next, take them off rest. */
static bool
take_number(struct str *rest, struct str *digits)
{
	struct str after = *rest;

	if (!str_eat(&after, "."))
		return false;
	*digits = str_take_digits(&after);
	if (digits->len == 0 || (after.len && after.ptr[0] != '.'))
		return false;
	*rest = after;
	return true;
}

/* Read ci.INDEX.NAME or ci-INDEX-NAME, where the index ends at its first inner hyphen. */
static int
read_ci(struct csemver *v, struct str rest, struct error *err)
{
	size_t start = strlen("ci."), end = start + 1;
	char separator = '.';

	if (str_starts_nocase(rest, "ci-"))
		separator = '-';
	while (end < rest.len && rest.ptr[end] != separator)
		end++;
	if (end + 1 >= rest.len || rest.ptr[start - 1] != separator || rest.ptr[end] != separator ||
	    str_count(rest, '.') != (separator == '.' ? 2 : 0))
		return error_set(err, "a CI build ends in ci.INDEX.NAME or ci-INDEX-NAME");
	v->ci = true;
	v->ci_index = str_skip(str_head(rest, end), start);
	v->ci_name = str_skip(rest, end + 1);
	return 0;
}

/* The label begins with letters that are no name of a prerelease, or not with those alone. */
static int
refuse_name(struct str label, struct str letters, struct error *err)
{
	enum csemver_stage stage;
	struct str name, rest;

	if (csemver_find_short_stage(letters, &stage))
		return error_set(err,
		                 "the short form is ambiguous and is never read; spell out '%s'",
		                 stage_names[stage]);
	str_cut(label, '.', &name, &rest);
	if (csemver_find_stage(letters, &stage))
		return error_set(err, "in '%.*s', only a dot may follow the name '%.*s'",
		                 STR_BRIEF(name), STR_BRIEF(letters));
	return error_set(err,
	                 "the prerelease name '%.*s' is not alpha, beta, delta, epsilon, gamma, "
	                 "kappa, pre or rc",
	                 STR_BRIEF(name));
}

static int
read_label(struct csemver *v, struct csemver_parts *parts, struct str label, unsigned flags,
           struct error *err)
{
	struct str name = str_head(label, 0), digits;

	if (label.ptr[0] == '-' && str_starts_nocase(label, "-ci"))
		return read_ci(v, str_skip(label, 1), err);
	while (name.len < label.len && ascii_is_alpha(label.ptr[name.len]))
		name.len++;
	struct str rest = str_skip(label, name.len);
	if (!csemver_find_stage(name, &parts->stage) || (rest.len && rest.ptr[0] != '.'))
		return refuse_name(label, name, err);

	if (take_number(&rest, &digits) &&
	    read_number(&parts->number, digits, CSEMVER_MAX_NUMBER, "prerelease", err) < 0)
		return -1;
	bool has_fix = take_number(&rest, &digits);
	if (has_fix && read_number(&parts->fix, digits, CSEMVER_MAX_NUMBER, "fix", err) < 0)
		return -1;
	if (rest.len == 0)
		return 0;
	if (!str_starts_nocase(rest, ".ci"))
		return error_set(err, "unexpected '%.*s' after NAME[.NUMBER[.FIX]]",
		                 STR_BRIEF(rest));
	if (!has_fix && flags & (CSEMVER_STRICT | CSEMVER_BUMP_PRERELEASE))
		return error_set(err,
		                 "a CI build of a prerelease shows its number and fix, even if 0");
	return read_ci(v, str_skip(rest, 1), err);
}

int
csemver_from_semver(struct csemver *v, const struct semver *from, unsigned flags, struct error *err)
{
	struct csemver_parts parts = {.stage = CSEMVER_RELEASE};
	const struct str *number = from->number;

	*v = (struct csemver){.metadata = from->metadata};
	if (!str_is(number[SEMVER_REVISION], "0"))
		return error_set(err, "it has a fourth number");
	if (read_number(&parts.major, number[SEMVER_MAJOR], CSEMVER_MAX_MAJOR, "major", err) < 0 ||
	    read_number(&parts.minor, number[SEMVER_MINOR], CSEMVER_MAX_MINOR, "minor", err) < 0 ||
	    read_number(&parts.patch, number[SEMVER_PATCH], CSEMVER_MAX_PATCH, "patch", err) < 0)
		return -1;
	if (from->prerelease.len && read_label(v, &parts, from->prerelease, flags, err) < 0)
		return -1;
	v->ordered = csemver_ordered(&parts);
	if (v->ordered < bump(v, flags))
		return error_set(err, "it shows Patch+1, and no version is below 0.0.0");
	v->ordered -= bump(v, flags);
	return 0;
}

/* Take a number of at most max, without a leading zero, off rest. */
static inline bool
take_plain_number(struct str *rest, unsigned max, unsigned *number)
{
	size_t len = 0;
	unsigned value = 0;

	while (len < rest->len && ascii_is_digit(rest->ptr[len]))
		value = value * 10 + (unsigned)(rest->ptr[len++] - '0');
	if (len == 0 || len > strlen("99999") || value > max || (len > 1 && rest->ptr[0] == '0'))
		return false;
	*rest = str_skip(*rest, len);
	*number = value;
	return true;
}

/* Most versions are X.Y.Z[-NAME[.N[.N]]][+METADATA], which one pass can read. False for others. */
static bool
parse_plain(struct csemver *v, struct str rest)
{
	struct csemver_parts parts = {.stage = CSEMVER_RELEASE};

	if (!take_plain_number(&rest, CSEMVER_MAX_MAJOR, &parts.major) ||
	    !str_eat_char(&rest, '.') ||
	    !take_plain_number(&rest, CSEMVER_MAX_MINOR, &parts.minor) ||
	    !str_eat_char(&rest, '.') || !take_plain_number(&rest, CSEMVER_MAX_PATCH, &parts.patch))
		return false;
	if (str_eat_char(&rest, '-') &&
	    (!csemver_find_stage(semver_take_identifier(&rest), &parts.stage) ||
	     (str_eat_char(&rest, '.') &&
	      !take_plain_number(&rest, CSEMVER_MAX_NUMBER, &parts.number)) ||
	     (str_eat_char(&rest, '.') &&
	      !take_plain_number(&rest, CSEMVER_MAX_NUMBER, &parts.fix))))
		return false;
	if (rest.len && (!str_eat_char(&rest, '+') || semver_check_metadata(rest, NULL) < 0))
		return false;
	*v = (struct csemver){.ordered = csemver_ordered(&parts), .metadata = rest};
	return true;
}

int
csemver_parse(struct csemver *v, struct str text, unsigned flags, struct error *err)
{
	struct semver plain;

	if (parse_plain(v, text))
		return 0;
	if (semver_parse(&plain, text, flags & CSEMVER_STRICT ? SEMVER_STRICT : SEMVER_LOOSE, err) <
	    0)
		return -1;
	if (csemver_from_semver(v, &plain, flags, err) < 0)
		return error_prefix(err, "'%.*s' is not a CSemVer", STR_BRIEF(text));
	return 0;
}

/* ---- Writing */

/* Write a number below 100000 and return its end. Without a branch: its length is hard to predict.
 */
static inline char *
put_number(char *out, unsigned value)
{
	unsigned tens = value / 10, hundreds = value / 100, thousands = value / 1000;

	*out = (char)('0' + thousands / 10);
	out += thousands > 9;
	*out = (char)('0' + thousands % 10);
	out += thousands > 0;
	*out = (char)('0' + hundreds - thousands * 10);
	out += hundreds > 0;
	*out = (char)('0' + tens - hundreds * 10);
	out += tens > 0;
	*out = (char)('0' + value - tens * 10);
	return out + 1;
}

static char *
put_dotted(char *out, unsigned value)
{
	*out = '.';
	return put_number(out + 1, value);
}

static char *
put_two_digits(char *out, unsigned value)
{
	*out++ = (char)('0' + value / 10);
	*out++ = (char)('0' + value % 10);
	return out;
}

/* A CI build keeps its zeros, since NAME.ci would sort above NAME.1. */
static char *
put_label(char *out, const struct csemver_parts *parts, bool ci)
{
	*out++ = '-';
	out = stpcpy(out, stage_names[parts->stage]);
	if (ci || parts->number || parts->fix)
		out = put_dotted(out, parts->number);
	return ci || parts->fix ? put_dotted(out, parts->fix) : out;
}

static char *
put_short_label(char *out, const struct csemver_parts *parts)
{
	*out++ = '-';
	*out++ = stage_names[parts->stage][0];
	if (parts->number || parts->fix)
		out = put_two_digits(out, parts->number);
	if (parts->fix) {
		*out++ = '-';
		out = put_two_digits(out, parts->fix);
	}
	return out;
}

/* Add as much of text as fits to the len bytes in out, and return the length with all of it. */
static size_t
append(char *out, size_t size, size_t len, struct str text)
{
	if (len < size && text.len)
		memcpy(out + len, text.ptr, text.len < size - len ? text.len : size - len);
	return len + text.len;
}

bool
csemver_has_text(const struct csemver *v, unsigned flags)
{
	return v->ordered + bump(v, flags) <= CSEMVER_MAX_ORDERED;
}

size_t
csemver_format(char *out, size_t size, const struct csemver *v, unsigned flags)
{
	struct csemver_parts parts = csemver_parts(v->ordered + bump(v, flags));
	char head[CSEMVER_TEXT_SIZE], *end = put_number(head, parts.major);

	end = put_dotted(put_dotted(end, parts.minor), parts.patch);
	if (parts.stage != CSEMVER_RELEASE)
		end = flags & CSEMVER_SHORT ? put_short_label(end, &parts)
		                            : put_label(end, &parts, v->ci);

	size_t len = append(out, size, 0, str_between(head, end));
	if (v->ci) {
		struct str separator = flags & CSEMVER_DASHES ? STR("-") : STR(".");

		len = append(out, size, len,
		             parts.stage == CSEMVER_RELEASE ? STR("--ci") : STR(".ci"));
		len = append(out, size, len, separator);
		len = append(out, size, len, v->ci_index);
		len = append(out, size, len, separator);
		len = append(out, size, len, v->ci_name);
	}
	if (v->metadata.len && !(flags & CSEMVER_SHORT)) {
		len = append(out, size, len, STR("+"));
		len = append(out, size, len, v->metadata);
	}
	if (size)
		out[len < size ? len : size - 1] = '\0';
	return len;
}

size_t
csemver_format_quad(char out[CSEMVER_QUAD_SIZE], uint64_t quad)
{
	char *end = put_number(out, csemver_quad_part(quad, 0));

	for (int i = 1; i < 4; i++)
		end = put_dotted(end, csemver_quad_part(quad, i));
	*end = '\0';
	return (size_t)(end - out);
}

size_t
csemver_format_ordered(char out[CSEMVER_QUAD_SIZE], uint64_t ordered)
{
	char digits[CSEMVER_QUAD_SIZE] = "";
	size_t start = sizeof digits - 1;

	do
		digits[--start] = (char)('0' + ordered % 10);
	while (ordered /= 10);
	memcpy(out, digits + start, sizeof digits - start);
	return sizeof digits - 1 - start;
}

/* ---- Quads */

/* Both conventions count version, its CI builds, next version; they start one apart. */
static uint64_t
quad_offset(unsigned flags)
{
	return flags & CSEMVER_ODD_CI ? 0 : 1;
}

uint64_t
csemver_quad(const struct csemver *v, unsigned flags)
{
	return 2 * v->ordered + v->ci + quad_offset(flags);
}

int
csemver_from_quad(struct csemver *v, uint64_t quad, unsigned flags, struct error *err)
{
	uint64_t place = quad - quad_offset(flags);
	char text[CSEMVER_QUAD_SIZE];

	*v = (struct csemver){.ordered = place / 2, .ci = place % 2};
	if (place > 0 && v->ordered <= CSEMVER_MAX_ORDERED)
		return 0;
	csemver_format_quad(text, quad);
	return error_set(err, "the quad %s is %s that of any CSemVer", text,
	                 quad > 1 ? "above" : "below");
}

int
csemver_parse_quad(uint64_t *quad, struct str text, struct error *err)
{
	struct str rest = text;
	bool well_formed = true;

	*quad = 0;
	for (int i = 0; i < 4 && well_formed; i++) {
		unsigned part;

		if (i > 0 && !str_eat(&rest, ".")) {
			well_formed = str_eat(&rest, ",");
			rest = str_trim(rest);
		}
		struct str digits = str_take_digits(&rest);
		if (read_number(&part, digits, UINT16_MAX, "16-bit", err) < 0)
			return error_prefix(err, "'%.*s' is not a quad", STR_BRIEF(text));
		well_formed = well_formed && digits.len;
		*quad = *quad << 16 | part;
	}
	if (!well_formed || rest.len)
		return error_set(err, "'%.*s' is not a quad: expected four numbers, A.B.C.D",
		                 STR_BRIEF(text));
	return 0;
}

int
csemver_parse_ordered(struct csemver *v, struct str text, struct error *err)
{
	*v = (struct csemver){0};
	if (!str_to_u64(text, CSEMVER_MAX_ORDERED, &v->ordered) || v->ordered == 0)
		return error_set(err, "'%.*s' is not an ordered number, from 1 to %" PRIu64,
		                 STR_BRIEF(text), CSEMVER_MAX_ORDERED);
	return 0;
}

/* Semantic versions: parsing into views of the caller's text, and precedence. Nothing allocates. */
#ifndef VERSION_SEMVER_H
#define VERSION_SEMVER_H

#include "base/error.h"
#include "base/str.h"

enum semver_syntax {
	/* An optional v; one to four numbers; leading zeros anywhere. */
	SEMVER_LOOSE,
	/* Exactly SemVer 2.0.0. */
	SEMVER_STRICT,
	/* OpenTAP's: two or three numbers; leading zeros and empty identifiers allowed. */
	SEMVER_OPENTAP,
};

enum {
	SEMVER_MAJOR,
	SEMVER_MINOR,
	SEMVER_PATCH,
	SEMVER_REVISION,
	SEMVER_NUMBERS
};

struct semver {
	struct str number[SEMVER_NUMBERS]; /* digits of any length, without leading zeros; "0" if
	                                      missing */
	int count;                         /* how many numbers were written */
	struct str prerelease, metadata;   /* without their '-' and '+'; empty if absent */
};

/* All of text must be a version. err may be NULL. */
int semver_parse(struct semver *v, struct str text, enum semver_syntax syntax, struct error *err);

/* Precedence as -1, 0 or 1. Metadata plays no part. */
int semver_compare(const struct semver *a, const struct semver *b, bool ignore_case);

/* The same for two runs of digits without leading zeros. */
int semver_compare_numbers(struct str a, struct str b);

/* The same for two prerelease labels; an empty one, a release, is above all others. */
int semver_compare_labels(struct str a, struct str b, bool ignore_case);

/* digits without its leading zeros; "0" stays. */
static inline struct str
semver_strip_zeros(struct str digits)
{
	while (digits.len > 1 && digits.ptr[0] == '0')
		digits = str_skip(digits, 1);
	return digits;
}

/* The characters of an identifier in a label or in metadata. */
static inline bool
semver_is_identifier_char(char c)
{
	return ascii_is_alnum(c) || c == '-';
}

#endif

/* Sets of versions as npm, NuGet and OpenTAP write them. Nothing here exits. */
#ifndef VERSION_RANGE_H
#define VERSION_RANGE_H

#include "version/specifier.h"

#define RANGE_MAX_LENGTH 16384

enum range_dialect {
	RANGE_GUESS, /* npm, or NuGet for what only NuGet can read */
	RANGE_NPM,
	RANGE_NUGET,
	RANGE_OPENTAP,
};

struct range_settings {
	enum range_dialect dialect;
	bool ignore_case;        /* of labels, as NuGet always does */
	bool include_prerelease; /* npm: a prerelease needs only to lie between the bounds */
};

struct range_bound {
	struct semver version;
	unsigned relation; /* of a matching version to this one */
	bool last;         /* of its alternative */
};

/* NuGet's floating version, such as 1.2.*-rc.*. */
struct range_float {
	struct semver fixed; /* count says how many numbers; prerelease is what starts a label */
	bool has_label;      /* without which no prerelease matches */
};

/* The views in a range are of its own copy of the text. */
struct range {
	struct str text;
	struct range_settings settings; /* as they apply: the dialect is known */
	enum {
		RANGE_BOUNDS,
		RANGE_FLOAT,
		RANGE_SPECIFIER
	} form;

	/* Every bound of some alternative must hold. There are none if nothing is bounded. */
	struct range_bound *bound;
	size_t bound_count;
	struct range_float floating;
	struct specifier specifier;

	char *storage, *spare; /* the copy, then room for what bounds do not share with it */
};

/*
 * Returns 0, or -1 with nothing to free and errno set to EINVAL or ENOMEM. err
 * may be NULL.
 */
int range_parse(struct range *range, struct str text, const struct range_settings *settings,
                struct error *err);

bool range_matches(const struct range *range, const struct semver *v);

/* Say why v, whose text is given, does not match. */
void range_explain(const struct range *range, const struct semver *v, struct str text,
                   struct error *err);

/* Safe on a zeroed range. */
void range_free(struct range *range);

/*
 * For range_parse(): read range->text, and give the reason alone for a failure.
 * There is room for one bound per byte of the text and one more, and as much
 * again in spare bytes.
 */
int range_read_npm(struct range *range, struct error *err);
int range_read_nuget(struct range *range, struct error *err);

#endif

/*
 * OpenTAP version specifiers: "Any", "" for any release, or
 * [^][MAJOR[.MINOR[.PATCH]]][-LABEL][+METADATA], or [^]LABEL. Nothing allocates.
 */
#ifndef VERSION_SPECIFIER_H
#define VERSION_SPECIFIER_H

#include "version/semver.h"

struct specifier {
	bool any;
	bool compatible;    /* it starts with '^' */
	struct semver base; /* views of the text; its count, 0 to 3, says which numbers matter */
	bool ignore_case;   /* of labels; OpenTAP never does, but it may be set after parsing */
};

/* err may be NULL. */
int specifier_parse(struct specifier *spec, struct str text, struct error *err);

bool specifier_matches(const struct specifier *spec, const struct semver *v);

#endif

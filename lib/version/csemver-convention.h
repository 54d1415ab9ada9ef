/* Which implementation of CSemVer a command is to agree with. */
#ifndef VERSION_CSEMVER_CONVENTION_H
#define VERSION_CSEMVER_CONVENTION_H

#include "version/csemver.h"

/* What the user asked for; zeroed, nothing. */
struct csemver_convention {
	const char *odd; /* "release" or "ci" */
	bool ubiquity;   /* be Ubiquity.NET.Versioning.Build.Tasks 5.0.7 */
};

/*
 * Add the convention's flags to *flags; $CSEMVER_ODD counts only if nothing was
 * asked for. Fails on an unknown word or a contradiction.
 */
int csemver_convention_flags(const struct csemver_convention *asked, unsigned *flags,
                             struct error *err);

#endif

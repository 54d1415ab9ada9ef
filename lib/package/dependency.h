/* What a dependency in a finished package's manifest asks for, read as OpenTAP reads it. */
#ifndef PACKAGE_DEPENDENCY_H
#define PACKAGE_DEPENDENCY_H

#include "package/manifest.h"

/* A valid specifier: the one written, trimmed, or "Any" if that is blank or malformed. */
struct str dependency_specifier(const struct dependency *d);

bool dependency_is_malformed(const struct dependency *d);

bool dependency_accepts(const struct dependency *d, const char *version);

#endif

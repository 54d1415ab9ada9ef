#include "package/dependency.h"

#include "version/specifier.h"

bool
dependency_is_malformed(const struct dependency *d)
{
	struct specifier spec;

	return specifier_parse(&spec, str_trim(str_of(d->specifier)), NULL) < 0;
}

struct str
dependency_specifier(const struct dependency *d)
{
	struct str text = str_trim(str_of(d->specifier));

	return text.len == 0 || dependency_is_malformed(d) ? STR("Any") : text;
}

bool
dependency_accepts(const struct dependency *d, const char *version)
{
	struct specifier spec;
	struct semver v;

	return specifier_parse(&spec, dependency_specifier(d), NULL) == 0 &&
	       semver_parse(&v, str_of(version), SEMVER_OPENTAP, NULL) == 0 &&
	       specifier_matches(&spec, &v);
}

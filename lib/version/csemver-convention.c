#include "version/csemver-convention.h"

#include <stdlib.h>

int
csemver_convention_flags(const struct csemver_convention *asked, unsigned *flags, struct error *err)
{
	struct str odd = str_of(asked->odd);

	if (!asked->odd && !asked->ubiquity)
		odd = str_trim(str_of(getenv("CSEMVER_ODD")));
	if (str_is(odd, "ci"))
		*flags |= CSEMVER_ODD_CI;
	else if ((asked->odd || odd.len) && !str_is(odd, "release"))
		return error_set(err, "%s must be release or ci, not '%.*s'",
		                 asked->odd ? "--odd" : "CSEMVER_ODD", STR_BRIEF(odd));
	if (asked->ubiquity && str_is(odd, "release"))
		return error_set(err, "--ubiquity implies --odd ci, not --odd release");
	if (asked->ubiquity)
		*flags |= CSEMVER_ODD_CI | CSEMVER_BUMP_PRERELEASE;
	return 0;
}

/* A range in each dialect, a newline, and a version to try against it. */
#include "version/range.h"

#include "fuzz.h"

static void
check_match(const struct range *range, const struct semver *v, struct str text)
{
	struct range_settings wider = range->settings;
	struct range other;
	struct error why = {0};

	if (!range_matches(range, v)) {
		range_explain(range, v, text, &why);
		REQUIRE(why.msg[0] == '\'');
		return;
	}
	/* What matched a release still does with prereleases included. */
	wider.include_prerelease = true;
	REQUIRE(range_parse(&other, range->text, &wider, NULL) == 0);
	REQUIRE(v->prerelease.len || range_matches(&other, v));
	range_free(&other);
}

int
LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	bool readable[RANGE_OPENTAP + 1];
	struct str range_text, text;
	struct semver v;

	str_cut(fuzz_text(data, size), '\n', &range_text, &text);
	text = str_trim(text);
	bool has_version = semver_parse(&v, text, SEMVER_LOOSE, NULL) == 0;
	for (enum range_dialect dialect = 0; dialect < COUNT_OF(readable); dialect++) {
		struct range_settings settings = {.dialect = dialect, .ignore_case = size % 2};
		struct range range;
		struct error err;

		readable[dialect] = range_parse(&range, range_text, &settings, &err) == 0;
		if (readable[dialect] && has_version)
			check_match(&range, &v, text);
		range_free(&range);
	}
	REQUIRE(readable[RANGE_GUESS] == (readable[RANGE_NPM] || readable[RANGE_NUGET]));
	return 0;
}

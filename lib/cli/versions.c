#include "cli/versions.h"

#include <limits.h>

#include "base/file.h"
#include "base/text.h"
#include "cli/cli.h"

/* N, or N,N as sort(1) names one field. */
static unsigned long
field_number(const char *value)
{
	struct str first, last;
	uint64_t number;

	if ((str_cut(str_of(value), ',', &first, &last) && !str_eq(first, last)) ||
	    !str_to_u64(first, ULONG_MAX, &number) || number == 0)
		cli_usage_error("--key takes the number of one field, from 1, not '%s'", value);
	return (unsigned long)number;
}

static char
separator(const char *value)
{
	if (strcmp(value, "\\t") == 0)
		return '\t';
	if (strlen(value) != 1)
		cli_usage_error("--field-separator takes one ASCII character, not '%s'", value);
	return value[0];
}

bool
cli_locator_option(struct semver_locator *where, int key, const struct cli_args *args)
{
	if (key == 'e')
		where->embedded = true;
	else if (key == 'k')
		where->field = field_number(args->value);
	else if (key == 't')
		where->separator = separator(args->value);
	else
		return false;
	return true;
}

bool
cli_is_version_file(const char *word)
{
	struct str text = text_trim(str_of(word));
	struct semver v;
	struct error err;

	if (semver_parse(&v, text, SEMVER_LOOSE, &err) == 0)
		return false;
	if ((text.len == 0 || ascii_is_digit(text.ptr[0]) || semver_has_v(text)) &&
	    !file_exists(word))
		report(&cli_reporter, SEVERITY_NOTE, NULL, 0, "%s; taking it for a file", err.msg);
	return true;
}

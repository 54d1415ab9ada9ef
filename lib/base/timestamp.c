#include "base/timestamp.h"

/* Take the separator, if it is there, and a number of exactly width digits. */
static bool
take_field(struct str *rest, const char *separator, size_t width, int max, int *value)
{
	struct str after = *rest;
	uint64_t number;

	str_eat(&after, separator);
	if (after.len < width || !str_to_u64(str_head(after, width), (uint64_t)max, &number))
		return false;
	*value = (int)number;
	*rest = str_skip(after, width);
	return true;
}

static bool
take_date(struct str *rest, struct date *date)
{
	return take_field(rest, "", 4, 9999, &date->year) && date->year > 0 &&
	       take_field(rest, "-", 2, 12, &date->month) && date->month > 0 &&
	       take_field(rest, "-", 2, days_in_month(date->year, date->month), &date->day) &&
	       date->day > 0;
}

static bool
take_time(struct str *rest, struct date *date)
{
	if (!take_field(rest, "", 2, 23, &date->hour) ||
	    !take_field(rest, ":", 2, 59, &date->minute))
		return false;
	if (take_field(rest, ":", 2, 59, &date->second) &&
	    (str_eat(rest, ".") || str_eat(rest, ",")))
		return str_take_digits(rest).len > 0;
	return true;
}

/* How many seconds the zone is ahead of UTC. */
static bool
read_zone(struct str rest, int *ahead)
{
	int hours, minutes = 0;

	if (rest.len == 0 || str_is_nocase(rest, "Z"))
		return true;
	bool behind = str_eat(&rest, "-");
	if ((!behind && !str_eat(&rest, "+")) || !take_field(&rest, "", 2, 14, &hours))
		return false;
	take_field(&rest, ":", 2, 59, &minutes);
	*ahead = (behind ? -60 : 60) * (hours * 60 + minutes);
	return rest.len == 0;
}

bool
timestamp_parse(struct str text, int64_t *seconds)
{
	struct date date = {0};
	int ahead = 0;

	if (!take_date(&text, &date))
		return false;
	if (text.len) {
		if (!str_chr(STR("Tt "), text.ptr[0]))
			return false;
		text = str_skip(text, 1);
		if (!take_time(&text, &date) || !read_zone(str_trim(text), &ahead))
			return false;
	}
	*seconds = date_to_seconds(date) - ahead;
	return true;
}

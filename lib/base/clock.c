#include "base/clock.h"

#include <stdlib.h>
#include <time.h>

#include "base/str.h"

enum {
	DAY = 24 * 60 * 60
};

int
clock_now(int64_t *seconds, struct error *err)
{
	const uint64_t end_of_9999 = 253402300799;
	struct str fixed = str_trim(str_of(getenv("SOURCE_DATE_EPOCH")));
	uint64_t value;

	if (fixed.len == 0)
		*seconds = time(NULL);
	else if (str_to_u64(fixed, end_of_9999, &value))
		*seconds = (int64_t)value;
	else
		return error_set(err,
		                 "SOURCE_DATE_EPOCH is '%.*s', not a number of seconds since 1970",
		                 STR_BRIEF(fixed));
	return 0;
}

int
days_in_month(int year, int month)
{
	if (month == 2)
		return year % 4 == 0 && (year % 100 != 0 || year % 400 == 0) ? 29 : 28;
	return month == 4 || month == 6 || month == 9 || month == 11 ? 30 : 31;
}

/* Days from the start of the year 1 to the start of this one. */
static int64_t
days_before(int year)
{
	int64_t past = year - 1;

	return past * 365 + past / 4 - past / 100 + past / 400;
}

struct date
date_from_seconds(int64_t seconds)
{
	int64_t since_year_1 = seconds + days_before(1970) * DAY;
	int64_t days = since_year_1 / DAY;
	int in_day = (int)(since_year_1 % DAY);
	struct date date = {
		.year = (int)(days / 366) + 1,
		.month = 1,
		.day = 1,
		.hour = in_day / 3600,
		.minute = in_day / 60 % 60,
		.second = in_day % 60,
	};

	while (days_before(date.year + 1) <= days)
		date.year++;
	date.day += (int)(days - days_before(date.year));
	while (date.day > days_in_month(date.year, date.month))
		date.day -= days_in_month(date.year, date.month++);
	return date;
}

int64_t
date_to_seconds(struct date date)
{
	int64_t days = days_before(date.year) - days_before(1970) + date.day - 1;

	for (int month = 1; month < date.month; month++)
		days += days_in_month(date.year, month);
	return days * DAY + date.hour * 3600 + date.minute * 60 + date.second;
}

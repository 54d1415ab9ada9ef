/* Checks for the C tests. A failed one is printed, and main() returns check_status(). */
#ifndef T_CHECK_H
#define T_CHECK_H

#include <stdio.h>

#include "base/str.h"

#define CHECK(condition) check_true(condition, #condition, __FILE__, __LINE__)
#define CHECK_TEXT(view, cstring) check_text(view, cstring, __FILE__, __LINE__)

static unsigned long checks_made, checks_failed;

static inline bool
check_true(bool holds, const char *condition, const char *file, int line)
{
	checks_made++;
	if (!holds && checks_failed++ < 20)
		fprintf(stderr, "%s:%d: failed: %s\n", file, line, condition);
	return holds;
}

static inline bool
check_text(struct str got, const char *wanted, const char *file, int line)
{
	if (check_true(str_is(got, wanted), wanted, file, line))
		return true;
	if (checks_failed <= 20)
		fprintf(stderr, "%s:%d:    got: %.*s\n", file, line, STR_ARG(got));
	return false;
}

static inline int
check_status(void)
{
	return checks_made == 0 || checks_failed > 0;
}

/* A number below bound, from a sequence that is the same on every run and machine. */
static inline uint64_t
check_random(uint64_t bound)
{
	static uint64_t state = 0x9e3779b97f4a7c15;

	state ^= state << 13;
	state ^= state >> 7;
	state ^= state << 17;
	return state % bound;
}

#endif

/* Running another program, without a shell. */
#ifndef BASE_PROCESS_H
#define BASE_PROCESS_H

#include <stdbool.h>

#include "base/error.h"
#include "base/str.h"

struct process {
	char *const *argv;     /* ends in NULL; argv[0] is searched on PATH unless it has a slash */
	const char *directory; /* where it runs; NULL for here */
	char *const
		*changes; /* optional, ends in NULL: NAME=VALUE sets a variable, NAME unsets it */
	bool quiet;       /* discard its output, which otherwise goes to standard error */

	/* Optional, and unless quiet: takes its output in place of standard error. */
	void (*on_line)(void *context, struct str line);
	void *context;
};

/*
 * Run it with empty input, and wait: our own standard input and output belong to
 * the pipeline. Returns its exit status, or 128 plus the signal that ended it, or
 * -1 if it could not be started. A signal that interrupt.h has put off is passed on to
 * it. Call this while no other thread runs.
 */
int process_run(const struct process *process, struct error *err);

#endif

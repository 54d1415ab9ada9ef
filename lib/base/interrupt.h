/* Putting off the signals that end a command, for work that must be undone before it ends. */
#ifndef BASE_INTERRUPT_H
#define BASE_INTERRUPT_H

#include <signal.h>

#include "base/error.h"

#define INTERRUPT_SIGNALS SIGHUP, SIGINT, SIGQUIT, SIGPIPE, SIGTERM, SIGXFSZ

/* From now on such a signal is only noted. It makes a system call that waits fail with EINTR. */
void interrupt_defer(void);

/* The signal that was noted, or 0. Any thread may call this and the next. */
int interrupt_pending(void);

/* Fail if a signal was noted. */
int interrupt_check(struct error *err);

/* Let signals act as they did before, the noted one first. */
void interrupt_resume(void);

#endif

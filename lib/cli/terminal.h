/* What a command shows only to a person at a terminal. */
#ifndef CLI_TERMINAL_H
#define CLI_TERMINAL_H

#include <stdbool.h>

#include "base/progress.h"

/* Whether fd is a capable terminal and NO_COLOR is not set. */
bool terminal_has_colour(int fd);

/* A bar on standard error, if that is a terminal and the work lasts long enough to need one. */
progress_fn terminal_progress;

#endif

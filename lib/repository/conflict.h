/* Saying why a request cannot be met. */
#ifndef REPOSITORY_CONFLICT_H
#define REPOSITORY_CONFLICT_H

#include "repository/resolve.h"

/*
 * Report, a line at a time, the requirements of a conflict from resolve(), from
 * the demands down, and then where they lead nowhere. Long lists are abridged.
 */
void conflict_report(struct pool *pool, const struct causes *conflict,
                     const struct reporter *reporter);

#endif

/* Repositories as the user names them: a directory, an index file or a URL. */
#ifndef REPOSITORY_REPOSITORY_H
#define REPOSITORY_REPOSITORY_H

#include "repository/catalog.h"

/*
 * Add a repository's records to c. platform is what a server is asked for; other
 * repositories add all that they have. An unreadable archive is passed over with
 * a warning. After a failure c may hold some of the records.
 */
int repository_add(struct catalog *c, const char *repository, struct platform platform,
                   const struct reporter *reporter, struct error *err);

#endif

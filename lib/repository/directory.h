/* A directory as a repository: every package archive in and below it, whatever its name says. */
#ifndef REPOSITORY_DIRECTORY_H
#define REPOSITORY_DIRECTORY_H

#include "repository/catalog.h"

/*
 * Add the packages to c, with their sizes and SHA-256 if with_hashes. Each location
 * starts as path_join(directory, "") does. Links are followed, but never in a circle.
 * What cannot be read below the directory is passed over with a warning.
 */
int directory_scan(struct catalog *c, const char *directory, bool with_hashes,
                   const struct reporter *reporter, struct error *err);

/* Add the packages of one archive, or on failure none. */
int directory_scan_file(struct catalog *c, const char *path, struct error *err);

#endif

/* index.tsv, which lists a repository so that no archive need be opened; see verpack-index(5). */
#ifndef REPOSITORY_INDEX_H
#define REPOSITORY_INDEX_H

#include "repository/catalog.h"

#define INDEX_FILE_NAME "index.tsv"
#define INDEX_MAX_SIZE ((size_t)256 << 20)

/* Whether these bytes start as an index of any version does. */
bool index_is_recognised(struct str raw);

/*
 * Add the records of an index, given its bytes, to c. origin is its path or URL:
 * locations are taken relative to that, and percent-encoded if it is a URL.
 * After a failure c may hold some of the records.
 */
int index_parse(struct catalog *c, struct str raw, const char *origin, struct error *err);

/* The same for a local file. */
int index_read(struct catalog *c, const char *path, struct error *err);

/* Append an index of records with sizes and hashes, less the first bytes of each location. */
void index_format(struct buf *out, const struct records *records, size_t base_length);

/* Append the index of the packages in and below a directory. */
int index_make(struct buf *out, const char *directory, const struct reporter *reporter,
               struct error *err);

#endif

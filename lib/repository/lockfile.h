/* The answer to a request as an image that asks for just that answer. */
#ifndef REPOSITORY_LOCKFILE_H
#define REPOSITORY_LOCKFILE_H

#include "repository/request.h"

/*
 * Append r->result as JSON, which is also YAML and which OpenTAP reads too. A
 * package that the image could not find again is reported as a warning.
 */
void lockfile_format(struct buf *out, const struct request *r);

#endif

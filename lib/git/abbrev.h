/* Short ids as git itself prints them. libgit2's do not grow with the repository. */
#ifndef GIT_ABBREV_H
#define GIT_ABBREV_H

#include "git/object.h"

#define ABBREV_MIN_LENGTH 4

/* `git rev-parse --short=LENGTH`, or with a length of 0, `git rev-parse --short`. */
struct object_name abbrev_name(const struct gitrepo *repo, const git_oid *id, size_t length);

#endif

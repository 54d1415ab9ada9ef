/*
 * Whether what a shallow or abridged history shows is what the whole one would. A
 * missing commit may descend from any commit that is neither its descendant nor newer
 * than it can be. In a whole history, nothing is in doubt.
 */
#ifndef GIT_SHALLOW_H
#define GIT_SHALLOW_H

#include "git/history.h"

/* Whether any ancestor of c is missing. */
bool shallow_is_cut(const struct history *h, commit_no c);

/* Whether c may be an ancestor of `of` by way of a missing commit. */
bool shallow_may_hide(const struct history *h, commit_no c, commit_no of);

/* Whether the commits in base..tip are all present, and none may be a hidden ancestor of `of`. */
bool shallow_shows_range(const struct history *h, commit_no base, commit_no tip, commit_no of);

#endif

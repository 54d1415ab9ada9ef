/* The names in a repository: HEAD, branches, tags and revision expressions. */
#ifndef GIT_REFS_H
#define GIT_REFS_H

#include "base/arena.h"
#include "base/strmap.h"
#include "git/object.h"

struct ref {
	const char *path;       /* refs/remotes/origin/x */
	const char *name;       /* origin/x */
	const char *short_name; /* x: no other remote's name is dropped */
	const char *alias_of;   /* the path that a symbolic ref names, or NULL */
	git_oid commit;         /* with annotated tags peeled */
	bool annotated, loose;
	const struct ref *next_here; /* the next in its list with the same commit */
};

struct ref_list {
	struct ref *item;
	size_t len, cap;
	struct strmap by_commit;
};

struct head {
	bool has_commit, detached;
	git_oid commit;
	const char *branch; /* its name, or NULL */
};

struct refs {
	struct head head;
	struct ref_list branches; /* local and remote; as OpenTAP has them, loose before packed */
	struct ref_list tags;
	struct arena arena;
};

/* The branch's name is allocated in arena. */
int refs_read_head(struct head *head, const struct gitrepo *repo, struct arena *arena,
                   struct error *err);

/*
 * Fill zeroed refs, which are to be freed even after a failure. If checked_out is
 * given and is no tag's path, all is as if that branch were checked out at HEAD's commit.
 */
int refs_read(struct refs *refs, const struct gitrepo *repo, const char *checked_out,
              struct error *err);

/* The first in a list that points to a commit, or NULL. */
const struct ref *refs_at(const struct ref_list *list, const git_oid *commit);

/* The one with this path, or NULL. */
const struct ref *refs_find(const struct ref_list *list, const char *path);

/* name without a leading "origin/". */
const char *refs_short_name(const char *name);

/* The commit that an expression such as v1.0 or HEAD~2 names. */
int refs_resolve(const struct gitrepo *repo, const char *revision, git_oid *commit,
                 struct error *err);

void refs_free(struct refs *refs);

#endif

/*
 * Temporary files and directories that do not outlive the command, even when it
 * is interrupted. Create and release them on the main thread only.
 */
#ifndef BASE_TEMP_H
#define BASE_TEMP_H

#include <sys/types.h>

#include "base/error.h"

/*
 * Create a hidden file in dir (NULL: $TMPDIR or /tmp) with mode less the umask.
 * Returns a descriptor open for reading and writing, and the name in *path, which
 * is valid until released.
 */
int temp_file(const char *dir, mode_t mode, const char **path, struct error *err);

/* The same for a private directory; returns 0. */
int temp_directory(const char *dir, const char **path, struct error *err);

/* A descriptor for a scratch file that has no name to release. Any thread may call this. */
int temp_nameless(struct error *err);

/*
 * Treat a file that is about to be created as temporary, and return the name to
 * release. Files in a temporary directory need this to be removed on a signal.
 */
const char *temp_track(const char *path);

/* Release a name from above, removing it and all below it. NULL is allowed. */
void temp_remove(const char *path);

/* Release a name from above and leave the file system alone, as after a rename. */
void temp_forget(const char *path);

/* Remove all that has not been released, newest first. Safe in a signal handler. */
void temp_remove_all(void);

#endif

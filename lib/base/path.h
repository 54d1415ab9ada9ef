/* File names as text: no symbolic link is resolved. Results that are not const are to be freed. */
#ifndef BASE_PATH_H
#define BASE_PATH_H

#include "base/error.h"

/* name inside dir. An absolute name, or a dir that is NULL, "" or ".", gives name itself. */
NEVER_NULL char *path_join(const char *dir, const char *name);

/* What follows the last slash. */
const char *path_basename(const char *path);

/* What precedes the last slash: "." if there is none, "/" if it is the first character. */
NEVER_NULL char *path_dirname(const char *path);

/* path from the root, without empty, "." or ".." parts; NULL on failure. */
char *path_absolute(const char *path, struct error *err);

#endif

/* The names in an installation that belong to no package; see verpack-installation(5). */
#ifndef INSTALL_LAYOUT_H
#define INSTALL_LAYOUT_H

#include <stdbool.h>

#define LAYOUT_LOCK ".lock"
#define LAYOUT_MACOS_LOCK ".install-lock"
#define LAYOUT_WORKSPACE ".verpack-transaction"
#define LAYOUT_SAVED ".verpack-saved"
#define LAYOUT_TEXT_COUNTER "Packages/.changeId"
#define LAYOUT_MAPPED_COUNTER ".package_definitions_change_ID"
#define LAYOUT_IGNORE ".OpenTapIgnore"

/* These take paths as destination_clean() gives them, and ignore case. */

/* Whether no package may write or remove path. */
bool layout_is_reserved(const char *path);

/* Whether a file there would count as an installed package, unless its folder is ignored. */
bool layout_is_manifest(const char *path);

#endif

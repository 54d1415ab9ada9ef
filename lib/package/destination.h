/* Where in an installation a file may go. Packing and installing apply the same rule. */
#ifndef PACKAGE_DESTINATION_H
#define PACKAGE_DESTINATION_H

#include "base/arena.h"
#include "base/error.h"
#include "base/strmap.h"

/*
 * path as a plain relative name in arena: '/' for '\', and no empty, "." or ".."
 * parts. NULL if it is absolute on any system, leaves the installation, names no
 * file or holds a control character. Symbolic links are the installer's concern.
 */
const char *destination_clean(struct arena *arena, const char *path, struct error *err);

/* Where the manifest of the package with this name goes. */
const char *destination_of_manifest(struct arena *arena, const char *name);

/* Whether a file at a clean path would count as an installed package, unless it is ignored. */
bool destination_is_manifest(const char *path);

/* If path is an IGNORE_MARKER, add its folder to ignored, which then points into path. */
void destination_note_marker(struct strmap *ignored, const char *path);

/* The entry of the outermost folder in ignored that path lies below, or NULL. Keys end in '/'. */
const size_t *destination_find_ignored(const struct strmap *ignored, const char *path);

/*
 * The name of the archive entry that is unpacked to path. Readers decode %HH, so a
 * percent sign that could start one is encoded. Without any, this is path itself.
 */
const char *destination_in_archive(struct arena *arena, const char *path);

#endif

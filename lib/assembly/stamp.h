/* Giving a compiled assembly another version, as SetAssemblyInfo asks. */
#ifndef ASSEMBLY_STAMP_H
#define ASSEMBLY_STAMP_H

#include "base/buf.h"
#include "base/error.h"

/*
 * Append to out a copy of image that has the version, say 1.2.3-beta+abc, as its
 * identity (1.2.3.0), its file version (1.2.3) and its informational version (all
 * of it), and in its Win32 version resource if it has one. Code, resources and the
 * link to the PDB are kept. The result depends on nothing but image and version.
 *
 * A signature that this voids is removed, with a warning; an image that has the
 * version already is copied as it is. name is the file's, for messages.
 *
 * Fails, leaving out as it was, if a number is above 65535, or if image is no
 * assembly, is damaged, or cannot be rewritten safely.
 */
int assembly_stamp(struct str image, const char *name, const char *version, struct buf *out,
                   const struct reporter *reporter, struct error *err);

#endif

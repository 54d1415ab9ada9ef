/* The Win32 version resource: what Windows shows as a file's properties. */
#ifndef ASSEMBLY_VERSIONINFO_H
#define ASSEMBLY_VERSIONINFO_H

#include "assembly/assembly.h"

/* A version in each of the forms that an assembly holds it in. The strings are ASCII. */
struct version_forms {
	struct assembly_version numbers;
	bool has_revision; /* the fourth number was given */
	struct str file, product;
};

/* Append, in UTF-8, the first string with a key such as "FileVersion", if there is one. */
void versioninfo_string(struct str resource, const char *key, struct buf *out);

/*
 * Fill an empty buffer with the resource as it is with another file and product
 * version, in its numbers and in every table of strings. out stays empty if the
 * resource already says so.
 */
int versioninfo_rewrite(struct str resource, const struct version_forms *version, struct buf *out,
                        struct error *err);

#endif

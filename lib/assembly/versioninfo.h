/* The Win32 version resource: what Windows shows as a file's properties. */
#ifndef ASSEMBLY_VERSIONINFO_H
#define ASSEMBLY_VERSIONINFO_H

#include "assembly/assembly.h"

/* There is one for each language, and rarely more than one language. */
#define VERSIONINFO_MAX_COUNT 256

struct versioninfo_list {
	struct versioninfo {
		uint32_t pointer; /* the address at which its address and size are stored */
		struct str bytes;
	} item[VERSIONINFO_MAX_COUNT];
	size_t len;
};

/* A version in each of the forms that an assembly holds it in. The strings are ASCII. */
struct version_forms {
	struct assembly_version numbers;
	bool has_revision; /* the fourth number was given */
	struct str file, product;
};

/* A file may have none. */
int versioninfo_find(const struct pe *pe, struct versioninfo_list *list, struct error *err);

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

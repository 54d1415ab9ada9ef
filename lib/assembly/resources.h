/* Finding the version resources among the Win32 resources of a PE file. */
#ifndef ASSEMBLY_RESOURCES_H
#define ASSEMBLY_RESOURCES_H

#include "assembly/pe.h"

/* There is one for each language, and rarely more than one language. */
#define VERSIONINFO_MAX_COUNT 256

struct versioninfo_list {
	struct versioninfo {
		uint32_t pointer; /* the address at which its address and size are stored */
		struct str bytes;
	} item[VERSIONINFO_MAX_COUNT];
	size_t len;
};

/* A file may have none. */
int resources_find_versions(const struct pe *pe, struct versioninfo_list *list, struct error *err);

#endif

/*
 * Changing a PE file without changing the address of anything else in it, so that
 * code, native code included, and data need no relocation.
 *
 * Each call may move the bytes of file, and so ends the life of any view of them.
 * After a failure file is fit only to be freed.
 */
#ifndef ASSEMBLY_PE_EDIT_H
#define ASSEMBLY_PE_EDIT_H

#include "base/buf.h"
#include "base/error.h"

struct pe_signatures {
	bool strong_name, authenticode;
};

/*
 * Drop the Authenticode certificates and blank the strong name signature, which
 * leaves the assembly delay-signed. Says which of them it had.
 */
int pe_remove_signatures(struct buf *file, struct pe_signatures *had, struct error *err);

/*
 * Give new contents to the range whose address and size are stored at the address
 * `pointer`. They go where the old ones were if they fit, padded with zeros; else
 * at the end of that section if the next leaves room; else into a section added for
 * the purpose. The old contents are zeroed, and so cost nothing in an archive.
 */
int pe_replace(struct buf *file, uint32_t pointer, struct str contents, struct error *err);

/* Bring the checksum up to date, if the file has one. */
int pe_update_checksum(struct buf *file, struct error *err);

#endif

#include "base/pages.h"

#include <stdint.h>
#include <sys/mman.h>
#include <unistd.h>

void *
pages_prefer_huge(void *block, size_t size)
{
#ifdef MADV_HUGEPAGE
	if (size >= 4 << 20) {
		/* From the start of the page, or the mapping splits and realloc() copies. */
		size_t before = (uintptr_t)block % (size_t)sysconf(_SC_PAGESIZE);

		madvise((char *)block - before, before + size, MADV_HUGEPAGE);
	}
#else
	(void)size;
#endif
	return block;
}

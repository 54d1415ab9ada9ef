/* Advice to the system about very large blocks of memory. */
#ifndef BASE_PAGES_H
#define BASE_PAGES_H

#include <stddef.h>

/*
 * Say that most of a block is about to be written. Where the system has huge
 * pages, a large block then costs one fault in place of hundreds. Returns block.
 */
void *pages_prefer_huge(void *block, size_t size);

#endif

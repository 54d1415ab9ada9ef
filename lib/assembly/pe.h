/*
 * The headers of a PE32 or PE32+ file that holds .NET code. Everything is a view
 * of the caller's bytes, and nothing allocates.
 *
 * An address is an RVA: a place in the image as it is loaded. An offset is a
 * place in the file.
 */
#ifndef ASSEMBLY_PE_H
#define ASSEMBLY_PE_H

#include "base/error.h"
#include "base/str.h"

/* Where fields lie: from the PE signature, in a section's header, and in the CLI header. */
enum {
	PE_SECTION_COUNT = 6,
	PE_SYMBOL_TABLE = 12,
	PE_OPTIONAL_SIZE = 20,
	PE_OPTIONAL_HEADER = 24,
	PE_CODE_SIZE = 28,
	PE_DATA_SIZE = 32,
	PE_SECTION_ALIGNMENT = 56,
	PE_FILE_ALIGNMENT = 60,
	PE_IMAGE_SIZE = 80,
	PE_HEADERS_SIZE = 84,
	PE_CHECKSUM = 88,

	SECTION_SIZE = 8,
	SECTION_ADDRESS = 12,
	SECTION_STORED = 16,
	SECTION_OFFSET = 20,
	SECTION_FLAGS = 36,
	SECTION_HEADER_SIZE = 40,

	CLR_METADATA = 8,
	CLR_RESOURCES = 24,
	CLR_STRONG_NAME = 32,
	CLR_HEADER_SIZE = 72,
};

enum pe_directory {
	PE_RESOURCES = 2,
	PE_CERTIFICATES = 4, /* alone of them all, it gives an offset for its address */
	PE_DEBUG = 6,
	PE_CLR = 14,
	PE_DIRECTORIES
};

#define PE_MAX_SECTIONS 96

/* The file gives these as two 32-bit numbers in this order. */
struct pe_range {
	uint32_t address, size;
};

struct pe_section {
	size_t header;           /* its offset */
	uint32_t address, size;  /* as loaded */
	uint32_t offset, stored; /* in the file */
};

struct pe {
	struct str file;
	bool managed;                         /* it claims to hold .NET code */
	size_t header, directories, sections; /* the offsets of the signature and of two tables */
	unsigned section_count;
	struct str clr; /* the CLI header */
};

/* Every section must lie within file. Only pe->managed has a meaning after a failure. */
int pe_open(struct pe *pe, struct str file, struct error *err);

/* A 32-bit field, given its place from the PE signature. */
uint32_t pe_field(const struct pe *pe, size_t field);

struct pe_range pe_range_at(const char *bytes);
struct pe_range pe_directory(const struct pe *pe, enum pe_directory which);
struct pe_section pe_section(const struct pe *pe, unsigned index);

/* The index of the section whose stored bytes include an address, or -1. */
int pe_find_section(const struct pe *pe, uint32_t address);

/* The bytes from an address to the end of its section; none if the file holds none there. */
struct str pe_bytes_from(const struct pe *pe, uint32_t address);

/* The bytes of a range, if one section holds them all. */
bool pe_bytes(const struct pe *pe, struct pe_range range, struct str *bytes);

#endif

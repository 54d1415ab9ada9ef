/* A catalog's records in the order in which people read them. */
#ifndef REPOSITORY_LISTING_H
#define REPOSITORY_LISTING_H

#include "repository/catalog.h"
#include "version/specifier.h"

/* Zeroed, it takes every record. */
struct listing_filter {
	const char *name;
	const struct specifier *specifier;
	struct platform platform;
};

/* Append the records that pass: by name in byte order, then lowest version first. */
void listing_select(struct records *out, const struct catalog *c,
                    const struct listing_filter *filter);

#endif

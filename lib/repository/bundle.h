/* Writing a .TapPackages: a zip file of packages, with no index. */
#ifndef REPOSITORY_BUNDLE_H
#define REPOSITORY_BUNDLE_H

#include "repository/fetch.h"

/*
 * Fetch and check each package, and store it under the name that OpenTAP gives a
 * download. One that is given twice is stored once; two that differ and would have
 * one name are an error. path, or standard output for "-", is not touched until all
 * have been fetched, and a file ends up whole or as it was.
 */
int bundle_write(const struct records *packages, struct fetcher *fetcher, const char *path,
                 struct error *err);

#endif

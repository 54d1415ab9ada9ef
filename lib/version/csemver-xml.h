/* BuildVersion.xml, which holds the version that a repository's builds are based on. */
#ifndef VERSION_CSEMVER_XML_H
#define VERSION_CSEMVER_XML_H

#include "version/msbuild.h"

#define CSEMVER_XML_MAX_SIZE ((size_t)1 << 20)

/*
 * Set the properties in the file that BuildVersionXml names, or else in
 * ./BuildVersion.xml. No file is read if m already has all three numbers. Faults
 * are reported through m; the result is -1 if a file could not be used.
 */
int csemver_xml_read(struct msbuild *m);

#endif

/* Writing the manifest of a finished package, laid out as OpenTAP does it. */
#ifndef PACKAGE_EMIT_H
#define PACKAGE_EMIT_H

#include "base/buf.h"
#include "package/manifest.h"

/*
 * Append m as an XML document. Of a file's other children in the definition, only
 * those are written that pass into a manifest: see DIRECTIVE_MARK.
 */
void emit_manifest(struct buf *out, const struct manifest *m);

#endif

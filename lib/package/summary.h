/* A manifest as named values, for showing to a person or a script. */
#ifndef PACKAGE_SUMMARY_H
#define PACKAGE_SUMMARY_H

#include "package/manifest.h"

enum {
	SUMMARY_FIELDS = 28
};

struct summary {
	struct summary_field {
		const char *name; /* an identifier */
		const char *text; /* NULL or empty if the manifest does not say */
	} field[SUMMARY_FIELDS];
};

/* The names and their order are the same for every package. The text lives as long as m. */
struct summary summary_of(struct manifest *m, const char *location);

/* text on one line: trimmed, and with one blank for each run of them. It lives in arena. */
const char *summary_line(struct arena *arena, const char *text);

#endif

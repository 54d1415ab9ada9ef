#include <unistd.h>

#include "base/file.h"
#include "base/text.h"
#include "package/archive.h"
#include "repository/fetch.h"

static int
read_installed(const char *path, struct manifest *m, struct buf *raw, struct error *err)
{
	if (file_read(path, TEXT_MAX_SIZE, raw, err) < 0)
		return -1;
	return manifest_parse(m, buf_str(raw), path, err);
}

static int
read_archive(const char *location, struct manifest *m, struct buf *raw, struct error *err)
{
	struct archive archive;

	if (archive_open(&archive, location, err) < 0)
		return -1;
	int rc = archive_read_manifest(&archive, m, raw, err);
	archive_close(&archive);
	return rc;
}

int
fetch_manifest(struct fetcher *f, const struct record *r, struct manifest *m, struct buf *raw,
               struct error *err)
{
	struct record local;

	*m = (struct manifest){0};
	raw->len = 0;
	if (record_is_installed(r))
		return read_installed(r->location, m, raw, err);
	if (fetch_package(f, r, &local, err) < 0)
		return -1;
	int rc = read_archive(local.location, m, raw, err);
	/* Copies of a whole repository would otherwise pile up until the fetcher is freed. */
	if (strcmp(local.location, r->location) != 0)
		unlink(local.location);
	return rc;
}

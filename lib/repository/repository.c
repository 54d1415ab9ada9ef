#include "repository/repository.h"

#include "base/escape.h"
#include "base/file.h"
#include "base/mem.h"
#include "package/archive.h"
#include "repository/directory.h"
#include "repository/index.h"
#include "repository/remote.h"

static int
add_local(struct catalog *c, const char *path, const struct reporter *reporter, struct error *err)
{
	if (file_is_directory(path))
		return directory_scan(c, path, false, reporter, err);
	if (!file_exists(path))
		return error_set(
			err,
			"there is no repository '%s'; name a directory, an " INDEX_FILE_NAME
			" or a URL that starts with http:// or https://",
			path);
	return archive_is_named(path) ? directory_scan_file(c, path, err)
	                              : index_read(c, path, err);
}

int
repository_add(struct catalog *c, const char *repository, struct platform platform,
               const struct reporter *reporter, struct error *err)
{
	struct str rest = str_of(repository);
	struct buf path = {0};

	c->repository++;
	if (record_is_url(repository))
		return remote_add(c, repository, platform, reporter, err);
	if (!str_starts_nocase(rest, "file://"))
		return add_local(c, repository, reporter, err);
	rest = str_skip(rest, strlen("file://"));
	if (str_starts_nocase(rest, "localhost/"))
		rest = str_skip(rest, strlen("localhost"));
	unescape_url(&path, rest);
	int rc = add_local(c, buf_cstr(&path), reporter, err);
	buf_free(&path);
	return rc;
}

#include "base/path.h"

#include <unistd.h>

#include "base/buf.h"
#include "base/mem.h"

char *
path_join(const char *dir, const char *name)
{
	struct buf path = {0};

	if (name[0] == '/' || !dir || !dir[0] || strcmp(dir, ".") == 0)
		return xstrdup(name);
	buf_reserve(&path, strlen(dir) + 1 + strlen(name));
	buf_add_cstr(&path, dir);
	if (path.data[path.len - 1] != '/')
		buf_add_char(&path, '/');
	buf_add_cstr(&path, name);
	return buf_release(&path);
}

const char *
path_basename(const char *path)
{
	const char *slash = strrchr(path, '/');

	return slash ? slash + 1 : path;
}

char *
path_dirname(const char *path)
{
	const char *slash = strrchr(path, '/');

	if (!slash)
		return xstrdup(".");
	return str_dup(str_between(path, slash == path ? slash + 1 : slash));
}

static void
add_parts(struct buf *out, const char *path)
{
	struct str rest = str_of(path), part;

	while (str_next_field(&rest, '/', &part)) {
		if (str_is(part, "..")) {
			while (out->len && out->data[--out->len] != '/')
				continue;
		} else if (part.len && !str_is(part, ".")) {
			buf_add_char(out, '/');
			buf_add_str(out, part);
		}
	}
}

char *
path_absolute(const char *path, struct error *err)
{
	struct buf out = {0};

	if (path[0] != '/') {
		char *cwd = getcwd(NULL, 0);

		if (!cwd) {
			error_format_errno(err, "cannot find the current directory");
			return NULL;
		}
		add_parts(&out, cwd);
		free(cwd);
	}
	add_parts(&out, path);
	if (out.len == 0)
		buf_add_char(&out, '/');
	return buf_release(&out);
}

#include "package/installed.h"

#include <sys/stat.h>

#include "base/file.h"
#include "base/mem.h"
#include "base/path.h"
#include "base/strmap.h"
#include "base/text.h"

struct search {
	struct installed *list;
	const char *root;
	bool system_wide;
	struct strmap names;   /* of the packages found */
	struct strmap visited; /* directories, by device and inode, so that links cannot loop */
	struct arena arena;    /* for the keys of visited */
	const struct reporter *reporter;
};

static const char *
variable_or(const char *name, const char *otherwise)
{
	const char *value = getenv(name);

	return value && value[0] ? value : otherwise;
}

const char *
installed_default_root(void)
{
	return variable_or("TAP_PATH", ".");
}

const char *
installed_system_root(void)
{
	return variable_or("TAPPKG_SYSTEM_DIR", "/usr/share/Keysight/Test Automation");
}

static void
add_package(struct search *s, const char *relative)
{
	struct installed_package package = {.root = s->root, .system_wide = s->system_wide};
	char *path = path_join(s->root, relative);
	struct buf raw = {0};
	struct error err;

	if (file_read(path, TEXT_MAX_SIZE, &raw, &err) < 0 ||
	    manifest_parse(&package.manifest, buf_str(&raw), path, &err) < 0) {
		error_prepend(&err, "not counted as installed");
		report_error(s->reporter, SEVERITY_WARNING, &err);
	} else if (strmap_add(&s->names, str_of(package.manifest.name))) {
		package.manifest_path = arena_dup(&package.manifest.arena, str_of(relative));
		ARRAY_PUSH(s->list, package);
	} else {
		manifest_free(&package.manifest);
	}
	buf_free(&raw);
	free(path);
}

/* The names in a folder of the installation: none if it is no folder, was seen, or is to be
 * ignored. */
static int
list_folder(struct search *s, const char *relative, struct strlist *names, struct error *err)
{
	char *path = path_join(s->root, relative);
	struct stat st;
	int rc = 0;

	if (stat(path, &st) == 0 && S_ISDIR(st.st_mode) &&
	    strmap_add(&s->visited, str_of(arena_printf(&s->arena, "%jx:%jx", (uintmax_t)st.st_dev,
	                                                (uintmax_t)st.st_ino))))
		rc = dir_list(path, names, err);
	for (size_t i = 0; i < names->len; i++)
		if (str_is_nocase(str_of(names->item[i]), ".OpenTapIgnore"))
			strlist_free(names);
	free(path);
	return rc;
}

/* Breadth first from top, taking every file that is_manifest() accepts. */
static int
search_tree(struct search *s, const char *top, bool (*is_manifest)(struct str name),
            struct error *err)
{
	struct strlist queue = {0};
	int rc = 0;

	strlist_add(&queue, str_of(top));
	for (size_t next = 0; rc == 0 && next < queue.len; next++) {
		struct strlist names = {0};

		rc = list_folder(s, queue.item[next], &names, err);
		for (size_t i = 0; i < names.len; i++) {
			strlist_adopt(&queue, path_join(queue.item[next], names.item[i]));
			if (is_manifest(str_of(names.item[i])))
				add_package(s, queue.item[queue.len - 1]);
		}
		strlist_free(&names);
	}
	strlist_free(&queue);
	return rc;
}

static bool
is_current_manifest(struct str name)
{
	return str_is_nocase(name, "package.xml");
}

static bool
is_old_manifest(struct str name)
{
	return str_ends_nocase(name, ".package.xml");
}

static int
search_root(struct search *s, const char *root, bool system_wide, struct error *err)
{
	s->root = root;
	s->system_wide = system_wide;
	if (search_tree(s, "Packages", is_current_manifest, err) < 0)
		return -1;
	return search_tree(s, "Package Definitions", is_old_manifest, err);
}

int
installed_read(struct installed *list, const char *root, const struct reporter *reporter,
               struct error *err)
{
	struct search s = {.list = list, .reporter = reporter};

	*list = (struct installed){.root = xstrdup(root)};
	int rc = search_root(&s, list->root, false, err);
	if (rc == 0)
		rc = search_root(&s, installed_system_root(), true, err);
	strmap_free(&s.names);
	strmap_free(&s.visited);
	arena_free(&s.arena);
	return rc;
}

void
installed_free(struct installed *list)
{
	for (size_t i = 0; i < list->len; i++)
		manifest_free(&list->item[i].manifest);
	free(list->item);
	free(list->root);
	*list = (struct installed){0};
}

const struct installed_package *
installed_find(const struct installed *list, const char *name)
{
	for (size_t i = 0; i < list->len; i++)
		if (strcmp(list->item[i].manifest.name, name) == 0)
			return &list->item[i];
	return NULL;
}

/* path with each %NAME% that the environment defines replaced, and '/' for '\'. */
static char *
expand_path(const char *path)
{
	struct buf out = {0};

	for (const char *c = path; *c; c++) {
		const char *end = *c == '%' ? strchr(c + 1, '%') : NULL;
		char *name = end ? str_dup(str_between(c + 1, end)) : NULL;
		const char *value = name ? getenv(name) : NULL;

		if (value) {
			buf_add_cstr(&out, value);
			c = end;
		} else {
			buf_add_char(&out, (char)(*c == '\\' ? '/' : *c));
		}
		free(name);
	}
	return buf_release(&out);
}

const char *
installed_missing_file(const struct installed_package *package)
{
	const struct strings *required = &package->manifest.required_files;

	for (size_t i = 0; i < required->len; i++) {
		char *expanded = expand_path(required->item[i]);
		char *path = path_join(package->root, expanded);
		bool exists = file_exists(path);

		free(path);
		free(expanded);
		if (!exists)
			return required->item[i];
	}
	return NULL;
}

struct platform
installed_platform(const struct installed *list)
{
	const struct installed_package *engine = installed_find(list, "OpenTAP");
	const char *architecture =
		engine ? platform_architecture_named(str_of(engine->manifest.architecture)) : NULL;
	struct platform platform = platform_host();

	if (architecture && strcmp(architecture, "AnyCPU") != 0)
		platform.architecture = architecture;
	return platform;
}

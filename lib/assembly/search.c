#include "assembly/search.h"

#include <dirent.h>
#include <sys/stat.h>

#include "base/file.h"
#include "base/mem.h"
#include "base/path.h"

#define IGNORE_MARKER ".OpenTapIgnore"

bool
search_wants(const char *path)
{
	struct str name = str_of(path_basename(path));

	return (str_ends_nocase(name, ".dll") || str_ends_nocase(name, ".exe")) &&
	       !str_find(name, ".vshost.") && !str_find(name, ".resources.dll");
}

static struct str
stem_of(const char *path)
{
	struct str name = str_of(path_basename(path));

	return str_head(name, name.len - strlen(".dll"));
}

static const char *
join(struct search *s, const char *dir, struct str name)
{
	char *copy = str_dup(name), *path = name.len ? path_join(dir, copy) : xstrdup(dir);
	const char *result = arena_dup(&s->arena, str_of(path));

	free(path);
	free(copy);
	return result;
}

/* The object that a map has for a key; a zeroed one if the key is new. */
static void *
object_for(struct search *s, struct strmap *map, struct str key, size_t size)
{
	size_t at = *strmap_put(map, key, s->objects.len);

	if (at == s->objects.len)
		ARRAY_PUSH(&s->objects, arena_alloc(&s->arena, 1, size));
	return s->objects.item[at];
}

static struct found_assembly *
assembly_at(struct search *s, const char *path)
{
	const char *key = arena_dup(&s->arena, str_of(path));
	struct found_assembly *found = object_for(s, &s->by_path, str_of(key), sizeof *found);

	found->path = key;
	return found;
}

/* Each stem has a list of candidates, with an empty one for its head. location must last. */
static void
offer(struct search *s, const char *path, const char *location, const void *owner)
{
	struct candidate *added = arena_alloc(&s->arena, 1, sizeof *added);

	s->by_stem.nocase = true;
	struct candidate *head = object_for(s, &s->by_stem, stem_of(location), sizeof *head);
	*added = (struct candidate){location, owner, .assembly = assembly_at(s, path)};
	(head->last ? head->last : head)->next = added;
	head->last = added;
}

/* What a folder holds that matters here, in byte order. One that cannot be read holds nothing. */
struct listing {
	struct strlist assemblies, others; /* the others may be folders */
	bool has_marker;
};

static struct listing
list_folder(const char *path)
{
	struct listing list = {0};
	DIR *dir = opendir(path);

	for (const struct dirent *entry; dir && (entry = readdir(dir));) {
		struct str name = str_of(entry->d_name);

		list.has_marker |= str_is_nocase(name, IGNORE_MARKER);
		if (entry->d_type != DT_DIR && search_wants(entry->d_name))
			strlist_add(&list.assemblies, name);
		else if (entry->d_type != DT_REG && !str_is(name, ".") && !str_is(name, ".."))
			strlist_add(&list.others, name);
	}
	if (dir)
		closedir(dir);
	strlist_sort(&list.assemblies);
	strlist_sort(&list.others);
	return list;
}

static void
free_listing(struct listing *list)
{
	strlist_free(&list->assemblies);
	strlist_free(&list->others);
}

/* Whether a folder is one, and has not been entered before by way of a link. */
static bool
enter_folder(struct search *s, struct strmap *entered, const char *path)
{
	struct stat st;

	return stat(path, &st) == 0 && S_ISDIR(st.st_mode) &&
	       strmap_add(entered, str_of(arena_printf(&s->arena, "%jx:%jx", (uintmax_t)st.st_dev,
	                                               (uintmax_t)st.st_ino)));
}

/* Offer a folder's assemblies, and queue the folders in it. */
static void
search_folder(struct search *s, const char *path, const char *location, struct strlist *queue)
{
	struct listing list = list_folder(path);

	if (!*strmap_put(&s->ignored_folders, str_of(path), list.has_marker)) {
		for (size_t i = 0; i < list.assemblies.len; i++) {
			struct str name = str_of(list.assemblies.item[i]);

			offer(s, join(s, path, name), join(s, location, name), NULL);
		}
		for (size_t i = 0; i < list.others.len; i++)
			if (!str_is_nocase(str_of(list.others.item[i]), "obj"))
				strlist_adopt(queue, path_join(location, list.others.item[i]));
	}
	free_listing(&list);
}

void
search_add_tree(struct search *s, const char *top)
{
	struct strlist queue = {0};
	struct strmap entered = {0};

	strlist_add(&queue, STR(""));
	for (size_t next = 0; next < queue.len; next++) {
		const char *path = join(s, top, str_of(queue.item[next]));

		if (enter_folder(s, &entered, path))
			search_folder(s, path, queue.item[next], &queue);
	}
	strmap_free(&entered);
	strlist_free(&queue);
}

static bool
holds_marker(struct search *s, const char *folder)
{
	const size_t *known = strmap_get(&s->ignored_folders, str_of(folder));

	if (known)
		return *known;
	struct listing list = list_folder(folder);
	free_listing(&list);
	return *strmap_put(&s->ignored_folders, str_of(folder), list.has_marker);
}

static bool
is_passed_over(struct search *s, const char *top, const char *location)
{
	struct str rest = str_of(location), part, folder = str_head(rest, 0);

	while (!holds_marker(s, join(s, top, folder))) {
		if (!str_cut(rest, '/', &part, &rest))
			return false;
		if (str_is_nocase(part, "obj"))
			break;
		folder = str_between(location, part.ptr + part.len);
	}
	return true;
}

void
search_add_file(struct search *s, const char *path, const char *top, const char *location,
                const void *owner)
{
	if (search_wants(location) && !is_passed_over(s, top, location))
		offer(s, path, arena_dup(&s->arena, str_of(location)), owner);
}

void
search_expect_file(struct search *s, const char *top, const char *location)
{
	const char *name = path_basename(location);

	if (str_is_nocase(str_of(name), IGNORE_MARKER))
		strmap_put(&s->ignored_folders,
		           str_of(join(s, top, str_between(location, name - (name > location)))),
		           true);
}

static struct assembly_name
keep_name(struct search *s, struct assembly_name name)
{
	return (struct assembly_name){arena_dup(&s->arena, str_of(name.name)), name.version};
}

struct found_assembly *
search_keep(struct search *s, const struct assembly *a, const char *path)
{
	struct found_assembly *found = assembly_at(s, path);
	struct str version = assembly_attribute(a, assembly_informational_version);

	if (found->is_read)
		return found;
	found->is_read = true;
	found->identity = keep_name(s, a->identity);
	found->informational_version = arena_dup(&s->arena, version);
	found->reference_count = a->reference_count;
	found->reference = arena_alloc(&s->arena, a->reference_count, sizeof *found->reference);
	for (uint32_t i = 0; i < a->reference_count; i++)
		found->reference[i] = keep_name(s, assembly_reference(a, i));
	found->knows_marker = plugins_defines_marker(a);
	return found;
}

/* Opening a pipe or a device could wait for ever, and "-" is a name like any other here. */
struct found_assembly *
search_read(struct search *s, const char *path)
{
	struct found_assembly *found = assembly_at(s, path);
	struct assembly a;
	struct error err;

	if (!found->is_read && file_is_regular(path) && strcmp(path, "-") != 0) {
		if (assembly_open(&a, path, &err) == 0) {
			search_keep(s, &a, path);
			assembly_close(&a);
		} else if (!a.foreign) {
			error_prepend(&err, "not searched for plugins and references");
			report_error(s->reporter, SEVERITY_WARNING, &err);
		}
	}
	found->is_read = true;
	return found->identity.name ? found : NULL;
}

static bool
is_usable(struct search *s, struct candidate *c)
{
	if (!c->is_checked && search_read(s, c->assembly->path))
		c->is_usable = str_cmp_nocase(stem_of(c->location),
		                              str_of(c->assembly->identity.name)) == 0;
	c->is_checked = true;
	return c->is_usable;
}

const struct candidate *
search_next(struct search *s, const char *name, const struct candidate *previous)
{
	const size_t *head = previous ? NULL : strmap_get(&s->by_stem, str_of(name));

	if (head)
		previous = s->objects.item[*head];
	for (struct candidate *c = previous ? previous->next : NULL; c; c = c->next)
		if (is_usable(s, c) && strcmp(c->assembly->identity.name, name) == 0)
			return c;
	return NULL;
}

static struct found_assembly *
resolve_among(struct search *s, struct assembly_name wanted, bool owned)
{
	struct found_assembly *best = NULL;

	for (const struct candidate *c = NULL; (c = search_next(s, wanted.name, c));) {
		struct assembly_version version = c->assembly->identity.version;

		if ((c->owner != NULL) != owned ||
		    !assembly_version_serves(version, wanted.version))
			continue;
		best = c->assembly;
		if (assembly_version_compare(version, wanted.version) == 0)
			break;
	}
	return best;
}

struct found_assembly *
search_resolve(struct search *s, struct assembly_name wanted)
{
	struct found_assembly *found = resolve_among(s, wanted, false);

	return found ? found : resolve_among(s, wanted, true);
}

bool
search_lacks_engine(struct search *s, const struct found_assembly *assembly)
{
	for (size_t i = 0; i < assembly->reference_count; i++)
		if (strcmp(assembly->reference[i].name, ENGINE_ASSEMBLY) == 0)
			return !search_next(s, ENGINE_ASSEMBLY, NULL);
	return false;
}

/* Types are matched by name, so for them any version is better than none. */
static struct found_assembly *
resolve_for_types(struct search *s, struct assembly_name wanted)
{
	struct found_assembly *found = search_resolve(s, wanted);
	const struct candidate *any = found ? NULL : search_next(s, wanted.name, NULL);

	return any ? any->assembly : found;
}

static int
visit(struct search *s, struct found_assembly *found, unsigned depth, struct error *err)
{
	struct assembly a;

	if (found->is_visited)
		return 0;
	if (depth == SEARCH_MAX_DEPTH)
		return error_set_at(err, found->path, 0,
		                    "a chain of references passes the limit of %d assemblies",
		                    SEARCH_MAX_DEPTH);
	found->is_visited = true;
	for (size_t i = 0; i < found->reference_count; i++) {
		struct found_assembly *used = resolve_for_types(s, found->reference[i]);

		if (used && visit(s, used, depth + 1, err) < 0)
			return -1;
		found->knows_marker |= used && used->knows_marker;
	}
	if (!found->knows_marker)
		return 0;
	if (assembly_open(&a, found->path, err) < 0)
		return -1;
	int rc = plugins_find(&s->types, &a, &found->plugins, err);
	assembly_close(&a);
	return rc < 0 ? error_at(err, found->path, 0) : 0;
}

int
search_plugins(struct search *s, struct found_assembly *assembly, struct error *err)
{
	const struct plugin_types *hiding = &assembly->plugins.hiding;

	if (visit(s, assembly, 0, err) < 0)
		return -1;
	for (size_t i = 0; i < hiding->len; i++)
		report(s->reporter, SEVERITY_WARNING, assembly->path, 0,
		       "%s is not listed: %s has a plugin type of that name", hiding->item[i]->name,
		       hiding->item[i]->assembly);
	return 0;
}

void
search_free(struct search *s)
{
	type_index_free(&s->types);
	strmap_free(&s->by_path);
	strmap_free(&s->by_stem);
	strmap_free(&s->ignored_folders);
	free(s->objects.item);
	arena_free(&s->arena);
	*s = (struct search){0};
}

#include "base/strlist.h"

#include "base/mem.h"

void
strlist_add(struct strlist *list, struct str s)
{
	strlist_adopt(list, str_dup(s));
}

void
strlist_adopt(struct strlist *list, char *cstring)
{
	list->item = xgrow(list->item, &list->cap, list->len + 2, sizeof *list->item);
	list->item[list->len++] = cstring;
	list->item[list->len] = NULL;
}

bool
strlist_has(const struct strlist *list, const char *cstring)
{
	for (size_t i = 0; i < list->len; i++)
		if (strcmp(list->item[i], cstring) == 0)
			return true;
	return false;
}

static int
compare_strings(const void *a, const void *b)
{
	return strcmp(*(char *const *)a, *(char *const *)b);
}

void
strlist_sort(struct strlist *list)
{
	sort_array(list->item, list->len, sizeof *list->item, compare_strings);
}

void
strlist_free(struct strlist *list)
{
	for (size_t i = 0; i < list->len; i++)
		free(list->item[i]);
	free(list->item);
	*list = (struct strlist){0};
}

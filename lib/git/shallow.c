#include "git/shallow.h"

bool
shallow_is_cut(const struct history *h, commit_no c)
{
	for (size_t i = 0; i < h->missing.len; i++)
		if (history_is_ancestor(h, h->missing.item[i], c))
			return true;
	return false;
}

bool
shallow_may_hide(const struct history *h, commit_no c, commit_no of)
{
	for (size_t i = 0; i < h->missing.len; i++) {
		commit_no missing = h->missing.item[i];

		if (h->item[c].time <= h->item[missing].time &&
		    history_is_ancestor(h, missing, of) && !history_is_ancestor(h, missing, c))
			return true;
	}
	return false;
}

bool
shallow_shows_range(const struct history *h, commit_no base, commit_no tip, commit_no of)
{
	uint32_t left = h->missing.len ? history_count(h, base, tip) : 0;

	for (commit_no c = tip; left > 0; c--) {
		if (!history_is_ancestor(h, c, tip) || history_is_ancestor(h, c, base))
			continue;
		if (h->item[c].missing || shallow_may_hide(h, c, of))
			return false;
		left--;
	}
	return true;
}

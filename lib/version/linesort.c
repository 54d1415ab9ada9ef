#include "version/linesort.h"

#include "base/lines.h"
#include "base/mem.h"
#include "base/pages.h"
#include "base/parallel.h"
#include "base/strmap.h"
#include "version/key.h"

enum {
	SLICE_BYTES = 256 << 10, /* of text, for one job of making keys */
	RUNS_PER_THREAD = 4,     /* at least, so that threads finish together */
	LEAST_RUN = 8192,        /* items that are worth a thread */
	BLOCK_LINES = 8192,      /* for one job of writing */
	LOOK_AHEAD = 16,         /* lines, to have them in the cache in time */
};

/* The tail of a key lies at its line's offset, in a block as large as the text. */
_Static_assert(SEMVER_KEY_EXTRA <= RADIX_WINDOW, "a tail must be no longer than its line");

int
linesort_add_file(struct linesort *sort, const char *path, struct error *err)
{
	struct lines in;

	if (lines_open(&in, path, sort->settings.terminator, err) < 0)
		return -1;
	ARRAY_PUSH(&sort->sources, (struct linesort_source){in.name, sort->text.len});
	int rc = lines_read_all(&in, &sort->text, err);
	lines_close(&in);
	if (rc == 0 && (uint64_t)sort->text.len >> RADIX_PLACE_BITS)
		return error_set(err, "the input is larger than the limit of 512 GiB");
	return rc;
}

void
linesort_add_line(struct linesort *sort, struct str line)
{
	ARRAY_PUSH(&sort->sources, (struct linesort_source){NULL, sort->text.len});
	buf_add_str(&sort->text, line);
	buf_add_char(&sort->text, sort->settings.terminator);
}

/* From an offset to the next terminator. */
static struct str
line_at(const struct linesort *sort, size_t offset)
{
	const char *start = sort->text.data + offset;

	return str_between(start,
	                   memchr(start, sort->settings.terminator, sort->text.len - offset));
}

/* ---- Keys */

/* Whole lines of the text, and their items. */
struct slice {
	size_t start, end;
	struct radix_item *item;
	size_t count, unversioned;
};

struct keying {
	const struct linesort *sort;
	char *tails;
	struct {
		struct slice *item;
		size_t len, cap;
	} slices;
};

static void
count_lines(void *context, size_t index, unsigned worker)
{
	const struct keying *work = context;
	struct slice *slice = &work->slices.item[index];
	const char *text = work->sort->text.data;

	(void)worker;
	slice->count = str_count(str_between(text + slice->start, text + slice->end),
	                         work->sort->settings.terminator);
}

/* A line without a version gets the empty key, which is the lowest. */
static void
key_lines(void *context, size_t index, unsigned worker)
{
	const struct keying *work = context;
	const struct linesort_settings *settings = &work->sort->settings;
	struct slice slice = work->slices.item[index];
	char *key = xcalloc(slice.end - slice.start + RADIX_WINDOW, 1);
	struct str line, found;
	struct semver v;

	(void)worker;
	slice.count = 0;
	for (size_t at = slice.start; at < slice.end; at += line.len + 1) {
		size_t size = 1;

		line = line_at(work->sort, at);
		if (semver_locate(&v, &found, line, &settings->where, NULL) == 0) {
			size = semver_key(key, &v, settings->ignore_case);
		} else if (text_trim(line).len) {
			key[0] = '\0';
			slice.unversioned++;
		} else {
			continue;
		}
		slice.item[slice.count++] = radix_item(key, size, work->tails, at);
	}
	work->slices.item[index] = slice;
	free(key);
}

static void *
allocate_large(size_t count, size_t size)
{
	return pages_prefer_huge(xreallocarray(NULL, count, size), count * size);
}

/* Give each line that is not blank an item, and count those without a version. */
static size_t
make_items(struct linesort *sort, char *tails, unsigned threads)
{
	struct keying work = {.sort = sort, .tails = tails};
	size_t lines = 0, unversioned = 0;

	for (size_t start = 0, end; start < sort->text.len; start = end) {
		end = sort->text.len;
		if (end - start > SLICE_BYTES)
			end = start + SLICE_BYTES + line_at(sort, start + SLICE_BYTES).len + 1;
		ARRAY_PUSH(&work.slices, (struct slice){.start = start, .end = end});
	}
	struct slice *slice = work.slices.item;
	parallel_for(work.slices.len, threads, count_lines, &work);
	for (size_t i = 0; i < work.slices.len; i++)
		lines += slice[i].count;
	sort->item = allocate_large(lines, sizeof *sort->item);
	for (size_t i = 0, first = 0; i < work.slices.len; first += slice[i++].count)
		slice[i].item = sort->item + first;
	parallel_for(work.slices.len, threads, key_lines, &work);

	/* Close the gaps that blank lines left. */
	for (size_t i = 0; i < work.slices.len; i++) {
		if (slice[i].item != sort->item + sort->count)
			memmove(sort->item + sort->count, slice[i].item,
			        slice[i].count * sizeof *sort->item);
		sort->count += slice[i].count;
		unversioned += slice[i].unversioned;
	}
	free(slice);
	return unversioned;
}

/* ---- Order */

struct runs {
	struct radix_run *item;
	size_t len, cap;
};

static void
sort_run(void *context, size_t index, unsigned worker)
{
	const struct runs *runs = context;

	(void)worker;
	radix_sort(runs->item[index]);
}

/* Split the items into runs that are small enough to share out, and sort those. */
static void
sort_items(struct radix_run all, unsigned threads)
{
	size_t most = all.count / threads / RUNS_PER_THREAD + LEAST_RUN;
	struct runs runs = {0};

	ARRAY_PUSH(&runs, all);
	for (size_t i = 0; i < runs.len;) {
		struct radix_run run = runs.item[i];

		if (run.count <= most) {
			i++;
			continue;
		}
		runs.item = xgrow(runs.item, &runs.cap, runs.len + RADIX_PARTS, sizeof run);
		runs.item[i] = runs.item[--runs.len];
		runs.len += radix_split(run, runs.item + runs.len);
	}
	parallel_for(runs.len, threads, sort_run, &runs);
	free(runs.item);
}

/* Say where the first count items are, and why they have no version. They are in input order. */
static void
report_unversioned(const struct linesort *sort, size_t count, const struct reporter *reporter)
{
	const struct linesort_source *source = sort->sources.item;
	const struct linesort_source *last = source + sort->sources.len - 1;
	size_t counted = 0;
	unsigned long line = 1;

	for (size_t i = 0; i < count; i++) {
		size_t at = radix_place(sort->item[i]);
		struct str found;
		struct semver v;
		struct error err;

		while (source < last && source[1].start <= at) {
			counted = (++source)->start;
			line = 1;
		}
		line += str_count((struct str){sort->text.data + counted, at - counted},
		                  sort->settings.terminator);
		counted = at;
		semver_locate(&v, &found, line_at(sort, at), &sort->settings.where, &err);
		if (sort->settings.where.syntax == SEMVER_STRICT) {
			report(reporter, SEVERITY_ERROR, source->name, line, "%s", err.msg);
			continue;
		}
		if (count == 1)
			report(reporter, SEVERITY_WARNING, source->name, line,
			       "%s; the line sorts lowest", err.msg);
		else
			report(reporter, SEVERITY_WARNING, source->name, line,
			       "%s; %zu lines without a version sort lowest", err.msg, count);
		break;
	}
}

/* The first items have no version, and so only their text can tell a repeat. */
static void
drop_repeats(struct linesort *sort, size_t unversioned)
{
	struct strmap seen = {0};
	size_t kept = 0;

	for (size_t i = 0; i < sort->count; i++) {
		struct radix_item item = sort->item[i];

		if (i < unversioned ? strmap_add(&seen, line_at(sort, radix_place(item)))
		                    : !radix_repeats(item))
			sort->item[kept++] = item;
	}
	sort->count = kept;
	strmap_free(&seen);
}

bool
linesort_run(struct linesort *sort, const struct reporter *reporter)
{
	unsigned threads = parallel_processors();
	char *tails = allocate_large(sort->text.len, 1);
	size_t unversioned = make_items(sort, tails, threads);
	size_t refused = sort->settings.where.syntax == SEMVER_STRICT ? unversioned : 0;

	sort_items((struct radix_run){sort->item, sort->count, tails}, threads);
	free(tails);
	if (unversioned)
		report_unversioned(sort, unversioned, reporter);
	if (refused) {
		sort->count -= refused;
		memmove(sort->item, sort->item + refused, sort->count * sizeof *sort->item);
	}
	if (sort->settings.unique)
		drop_repeats(sort, unversioned - refused);
	if (sort->settings.reverse)
		radix_reverse(sort->item, sort->count);
	return refused == 0;
}

/* ---- Output: threads gather blocks of lines at once, and take turns to write them. */

struct writing {
	const struct linesort *sort;
	bool (*write)(struct str block);
	struct buf *blocks; /* one for each worker */

	pthread_mutex_t lock;
	pthread_cond_t turned;
	size_t turn;
	bool failed;
};

static void
write_block(void *context, size_t index, unsigned worker)
{
	struct writing *work = context;
	const struct linesort *sort = work->sort;
	struct buf block = work->blocks[worker];
	size_t start = index * BLOCK_LINES;

	block.len = 0;
	for (size_t i = start; i < start + BLOCK_LINES && i < sort->count; i++) {
		if (i + LOOK_AHEAD < sort->count) {
			const char *ahead =
				sort->text.data + radix_place(sort->item[i + LOOK_AHEAD]);
			PREFETCH(ahead);
			PREFETCH(ahead + 31);
		}
		struct str line = line_at(sort, radix_place(sort->item[i]));
		buf_add(&block, line.ptr, line.len + 1);
	}
	work->blocks[worker] = block;

	pthread_mutex_lock(&work->lock);
	while (work->turn != index)
		pthread_cond_wait(&work->turned, &work->lock);
	work->failed = work->failed || !work->write(buf_str(&block));
	work->turn++;
	pthread_cond_broadcast(&work->turned);
	pthread_mutex_unlock(&work->lock);
}

void
linesort_write(const struct linesort *sort, bool (*write)(struct str block))
{
	unsigned threads = parallel_processors();
	struct writing work = {
		.sort = sort,
		.write = write,
		.blocks = xcalloc(threads, sizeof *work.blocks),
		.lock = PTHREAD_MUTEX_INITIALIZER,
		.turned = PTHREAD_COND_INITIALIZER,
	};

	parallel_for((sort->count + BLOCK_LINES - 1) / BLOCK_LINES, threads, write_block, &work);
	for (unsigned i = 0; i < threads; i++)
		buf_free(&work.blocks[i]);
	free(work.blocks);
}

void
linesort_free(struct linesort *sort)
{
	buf_free(&sort->text);
	free(sort->sources.item);
	free(sort->item);
	*sort = (struct linesort){0};
}

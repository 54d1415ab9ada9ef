/* CSemVer: the text, the ordered number and the quad must tell the same story. */
#include "version/csemver.h"

#include "check.h"

enum {
	ROUNDS = 50000,
	PER_PATCH = 80001,
	TEXT_SIZE = 128
};

struct sample {
	struct csemver v;
	char text[TEXT_SIZE];
	struct semver plain; /* of text */
};

/* Often at an end of the range, where carries happen. */
static unsigned
random_part(unsigned max)
{
	const unsigned edges[] = {0, 1, 9, 10, max - 1, max};

	return check_random(2) ? edges[check_random(COUNT_OF(edges))] : (unsigned)check_random(max);
}

static uint64_t
random_ordered(void)
{
	struct csemver_parts parts = {.stage = CSEMVER_RELEASE};

	parts.major = random_part(CSEMVER_MAX_MAJOR);
	parts.minor = random_part(CSEMVER_MAX_MINOR);
	parts.patch = random_part(CSEMVER_MAX_PATCH);
	if (check_random(3)) {
		parts.stage = (enum csemver_stage)check_random(CSEMVER_RELEASE);
		parts.number = random_part(CSEMVER_MAX_NUMBER);
		parts.fix = random_part(CSEMVER_MAX_NUMBER);
	}
	uint64_t ordered = csemver_ordered(&parts);
	struct csemver_parts back = csemver_parts(ordered);
	CHECK(back.major == parts.major && back.minor == parts.minor && back.patch == parts.patch &&
	      back.stage == parts.stage && back.number == parts.number && back.fix == parts.fix);
	return ordered;
}

/* The same version, or one whose text is most likely to sort wrongly beside it. */
static uint64_t
neighbour(uint64_t ordered)
{
	const uint64_t steps[] = {0, 1, 2, 100, 10000, PER_PATCH};
	uint64_t next = ordered + steps[check_random(COUNT_OF(steps))];

	return next <= CSEMVER_MAX_ORDERED ? next : ordered;
}

static void
make_sample(struct sample *s, uint64_t ordered, unsigned flags)
{
	static const char *const indexes[] = {"9", "10", "654321", "a1b2"};
	static const char *const names[] = {"BLD", "PRQ", "ZZZ", "my-ci"};

	s->v = (struct csemver){.ordered = ordered, .ci = check_random(2)};
	if (!csemver_has_text(&s->v, flags))
		s->v.ci = false;
	if (s->v.ci) {
		s->v.ci_index = str_of(indexes[check_random(COUNT_OF(indexes))]);
		s->v.ci_name = str_of(names[check_random(COUNT_OF(names))]);
	}
	s->v.metadata = check_random(4) ? STR("") : STR("sha.007");
	size_t len = csemver_format(s->text, sizeof s->text, &s->v, flags);
	CHECK(len == strlen(s->text));
	CHECK(semver_parse(&s->plain, str_of(s->text), SEMVER_STRICT, NULL) == 0);
}

/* By base, a CI build above it, then by index and name in any case. */
static int
precedence(const struct csemver *a, const struct csemver *b)
{
	if (a->ordered != b->ordered)
		return a->ordered < b->ordered ? -1 : 1;
	if (a->ci != b->ci)
		return a->ci ? 1 : -1;
	int order = semver_compare_labels(a->ci_index, b->ci_index, true);
	return order ? order : semver_compare_labels(a->ci_name, b->ci_name, true);
}

static void
check_round_trips(unsigned flags)
{
	char text[CSEMVER_QUAD_SIZE];
	struct csemver back;
	struct sample s;
	uint64_t quad;

	make_sample(&s, random_ordered(), flags);
	CHECK(csemver_parse(&back, str_of(s.text), flags | CSEMVER_STRICT, NULL) == 0 &&
	      precedence(&back, &s.v) == 0 && str_eq(back.metadata, s.v.metadata));

	CHECK(csemver_format_quad(text, csemver_quad(&s.v, flags)) == strlen(text));
	CHECK(csemver_parse_quad(&quad, str_of(text), NULL) == 0 &&
	      csemver_from_quad(&back, quad, flags, NULL) == 0 && back.ordered == s.v.ordered &&
	      back.ci == s.v.ci && (quad % 2 == s.v.ci) == ((flags & CSEMVER_ODD_CI) != 0));

	CHECK(csemver_format_ordered(text, s.v.ordered) == strlen(text));
	CHECK(csemver_parse_ordered(&back, str_of(text), NULL) == 0 && back.ordered == s.v.ordered);
}

static void
check_orders_agree(unsigned flags)
{
	struct sample a, b;

	make_sample(&a, random_ordered(), flags);
	make_sample(&b, check_random(4) ? neighbour(a.v.ordered) : random_ordered(), flags);
	uint64_t x = csemver_quad(&a.v, flags), y = csemver_quad(&b.v, flags);
	int by_text = semver_compare(&a.plain, &b.plain, true);

	/* Only the CI builds of one base share a quad. With dashes, their indexes sort as text. */
	if (x != y || !a.v.ci)
		CHECK(by_text == (x > y) - (x < y));
	if (x != y || !(flags & CSEMVER_DASHES))
		CHECK(by_text == precedence(&a.v, &b.v));
}

static void
check_short_buffers(void)
{
	const char *whole = "1.2.4--ci.12.BLD+meta";
	struct csemver v;

	if (!CHECK(csemver_parse(&v, str_of(whole), 0, NULL) == 0))
		return;
	CHECK(csemver_format(NULL, 0, &v, 0) == strlen(whole));
	for (size_t size = 1; size <= strlen(whole) + 1; size++) {
		char text[TEXT_SIZE];

		memset(text, '#', sizeof text);
		CHECK(csemver_format(text, size, &v, 0) == strlen(whole));
		CHECK(text[size] == '#' && str_eq(str_of(text), str_head(str_of(whole), size - 1)));
	}
}

int
main(void)
{
	for (int i = 0; i < ROUNDS; i++) {
		unsigned flags = (i & 1 ? CSEMVER_ODD_CI : 0) | (i & 2 ? CSEMVER_DASHES : 0);

		check_round_trips(flags);
		check_round_trips(flags | CSEMVER_BUMP_PRERELEASE);
		check_orders_agree(flags);
		check_orders_agree(flags | CSEMVER_SHORT);
	}
	check_short_buffers();
	return check_status();
}

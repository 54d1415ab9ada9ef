#include "repository/server.h"

#include "base/escape.h"
#include "base/mem.h"
#include "repository/server-reply.h"

#define MAX_REPLY_SIZE ((size_t)64 << 20)

/* The versions that a query asks for. */
#define RELEASES ""
#define RELEASES_AND_PRERELEASES "^alpha"

/* How one version of the protocol is spoken. */
struct protocol {
	const char *query_path, *query_start;
	const char *download_path;
	const char *name_keeps; /* what a name in that path need not have escaped */
	const char *version_key, *architecture_key, *os_key;
};

static const struct protocol version_4 = {
	.query_path = "/4.0/query",
	.query_start = "objects(type: \"TapPackage\", directory: \"/Packages/\"",
	.download_path = "/4.0/objects/Packages/",
	.name_keeps = "/",
	.version_key = "?format=Full&Version=",
	.architecture_key = "&Architecture=",
	.os_key = "&OS=",
};

static const struct protocol version_3 = {
	.query_path = "/3.1/Query",
	.query_start = "packages(type: \"tappackage\"",
	.download_path = "/3.0/DownloadPackage/",
	.name_keeps = "",
	.version_key = "?version=",
	.architecture_key = "&architecture=",
	.os_key = "&os=",
};

/*
 * What to try, in order. OpenTAP asks for each package's platform and for its
 * dependencies in separate queries, so a server may not take both in one.
 */
static const struct dialect {
	const struct protocol *protocol;
	const char *fields;
} dialects[] = {
	{&version_4, "name version OS Architecture dependencies { name version }"},
	{&version_4, "name version dependencies { name version }"},
	{&version_3, "name version dependencies { name version }"},
};

enum answer {
	ANSWER_FAILED = -1,
	ANSWER_GIVEN,
	ANSWER_ABSENT,  /* nothing takes queries at that path */
	ANSWER_REJECTED /* something does, but not this one */
};

struct server {
	struct http http;
	char *base;
	struct platform platform;
	const struct dialect *dialect;
	struct strmap added; /* the locations, since releases come again with the prereleases */
};

static void
add_filter(struct buf *query, const char *name, const char *value)
{
	if (!value)
		return;
	buf_printf(query, ", %s: ", name);
	escape_json(query, str_of(value));
}

/* For the releases of all packages, or for every version of the one named. */
static char *
make_query(const struct server *s, const char *name)
{
	const char *architecture = s->platform.architecture;
	struct buf query = {0};

	buf_printf(&query, "query Query { %s", s->dialect->protocol->query_start);
	add_filter(&query, "name", name);
	add_filter(&query, "version", name ? RELEASES_AND_PRERELEASES : RELEASES);
	if (!str_is(str_of(architecture), "AnyCPU"))
		add_filter(&query, "architecture", architecture);
	add_filter(&query, "os", s->platform.os);
	buf_printf(&query, ") { %s } }", s->dialect->fields);
	return buf_release(&query);
}

static void
add_url_part(struct buf *url, const char *before, const char *value, const char *keep)
{
	if (str_of(value).len == 0)
		return;
	buf_add_cstr(url, before);
	escape_url(url, str_of(value), keep);
}

static void
add_record(struct server *s, struct catalog *c, struct record r)
{
	const struct protocol *protocol = s->dialect->protocol;
	struct buf url = {0};

	/* Where the server does not say, all we know is that it suits what was asked for. */
	if (!r.os)
		r.os = s->platform.os ? s->platform.os : "";
	if (!r.architecture)
		r.architecture =
			s->platform.architecture ? s->platform.architecture : "Unspecified";
	buf_add_cstr(&url, s->base);
	add_url_part(&url, protocol->download_path, r.name, protocol->name_keeps);
	add_url_part(&url, protocol->version_key, r.version, "");
	if (strcmp(r.architecture, "Unspecified") != 0)
		add_url_part(&url, protocol->architecture_key, r.architecture, "");
	add_url_part(&url, protocol->os_key, r.os, "");
	r.location = arena_dup(&c->arena, buf_str(&url));
	if (strmap_add(&s->added, str_of(r.location)))
		catalog_add(c, &r);
	buf_free(&url);
}

/* What a refusal with this status says about the query. reply may give a better reason. */
static enum answer
judge_refusal(int status, struct str reply, struct error *err)
{
	struct arena scratch = {0};
	struct records ignored = {0};
	struct error reason;

	if (status == 404 || status == 405 || status == 410 || status == 501)
		return ANSWER_ABSENT;
	bool explained = status && server_reply_parse(&ignored, &scratch, reply, &reason) > 0;
	arena_free(&scratch);
	if (status == 401 || status == 403 || !(explained || status == 400 || status == 422))
		return ANSWER_FAILED;
	if (explained)
		error_format(err, "HTTP %d: %s", status, reason.msg);
	return ANSWER_REJECTED;
}

static enum answer
ask(struct server *s, struct catalog *c, const char *name, struct error *err)
{
	char *url = xasprintf("%s%s", s->base, s->dialect->protocol->query_path);
	char *query = make_query(s, name);
	enum answer answer = ANSWER_GIVEN;
	struct records list = {0};
	struct buf reply = {0};
	int rc;

	if (http_load(&s->http, url, query, MAX_REPLY_SIZE, &reply, err) < 0)
		answer = judge_refusal(s->http.status, buf_str(&reply), err);
	else if ((rc = server_reply_parse(&list, &c->arena, buf_str(&reply), err)) != 0)
		answer = rc > 0 ? ANSWER_REJECTED : ANSWER_FAILED;
	if (answer == ANSWER_GIVEN) {
		/* The lists of other packages are in use by now, and must not change. */
		for (size_t i = 0; i < list.len; i++)
			if (!name || strcmp(list.item[i]->name, name) == 0)
				add_record(s, c, *list.item[i]);
	} else {
		http_hide_tokens(&s->http, err);
		error_locate(err, url, 0);
	}
	buf_free(&reply);
	free(query);
	free(url);
	return answer;
}

static int
add_prereleases(void *context, struct catalog *c, const char *name, struct error *err)
{
	return ask(context, c, name, err) == ANSWER_GIVEN ? 0 : -1;
}

static void
release(void *context)
{
	struct server *s = context;

	http_free(&s->http);
	strmap_free(&s->added);
	free(s->base);
	free(s);
}

/* Ask for the releases in each dialect until one is understood, or trying is pointless. */
static enum answer
find_dialect(struct server *s, struct catalog *c, struct error *err)
{
	enum answer answer = ANSWER_ABSENT;

	for (size_t i = 0; i < COUNT_OF(dialects); i++) {
		bool same_path = i > 0 && dialects[i].protocol == dialects[i - 1].protocol;

		if (answer == (same_path ? ANSWER_REJECTED : ANSWER_ABSENT)) {
			s->dialect = &dialects[i];
			answer = ask(s, c, NULL, err);
		}
	}
	return answer;
}

int
server_add(struct catalog *c, struct http *http, const char *base, struct platform platform,
           struct error *err)
{
	struct server s = {.http = *http, .base = xstrdup(base), .platform = platform};
	enum answer answer = find_dialect(&s, c, err);

	if (answer != ANSWER_GIVEN) {
		*http = s.http;
		free(s.base);
		return answer == ANSWER_ABSENT ? 1 : -1;
	}
	struct server *kept = xmalloc(sizeof *kept);
	*kept = s;
	*http = (struct http){0};
	catalog_add_source(c, (struct catalog_source){.add_prereleases = add_prereleases,
	                                              .release = release,
	                                              .context = kept});
	return 0;
}

#include "repository/remote.h"

#include "base/escape.h"
#include "base/mem.h"
#include "repository/index.h"
#include "repository/server.h"

/* All that may stand for itself in a URL. A blank, say, is encoded on the user's behalf. */
#define URL_PUNCTUATION ":/[]@!$&'()*+,;=%"

/* These messages do not quote the URL, since it holds a secret or may do. */
static int
check_url(struct str url, struct error *err)
{
	struct str scheme, rest, authority;

	str_cut(url, '/', &scheme, &rest);
	str_cut(str_skip(rest, 1), '/', &authority, &rest);
	if (str_chr(authority, '@') || str_find(url, ";token="))
		return error_set(err,
		                 "the URL of a repository may not hold a user, password or token; "
		                 "set TAPPKG_TOKENS to URL=TOKEN");
	if (str_chr(url, '?') || str_chr(url, '#'))
		return error_set(err, "the URL of a repository may not hold '?' or '#'");
	return authority.len ? 0 : error_set(err, "the URL of a repository names no host");
}

/* 0; or 1 if there is no index at url, with the reason in err; or -1. */
static int
add_index(struct catalog *c, struct http *http, const char *url, struct error *err)
{
	struct buf reply = {0};
	int rc = 1;

	if (http_load(http, url, NULL, INDEX_MAX_SIZE, &reply, err) < 0) {
		bool is_absent = http->status / 100 == 4 && http->status != 407 &&
		                 http->status != 408 && http->status != 429;

		rc = is_absent ? 1 : -1;
	} else if (!index_is_recognised(buf_str(&reply))) {
		error_format(err, "the reply is %s", reply.len ? "not an index" : "empty");
		error_locate(err, url, 0);
	} else if ((rc = index_parse(c, buf_str(&reply), url, err)) < 0) {
		http_hide_tokens(http, err);
	}
	buf_free(&reply);
	return rc;
}

/* A server may answer a request for a file that it lacks with anything, a web page included. */
static int
add_index_or_server(struct catalog *c, struct http *http, const char *base,
                    struct platform platform, struct error *err)
{
	char *url = xasprintf("%s/" INDEX_FILE_NAME, base);
	int rc = add_index(c, http, url, err);

	free(url);
	if (rc <= 0)
		return rc;
	struct error no_index = *err;
	rc = server_add(c, http, base, platform, err);
	if (rc < 0)
		report(http->reporter, SEVERITY_NOTE, no_index.file, 0,
		       "%s; so the URL was taken for an OpenTAP server", no_index.msg);
	if (rc <= 0)
		return rc;
	return error_set_at(err, no_index.file, 0, "%s; nor is %s an OpenTAP server", no_index.msg,
	                    base);
}

int
remote_add(struct catalog *c, const char *url, struct platform platform,
           const struct reporter *reporter, struct error *err)
{
	struct http http = {.reporter = reporter};
	struct str given = str_of(url);
	struct buf encoded = {0};
	int rc;

	if (check_url(given, err) < 0)
		return -1;
	while (str_ends(given, "/"))
		given.len--;
	escape_url(&encoded, given, URL_PUNCTUATION);
	if (str_ends_nocase(given, ".tsv"))
		rc = add_index(c, &http, buf_cstr(&encoded), err);
	else
		rc = add_index_or_server(c, &http, buf_cstr(&encoded), platform, err);
	buf_free(&encoded);
	http_free(&http);
	return rc == 0 ? 0 : -1;
}

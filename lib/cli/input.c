#include "cli/input.h"

#include <stdio.h>
#include <unistd.h>

#include "cli/cli.h"

static void
enlarge_output_buffer(void)
{
	static char buffer[64 << 10];
	static bool done;

	if (!done && !isatty(STDOUT_FILENO))
		setvbuf(stdout, buffer, _IOFBF, sizeof buffer);
	done = true;
}

void
cli_input_start(struct cli_input *in, char *const operands[])
{
	static char dash[] = "-";
	static char *const standard_input[] = {dash, NULL};

	enlarge_output_buffer();
	*in = (struct cli_input){.operands = operands[0] ? operands : standard_input,
	                         .terminator = '\n'};
}

/* -1 for what tappkg-pack -o - writes, each line of which would get a message; otherwise 1. */
static int
refuse_archive(const struct cli_input *in, struct error *err)
{
	if (in->lines.number != 1 || !str_starts(in->line, "PK\3\4"))
		return 1;
	return error_set_at(err, in->lines.name, 0,
	                    "this is a zip archive, not a list; give the name of its file");
}

/* The next line that is not blank; at the end of the file, close it. */
static bool
next_line(struct cli_input *in)
{
	struct error err;

	while (lines_ready(&in->lines) || cli_flush()) {
		int rc = lines_next(&in->lines, &in->line, &err);

		if (rc > 0)
			rc = refuse_archive(in, &err);
		if (rc < 0)
			cli_error(&err);
		if (rc <= 0)
			break;
		if ((in->item = text_trim(in->line)).len)
			return true;
	}
	lines_close(&in->lines);
	return false;
}

bool
cli_input_next(struct cli_input *in)
{
	while (!in->lines.name || !next_line(in)) {
		if (!*in->operands || ferror(stdout))
			return false;
		const char *word = *in->operands++;
		struct error err;

		if (strcmp(word, "-") != 0 && !(in->is_file && in->is_file(word))) {
			in->line = str_of(word);
			in->item = text_trim(in->line);
			return true;
		}
		if (lines_open(&in->lines, word, in->terminator, &err) < 0)
			cli_error(&err);
	}
	return true;
}

void
cli_input_locate(const struct cli_input *in, struct error *err)
{
	error_locate(err, in->lines.name, in->lines.number);
}

void
cli_input_error(const struct cli_input *in, struct error *err)
{
	cli_input_locate(in, err);
	cli_error(err);
}

void
cli_input_close(struct cli_input *in)
{
	lines_close(&in->lines);
}

/*
 * What every command does alike: starting, saying what is wrong, and ending.
 * Messages go to standard error as "command: file:line: text", one line each,
 * whatever they quote.
 */
#ifndef CLI_CLI_H
#define CLI_CLI_H

#include "base/error.h"
#include "base/str.h"

/* Exit statuses, as grep(1) has them. */
enum {
	CLI_YES = 0,
	CLI_NO = 1,
	CLI_TROUBLE = 2
};

/* Name the command for its messages. cli_start() does this. */
void cli_init(const char *name);

/*
 * Have temporary files removed when a signal ends the command. Call this before
 * making one; commands that make none save the system calls.
 */
void cli_catch_signals(void);

/* Prints what the library reports. It does not change the exit status. */
extern const struct reporter cli_reporter;

/* Report trouble and go on; cli_finish() will give CLI_TROUBLE. */
void cli_error(const struct error *err);

/* Whether cli_error() was called, for a command that must then do nothing at all. */
bool cli_had_trouble(void);

/* Report trouble and exit with CLI_TROUBLE. */
_Noreturn void cli_die(const struct error *err);
_Noreturn void cli_fatal(const char *format, ...) PRINTF_LIKE(1, 2);

/* The same for a mistake on the command line; it also points to --help. */
_Noreturn void cli_usage_error(const char *format, ...) PRINTF_LIKE(1, 2);

/* Write bytes to standard output, or what waits in its buffer. False once a write has failed. */
bool cli_write(struct str bytes);
bool cli_flush(void);

/* Write text and a newline to standard output, as it is. */
void cli_print_line(struct str text);

/* Write one line of tab-separated fields, escaping any control character in them. */
#define CLI_PRINT_FIELDS(...)                                                                      \
	cli_print_fields((const char *const[]){__VA_ARGS__},                                       \
	                 sizeof((const char *const[]){__VA_ARGS__}) / sizeof(const char *))
void cli_print_fields(const char *const fields[], size_t count);

/*
 * Close standard output and return the exit status: the one given, or
 * CLI_TROUBLE if a write failed or cli_error() was called.
 */
int cli_finish(int status);

#endif

#include "base/process.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <sys/wait.h>
#include <unistd.h>

#include "base/file.h"
#include "base/mem.h"

/* In the child. Returns only on failure, with errno set. */
static void
become(const struct process *process)
{
	int null = open("/dev/null", O_RDWR | O_CLOEXEC);

	if (null < 0 || dup2(null, STDIN_FILENO) < 0 ||
	    (process->quiet && dup2(null, STDERR_FILENO) < 0) ||
	    dup2(STDERR_FILENO, STDOUT_FILENO) < 0)
		return;
	if (process->directory && chdir(process->directory) < 0)
		return;
	for (char *const *change = process->changes; change && *change; change++)
		if ((strchr(*change, '=') ? putenv(*change) : unsetenv(*change)) != 0)
			return;
	execvp(process->argv[0], process->argv);
}

int
process_run(const struct process *process, struct error *err)
{
	const char *name = process->argv[0];
	int channel[2]; /* carries errno from a child that could not start; exec closes it */
	int failure = 0, status = 0;

	signal(SIGCHLD,
	       SIG_DFL); /* if it is inherited as ignored, there is no status to wait for */
	if (pipe(channel) < 0)
		return error_errno(err, "cannot run %s", name);
	fcntl(channel[0], F_SETFD, FD_CLOEXEC);
	fcntl(channel[1], F_SETFD, FD_CLOEXEC);
	pid_t child = fork();
	if (child == 0) {
		become(process);
		failure = errno;
		fd_write(channel[1], &failure, sizeof failure);
		_exit(127);
	}
	if (child < 0)
		failure = errno;
	close(channel[1]);
	fd_read(channel[0], &failure, sizeof failure);
	close(channel[0]);
	while (child > 0 && waitpid(child, &status, 0) < 0)
		if (errno != EINTR)
			return error_errno(err, "cannot wait for %s", name);
	if (child < 0 || failure) {
		errno = failure;
		return error_errno(err, "cannot run %s", name);
	}
	return WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
}

/*
 * Opening an installation: taking the lock that is shared with OpenTAP, settling a
 * transaction that was interrupted, and reading the packages.
 *
 * So that no pipeline can deadlock, a command reads all its input before it opens
 * an installation, and closes the installation before it prints.
 */
#ifndef INSTALL_INSTALLATION_H
#define INSTALL_INSTALLATION_H

#include "install/lock.h"
#include "package/installed.h"

struct installation {
	struct installed packages;

	struct lock lock, system_lock;
	unsigned made_directories; /* how many of the root's last parts opening had to create */
	const struct reporter *reporter;
};

/*
 * installed_read() at a moment when no command is changing anything. No lock is held
 * afterwards. The root may be read-only or missing, and nothing is created in it.
 * Call installed_free() whatever the result.
 */
int installation_read(struct installed *packages, const char *root, const struct reporter *reporter,
                      struct error *err);

/*
 * The same, keeping the lock until the installation is closed. To change, a missing
 * root is created; it goes again if it stays empty. Close it whatever the result.
 */
int installation_open(struct installation *in, const char *root, enum lock_mode mode,
                      const struct reporter *reporter, struct error *err);

/* Safe on a zeroed or closed installation. */
void installation_close(struct installation *in);

#endif

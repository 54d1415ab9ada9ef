#include "install/installation.h"

#include "base/file.h"

int
installation_open(struct installation *in, const char *root, enum lock_mode mode,
                  const struct reporter *reporter, struct error *err)
{
	*in = (struct installation){.reporter = reporter};
	if ((mode == LOCK_TO_CHANGE && dir_make(root, err) < 0) ||
	    lock_take(&in->lock, root, mode, reporter, err) < 0)
		return -1;
	return installed_read(&in->packages, root, reporter, err);
}

void
installation_close(struct installation *in)
{
	lock_release(&in->lock);
	installed_free(&in->packages);
}

int
installation_read(struct installed *packages, const char *root, const struct reporter *reporter,
                  struct error *err)
{
	struct installation in;
	int rc = installation_open(&in, root, LOCK_TO_READ, reporter, err);

	*packages = in.packages;
	in.packages = (struct installed){0};
	installation_close(&in);
	return rc;
}

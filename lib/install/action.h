/* Running a package's action steps; tappkg-install(1) has the rules. */
#ifndef INSTALL_ACTION_H
#define INSTALL_ACTION_H

#include "install/installation.h"

#define ACTION_INSTALL "install"
#define ACTION_PREPARE_UNINSTALL "prepareuninstall"
#define ACTION_UNINSTALL "uninstall"
#define ACTION_TEST "test"

size_t action_count_steps(const struct manifest *m, const char *action);

/*
 * Run the steps of an action in order, telling them of the locks that in holds. The
 * first that fails ends it; with keep_going, only an interruption does.
 */
int action_run(const struct installation *in, const struct manifest *m, const char *action,
               bool keep_going, struct error *err);

#endif

/* Spreading independent jobs over the processors. */
#ifndef BASE_PARALLEL_H
#define BASE_PARALLEL_H

#include <pthread.h>
#include <stdbool.h>
#include <stddef.h>

/* How many processors this process may use; at least 1. */
unsigned parallel_processors(void);

/*
 * Start a thread that leaves signals to the main one, whose handler removes
 * temporary files. False if the system has no thread to give.
 */
bool parallel_start(pthread_t *thread, void *(*run)(void *), void *context);

/*
 * Call job once for each index below count, and return when all are done. Jobs
 * start in order on up to `threads` threads, the caller's among them, so this
 * works even if no other can be started. worker is below `threads` and tells the
 * threads apart, for scratch space of their own.
 */
void parallel_for(size_t count, unsigned threads,
                  void (*job)(void *context, size_t index, unsigned worker), void *context);

#endif

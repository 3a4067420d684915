// A fork copies only the thread that calls it. Go needs its other threads, so
// in the child a call into Go would sooner or later wait for ever.
#include <stddef.h>

const char *windsql_unusable = NULL;

#ifndef _WIN32
#include <pthread.h>

static void in_child(void) {
  windsql_unusable = "windsql cannot run in a process that was forked after it was loaded: "
                     "load it only after the fork, or start workers by spawning";
}

__attribute__((constructor)) static void watch_forks(void) { pthread_atfork(NULL, NULL, in_child); }
#endif

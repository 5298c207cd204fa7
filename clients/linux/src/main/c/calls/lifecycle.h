/* The calls with which threads and programs begin and end, and the few that would get in the supervisor's way. */
#ifndef LIFECYCLE_H
#define LIFECYCLE_H

#include "base/call.h"

/* This comes before each call's handler. It notices the first call of a new program. */
void lifecycle_before(struct call *call);
/* Whether the program has started a blemu command. */
bool has_run_blemu(void);

handler on_clone, on_execve, on_exit_group, on_start, on_prctl;

#endif

/* Stops a program in its debugger at chosen transfers, which is how `blemu sweep` learns their source lines. */
#ifndef TRAPS_H
#define TRAPS_H

#include "base/tasks.h"

/* The bench times must rise. */
void traps_add(nanos bench_time);
/* These bracket a use of a device. If a trap's time comes in between, the thread gets SIGTRAP with the trap's index in
 * si_errno. */
void traps_begin_use(void);
void traps_end_use(const struct thread *thread);

#endif

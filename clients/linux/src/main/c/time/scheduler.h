/*
 * Decides what happens next. Only when every thread is blocked does it take one step: it wakes the one thread that is
 * most overdue, or gives one its turn at the bench, or moves the bench to the next deadline. So computing takes no
 * bench time, and the order of events does not depend on the machine.
 */
#ifndef SCHEDULER_H
#define SCHEDULER_H

#include "base/call.h"

/*
 * `has_end` says that blemu ends the run at a bench time, which must come even if the program waits for ever.
 * `on_blocked` is as for survey().
 */
void scheduler_set_up(bool has_end, void (*on_blocked)(struct thread *));
/* A call has been taken. `is_held` says whether its thread now waits. */
void scheduler_heard_call(bool is_held);
/* Takes a step if it can, and gives the real time after which to try again if nothing is heard. */
nanos scheduler_run(void);

/* Short cuts for a run of one thread. Each gives false if the thread has to wait in the usual way. */
bool scheduler_grants_turn(struct thread *thread);
bool scheduler_skips_sleep(struct thread *thread, nanos deadline);

#endif

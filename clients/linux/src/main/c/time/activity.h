/*
 * Finds out whether any thread of the run can still do something at the present bench time. The kernel is asked,
 * through /proc, because a thread can block in far more ways than could be followed here.
 */
#ifndef ACTIVITY_H
#define ACTIVITY_H

#include "base/call.h"

enum activity {
    BUSY,
    /* Only a blemu command that the program has started is at work. */
    HELD_BY_BLEMU,
    /* A debugger has stopped a thread, and all else is blocked. */
    AT_BREAKPOINT,
    /* Only threads that have been given up on are at work, so bench time may go on at the pace of real time. */
    RUNAWAY,
    IDLE
};

/* `on_blocked` hears of each thread once that is found blocked in the kernel. */
enum activity survey(void (*on_blocked)(struct thread *));
/* The same while nobody waits for the bench, only for `on_blocked`. */
void glance(void (*on_blocked)(struct thread *));
/* A thread or a process may have begun or ended. */
void activity_expect_change(void);
/* The thread has come to a wait, so it is not spinning. */
void activity_rest(struct thread *thread);

/* Whether it is known to be the run's only thread. If so, the whole run counts as having come to rest. */
bool activity_rests_alone(struct thread *thread);

#endif

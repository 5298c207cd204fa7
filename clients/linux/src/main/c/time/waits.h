/* The calls that are waiting: for a bench time, for something else first, or for their turn at the bench. */
#ifndef WAITS_H
#define WAITS_H

#include "base/call.h"

#include <poll.h>

struct wait;

struct wait_kind {
    /* The result if what it waits for has come, and else PENDING. May be NULL. */
    long (*check)(struct wait *wait);
    /* The result at the deadline. */
    long (*expire)(struct wait *wait);
    /* Tells the caller how much time was left, whatever has ended the wait. May be NULL. */
    void (*leave)(struct wait *wait, long result, nanos left);
    /* The result if a signal comes. */
    long interrupted;
    /* The kernel cannot tell when it is over, so `check` is needed even if the thread makes the call itself. */
    bool is_ours_alone;
};

struct wait {
    struct wait *next;
    const struct wait_kind *kind;
    struct call call;
    nanos deadline;
    /* It waits for the world outside the run, so meanwhile bench time goes no faster than real time. */
    bool on_outside;
    /* The signals that are blocked while it waits, if the call names its own. */
    bool has_mask;
    uint64_t mask;
    /* Copies of the descriptors whose readiness may end it. They are closed, and both pointers freed, at its end. */
    struct pollfd *fds;
    size_t fd_count;
    void *data;

    /* The rest is set here. `turn` is the handler to call again, if this is a wait for a turn. */
    handler *turn;
    uint64_t ticket;
    nanos since, wall_since;
    /* Its result, once the thread is being broken out of its own call; PENDING until then. */
    long outcome;
    /* Its descriptors have shown something that does not end it, such as a hang-up to select, so they are only polled.
     */
    bool is_noisy;
};

extern struct wait *waits;
#define EACH_WAIT(each) for (struct wait *each = waits, *after; each && (after = each->next, true); each = after)

/* The deadline of a timeout. A call that the kernel has restarted after a stop keeps the one that it had. */
nanos deadline_after(struct call *call, nanos span);
/* The deadline of an absolute time on a clock that is ours. */
nanos deadline_at(clockid_t clock, nanos time);
/* Begins a wait, unless it is over already. The handler gives back what this gives. */
long wait_for(struct call *call, struct wait wait);
/* Holds a call until `time` has come and it has its turn. `again` then gets it with has_turn set. */
long wait_for_turn(struct call *call, nanos time, handler *again);
void wait_finish(struct wait *wait, long result);
/* Ends the wait if what it waits for has come, or with `signals` if a signal has. Says whether its thread is on the
 * move. */
bool wait_check(struct wait *wait, bool signals);
/* One of its descriptors is ready. */
void wait_heard(struct wait *wait);
/* A thread has come out of a call that it made itself, with `result`. Gives the result that the program is to see. */
long wait_returned(struct call *call, uint64_t ticket, long result);
/* The thread has left its waits without a word. With a `frame`, it has left only those at that place of its stack or
 * below. */
void waits_abandon(struct thread *thread, uint64_t frame);

#endif

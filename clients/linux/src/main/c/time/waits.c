#include "time/waits.h"

#include "time/activity.h"
#include "time/bench.h"

/* A timeout longer than this is a way to say "for ever". */
#define FOR_EVER (30 * 86400 * SECOND)

struct wait *waits;

static nanos unless_for_ever(nanos deadline) { return deadline - bench_peek() > FOR_EVER ? NEVER : deadline; }

nanos deadline_after(struct call *call, nanos span) {
    struct thread *thread = call->thread;
    bool resumes =
        thread->resumed.deadline && thread->resumed.number == call->number && thread->resumed.first_argument == ARG(0);
    return resumes ? thread->resumed.deadline : unless_for_ever(plus(bench_now(), span));
}

nanos deadline_at(clockid_t clock, nanos time) {
    bench_now();
    return unless_for_ever(time == NEVER ? NEVER : time - clock_offset(clock));
}

static void release(struct wait *wait) {
    for (size_t i = 0; i < wait->fd_count; i++) {
        if (wait->fds[i].fd >= 0) close(wait->fds[i].fd);
    }
    free(wait->fds);
    free(wait->data);
}

static void drop(struct wait *wait) {
    struct wait **link = &waits;
    while (*link != wait) link = &(*link)->next;
    *link = wait->next;
    release(wait);
    free(wait);
}

/* The list is kept in the order of arrival. */
static struct wait *add(const struct call *call, struct wait given) {
    static uint64_t tickets;
    struct wait *wait = allocate(sizeof *wait), **link = &waits;
    *wait = given;
    wait->call = *call;
    wait->ticket = ++tickets;
    wait->since = bench_peek();
    wait->wall_since = wall_time();
    wait->outcome = PENDING;
    while (*link) link = &(*link)->next;
    activity_rest(call->thread);
    call->thread->is_held = way->holds_waits || wait->turn;
    return *link = wait;
}

static long leave(struct wait *wait, long result) {
    if (wait->kind->leave && wait->deadline != NEVER)
        wait->kind->leave(wait, result, later(0, wait->deadline - bench_peek()));
    return result;
}

static bool is_checked_here(const struct wait *wait) {
    return wait->kind->check && (way->holds_waits || wait->kind->is_ours_alone);
}

long wait_for(struct call *call, struct wait given) {
    given.call = *call;
    long result = is_checked_here(&given) ? given.kind->check(&given) : PENDING;
    bool is_due = given.deadline <= bench_peek();
    if (result == PENDING && is_due && way->holds_waits) result = given.kind->expire(&given);
    if (result != PENDING) {
        leave(&given, result);
        release(&given);
        return result;
    }
    struct wait *wait = add(call, given);
    if (!way->holds_waits) way->begin_wait(&wait->call, wait->ticket);
    return PENDING;
}

long wait_for_turn(struct call *call, nanos time, handler *again) {
    static const struct wait_kind turn = {.interrupted = RESTART_ALWAYS};
    add(call, (struct wait){.kind = &turn, .deadline = time, .turn = again});
    return PENDING;
}

void wait_finish(struct wait *wait, long result) {
    if (!wait->turn && bench_peek() > wait->since) wait->call.thread->loose_looks = 0;
    if (!way->holds_waits && !wait->turn) {
        wait->outcome = result;
        way->break_wait(&wait->call);
        return;
    }
    wait->call.thread->is_held = false;
    way->answer(&wait->call, leave(wait, result));
    drop(wait);
}

/*
 * A held thread sleeps interruptibly until a signal picks it, and from then on only a fatal one could wake it. So the
 * state D shows that the kernel has a signal for this very thread, or wants to stop it. A signal that the call's own
 * mask lets in is left to the kernel, whose call then ends at once.
 */
static long interruption(struct wait *wait, struct status status) {
    struct thread *thread = wait->call.thread;
    if (strchr("ZX", status.state)) return -EINTR;
    uint64_t pending = status.pending | status.shared_pending,
             admitted = pending & ~(wait->has_mask ? wait->mask : status.blocked);
    bool is_masked = !admitted && (pending & ~status.blocked) && !status.tracer;
    long result = wait->has_mask && admitted          ? PASS
                  : status.state == 'D' && !is_masked ? wait->kind->interrupted
                                                      : PENDING;
    if (result != PENDING && result != -EINTR && !(admitted & status.caught) && !wait->turn) {
        thread->resumed.number = wait->call.number;
        thread->resumed.first_argument = wait->call.args[0];
        thread->resumed.deadline = wait->deadline;
    }
    return result;
}

bool wait_check(struct wait *wait, bool signals) {
    if (wait->outcome != PENDING) {
        /* The first attempt to break it out may have come just before its call. */
        way->break_wait(&wait->call);
        return false;
    }
    long result = is_checked_here(wait) ? wait->kind->check(wait) : PENDING;
    if (result == PENDING && signals && way->holds_waits) {
        struct status status = status_of(wait->call.thread->id);
        /* It has yet to fall asleep, or a signal has only just woken it. */
        if (status.state == 'R') return true;
        result = interruption(wait, status);
    }
    if (result != PENDING) wait_finish(wait, result);
    return result != PENDING;
}

void wait_heard(struct wait *wait) {
    if (!wait_check(wait, false)) wait->is_noisy = true;
}

long wait_returned(struct call *call, uint64_t ticket, long result) {
    EACH_WAIT(wait) {
        if (wait->ticket != ticket || wait->call.thread != call->thread) continue;
        result = leave(wait, result == -EINTR && wait->outcome != PENDING ? wait->outcome : result);
        drop(wait);
    }
    return result;
}

void waits_abandon(struct thread *thread, uint64_t frame) {
    EACH_WAIT(wait) {
        if (wait->call.thread == thread && (!frame || wait->call.frame <= frame)) drop(wait);
    }
    thread->is_held = false;
}

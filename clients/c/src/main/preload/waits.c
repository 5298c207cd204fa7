/*
 * Waiting on bench time. The threads that wait, in all processes, stand in one queue by deadline. The first of them
 * moves the bench to its deadline once every other thread is blocked, so they run one at a time, in the same order in
 * every run. Meanwhile each blocks for real in short slices, on whatever it waits for.
 */
#include "preload.h"

#include <poll.h>

#define SHORTEST_SLICE (20 * MICROSECOND)
#define USUAL_SLICE MILLISECOND
#define LONGEST_SLICE (10 * MILLISECOND)
/* If some thread has not blocked for this long, sleeps stop waiting for it, and last as long as they say. */
#define PATIENCE (2 * SECOND)
/* A waiter that has been silent for this long is stopped, or has jumped out of a signal handler. */
#define SILENCE (2 * SECOND)
/* A timeout longer than this is a way to say "for ever". */
#define FOR_EVER (30 * 86400 * SECOND)

#define EACH_WAITER(each) \
    for (struct waiter *each = state->waiters; each < state->waiters + state->waiter_limit; each++) \
        if (each->thread)

struct turn {
    struct wait *wait;
    struct waiter *waiter;
    pid_t thread;
    nanos began, from, length; /* Its start on the wall clock and on the program's, and how long it is. */
    bool has_blocked;
    sigset_t mask;
};

bool waits_are_ours(bool has_timeout) {
    if (!active()) return false;
    return (has_timeout && state->manual) || handles_exist(GPIO_EVENT_V1, GPIO_LINES_V2) || handles_exist(TIMER, TIMER);
}

static struct waiter *first_waiter(void) {
    struct waiter *first = NULL;
    EACH_WAITER(each) {
        if (!first || each->deadline < first->deadline || (each->deadline == first->deadline && each->ticket < first->ticket)) {
            first = each;
        }
    }
    return first;
}

bool waits_exist(void) { return first_waiter() != NULL; }

bool is_waiter(pid_t thread) {
    EACH_WAITER(each) {
        if (each->thread == thread) return true;
    }
    return false;
}

static void join_queue(struct turn *turn) {
    struct waiter *place = state->waiters;
    enter();
    pwm_collect();
    EACH_WAITER(each) {
        if (each->thread == turn->thread) each->thread = 0;
    }
    while (place < state->waiters + MAX_WAITERS && place->thread) place++;
    turn->waiter = place < state->waiters + MAX_WAITERS ? place : NULL;
    if (turn->waiter) {
        place->deadline = turn->wait->deadline;
        place->heartbeat = wall_time();
        place->ticket = ++state->tickets;
        place->thread = turn->thread;
        if (place == state->waiters + state->waiter_limit) state->waiter_limit++;
    }
    leave();
}

static void leave_queue(void *argument) {
    struct turn *turn = argument;
    enter();
    if (turn->waiter && turn->waiter->thread == turn->thread) turn->waiter->thread = 0;
    leave();
    pthread_sigmask(SIG_SETMASK, &turn->mask, NULL);
}

static bool is_first(struct turn *turn) {
    if (!turn->waiter || turn->waiter->thread != turn->thread) join_queue(turn);
    if (!turn->waiter) return false;
    nanos now = turn->waiter->heartbeat = wall_time();
    struct waiter *first = first_waiter();
    if (!first || first == turn->waiter) return true;
    pid_t thread = first->thread;
    nanos silence = now - first->heartbeat;
    if (silence > SILENCE || (silence > 2 * LONGEST_SLICE && thread_is_gone(thread))) {
        atomic_compare_exchange_strong(&first->thread, &thread, 0);
    }
    return false;
}

/* Whether the bench may move, provided that nobody has taken the lock since `activity`. */
static bool may_move(const struct turn *turn, uint64_t *activity) {
    nanos now = wall_time();
    bool has_lasted = turn->length == NEVER || now - turn->began >= turn->length;
    if (turn->wait->on_outside && !turn->wait->on_device && !has_lasted) return false;
    *activity = state->activity;
    enum others others = *activity & 1 ? RUNNING : look_at_others();
    if (others != RUNNING) state->busy_since = 0;
    if (others != RUNNING) return others == IDLE;
    /* If nobody has looked for a while, the others may well have rested in between. */
    if (!state->busy_since || now - state->busy_seen > PATIENCE / 4) state->busy_since = now;
    state->busy_seen = now;
    *activity = 0;
    return now - state->busy_since > PATIENCE && has_lasted;
}

enum progress { NONE, SOME, ARRIVED };

static enum progress move_bench(const struct turn *turn, uint64_t activity) {
    enum progress progress = NONE;
    nanos deadline = turn->wait->deadline;
    enter();
    if (!activity || state->activity == activity + 1) {
        pwm_collect();
        if (turn->has_blocked || lines_are_watched()) handles_reap();
        uint64_t posted = state->posts;
        if (turn->has_blocked) clock_sync();
        nanos due = earlier(timers_next_due(), lines_next_due()), from = state->now;
        /* An edge may never come. Time then goes by a second at a time, so that the bench does not run away. */
        nanos target = deadline != NEVER ? deadline : due != NEVER ? due : lines_are_watched() ? from + SECOND : from;
        /* The world outside, and a thread that never blocks, are given the real time that they would have had. */
        if (turn->wait->on_outside || !activity) target = earlier(target, plus(turn->from, wall_time() - turn->began));
        if (state->posts == posted && is_virtual()) clock_step(target);
        bool woke_somebody = state->posts != posted;
        progress = woke_somebody || (state->now > from && state->now < target) ? SOME : state->now >= deadline ? ARRIVED : NONE;
    }
    leave();
    return progress;
}

/* On the realtime clock, or with the server gone, there is only looking out for edges and timers. */
static enum progress keep_watch(const struct turn *turn) {
    enter();
    uint64_t posted = state->posts;
    handles_reap();
    clock_sync();
    bool woke_somebody = state->posts != posted;
    leave();
    return woke_somebody ? SOME : clock_peek() >= turn->wait->deadline ? ARRIVED : NONE;
}

static int take_turns(struct turn *turn) {
    struct wait *wait = turn->wait;
    const sigset_t *mask = wait->mask ? wait->mask : &turn->mask;
    static const struct timespec at_once = {0, 0};
    for (nanos slice = SHORTEST_SLICE;;) {
        enum progress progress = NONE;
        uint64_t activity;
        int result;
        if (!is_virtual()) {
            progress = keep_watch(turn);
        } else if (is_first(turn) && may_move(turn, &activity)) {
            /* The others have come to rest, and the last thing that they did may be what this one waits for. */
            if ((result = wait->attempt(wait, &at_once, mask)) != 0) return result;
            progress = move_bench(turn, activity);
        }
        nanos block = progress != NONE ? 0 : is_virtual() ? slice : later(0, earlier(USUAL_SLICE, wait->deadline - clock_peek()));
        struct timespec span = to_timespec(block);
        if ((result = wait->attempt(wait, &span, mask)) != 0 || progress == ARRIVED) return result;
        turn->has_blocked |= progress == NONE;
        slice = progress == SOME ? SHORTEST_SLICE
                                 : earlier(slice * 3 / 2, wall_time() - turn->began < SECOND ? USUAL_SLICE : LONGEST_SLICE);
    }
}

/* Gives what the attempt has given, or 0 at the deadline. */
int wait_for(struct wait *wait) {
    struct turn turn = {.wait = wait, .thread = gettid(), .began = wall_time(), .from = clock_peek()};
    sigset_t all;
    int result, error = errno;
    if (wait->deadline - turn.from > FOR_EVER) wait->deadline = NEVER;
    turn.length = wait->deadline == NEVER ? NEVER : wait->deadline - turn.from;
    /* Signals are let in only while it blocks, so that none can slip by without interrupting the wait. */
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &turn.mask);
    pthread_cleanup_push(leave_queue, &turn);
    result = take_turns(&turn);
    pthread_cleanup_pop(true);
    errno = error;
    return result;
}

nanos deadline_after(nanos span) {
    clock_rest();
    return plus(clock_read(), span);
}

static int doze(struct wait *wait, const struct timespec *slice, const sigset_t *mask) {
    (void)wait;
    return REAL(ppoll)(NULL, 0, slice, mask) < 0 ? -errno : 0;
}

int sleep_until(nanos deadline) { return wait_for(&(struct wait){.deadline = deadline, .attempt = doze}); }

/* Transfers take bench time too. A thread whose sleep has ended during one runs before the next. */
void give_way(void) {
    struct waiter *first = is_virtual() ? first_waiter() : NULL;
    if (first && first->deadline <= clock_peek() && first->thread != gettid()) sleep_until(clock_peek());
}

#include "time/scheduler.h"

#include "base/control.h"
#include "time/activity.h"
#include "time/bench.h"
#include "time/waits.h"

/* Nothing tells of a thread that blocks in the kernel, or of a signal from outside, so those are looked for. */
#define SHORTEST_PAUSE (20 * MICROSECOND)
#define BUSY_PAUSE MILLISECOND
#define TICK (10 * MILLISECOND)
#define GLANCE (30 * MILLISECOND)
/* While bench time follows real time, edges and the script are at most this late. */
#define PACED_STEP (50 * MILLISECOND)
/* A wait for an edge that may never come moves the bench by this much at each tick, so that it does not run away. */
#define EDGE_STEP SECOND
/* With an end in bench time, a program that has been idle for this long with nothing due is taken to wait for ever. */
#define STANDSTILL (500 * MILLISECOND)

static bool has_end;
static uint64_t turns;
static void (*on_blocked)(struct thread *);
static nanos pause_length = SHORTEST_PAUSE, next_look, next_tick, next_glance, idle_since = NEVER, last_edge_step;
/* The bench time at which a debugger stopped the program. */
static nanos stopped_since = NEVER;
/* Where bench time and real time stood when the one began to follow the other. */
static nanos paced_from, paced_wall = NEVER;

void scheduler_set_up(bool ends, void (*blocked)(struct thread *)) {
    has_end = ends;
    on_blocked = blocked;
}

void scheduler_heard_call(bool is_held) {
    pause_length = SHORTEST_PAUSE;
    next_look = is_held ? 0 : wall_time() + SHORTEST_PAUSE;
    idle_since = NEVER;
}

static bool check_waits(bool signals) {
    bool woken = false;
    EACH_WAIT(wait) woken |= wait_check(wait, signals);
    return woken;
}

static bool awaits_edge(void) {
    EACH_THREAD(thread) {
        if (thread->awaits_event) return bench_watches_pins();
    }
    return false;
}

/* The bench time that real time allows it. */
static nanos paced_limit(const struct wait *wait) {
    return wait->on_outside ? wait->since + wall_time() - wait->wall_since : NEVER;
}

/* Sleepers come before those that want the bench, and of those the one that has had it longest ago. No tie is left to a
 * race. */
static bool comes_before(const struct wait *one, const struct wait *other) {
    const struct thread *first = one->call.thread, *second = other->call.thread;
    if (!one->turn != !other->turn) return !one->turn;
    if (one->turn && first->last_turn != second->last_turn) return first->last_turn < second->last_turn;
    if (!one->turn && one->deadline != other->deadline) return one->deadline < other->deadline;
    if (!one->turn && one->since != other->since) return one->since < other->since;
    return first->id < second->id;
}

static bool wake_first_due(bool only_turns) {
    struct wait *first = NULL;
    EACH_WAIT(wait) {
        bool is_due = wait->outcome == PENDING && wait->deadline <= earlier(bench_peek(), paced_limit(wait));
        if (is_due && (wait->turn || !only_turns) && (!first || comes_before(wait, first))) first = wait;
    }
    if (!first) return false;
    if (first->turn) {
        first->call.has_turn = true;
        first->call.thread->last_turn = ++turns;
    }
    wait_finish(first, first->turn ? first->turn(&first->call) : first->kind->expire(first));
    return true;
}

/* Nothing else in the run could act first, so there is no need to look. */
static bool has_no_rival(struct thread *thread) {
    return !bench_has_timers() && !bench_watches_pins() && !bench_is_lost() && activity_rests_alone(thread);
}

bool scheduler_grants_turn(struct thread *thread) {
    if (!has_no_rival(thread)) return false;
    thread->last_turn = ++turns;
    return true;
}

bool scheduler_skips_sleep(struct thread *thread, nanos deadline) {
    if (deadline - bench_peek() > SECOND || deadline >= bench_cue() || !has_no_rival(thread)) return false;
    paced_wall = NEVER;
    bench_step(deadline);
    if (bench_peek() >= deadline) thread->loose_looks = 0;
    return bench_peek() >= deadline;
}

/* Where the bench should go if no thread or timer wants it anywhere. */
static nanos target_without_deadline(bool is_paced) {
    nanos now = wall_time();
    if (awaits_edge() && (is_paced || now - last_edge_step >= TICK)) {
        last_edge_step = now;
        return bench_peek() + EDGE_STEP;
    }
    if (!has_end || awaits_edge() || bench_is_lost() || (!is_paced && now - idle_since < STANDSTILL)) return NEVER;
    if (!is_paced) {
        note("the program was blocked with no timeout, so the bench ran on without it; if it waits for the outside "
             "world,"
             " use --clock realtime");
    }
    return NEVER - 1;
}

static bool move_bench(bool follows_real_time, nanos next_due) {
    nanos now = bench_peek(), target = next_due, limit = NEVER;
    if (follows_real_time && paced_wall == NEVER) paced_from = now;
    paced_wall = follows_real_time ? earlier(paced_wall, wall_time()) : NEVER;
    if (follows_real_time) limit = paced_from + wall_time() - paced_wall;
    EACH_WAIT(wait) {
        /* A thread that has been told to come out of its wait is about to run, unless it has been stopped. */
        if (wait->outcome != PENDING && !strchr("Tt", status_of(wait->call.thread->id).state)) return false;
        if (wait->deadline > now) target = earlier(target, wait->deadline);
        limit = earlier(limit, paced_limit(wait));
    }
    if (target == NEVER && (target = target_without_deadline(limit != NEVER)) == NEVER) return false;
    if (limit != NEVER && (bench_watches_pins() || has_end || bench_cue() != NEVER))
        target = earlier(target, now + PACED_STEP);
    if (target > limit) return false;
    bench_step(target);
    return true;
}

/* The bench stands still at a breakpoint, unless someone has begun to wait for a time since, as the debugger itself
 * may. */
static bool stands_still(enum activity activity) {
    EACH_WAIT(wait) {
        if (activity == AT_BREAKPOINT && wait->since >= stopped_since && wait->deadline != NEVER) return false;
    }
    return activity == HELD_BY_BLEMU || activity == AT_BREAKPOINT;
}

static bool step(enum activity activity) {
    bool has_deadlines = false;
    nanos next_due = bench_next_due();
    if (bench_fire() || check_waits(true)) return true;
    EACH_WAIT(wait) has_deadlines |= wait->deadline > 0;
    if (has_deadlines || next_due != NEVER) bench_now();
    if (bench_fire() || wake_first_due(stands_still(activity))) return true;
    if (stands_still(activity) || !move_bench(activity != IDLE || bench_is_lost(), next_due)) return false;
    if (!bench_fire() && !way->has_calls()) wake_first_due(false);
    return true;
}

nanos scheduler_run(void) {
    nanos now = wall_time();
    bool ticks = now >= next_tick;
    if (ticks) {
        next_tick = now + TICK;
        check_waits(true);
    }
    if (!is_virtual()) {
        bench_fire();
        check_waits(false);
        return bench_watches_pins() ? BUSY_PAUSE : waits ? TICK : NEVER;
    }
    if (!waits && !has_end && !awaits_edge() && !bench_has_timers()) {
        if (now >= next_glance) glance(on_blocked);
        if (now >= next_glance) next_glance = now + GLANCE;
        return GLANCE;
    }
    if (!ticks && now < next_look) return next_look - now;
    enum activity activity = survey(on_blocked);
    idle_since = activity == BUSY ? NEVER : earlier(idle_since, now);
    if (activity != BUSY) stopped_since = activity == AT_BREAKPOINT ? earlier(stopped_since, bench_peek()) : NEVER;
    if (activity != BUSY && step(activity)) {
        /* If a thread has been woken, its next call will most likely be heard before this. */
        pause_length = SHORTEST_PAUSE;
    } else {
        pause_length = earlier(pause_length * 3 / 2, activity != BUSY && now - idle_since > SECOND ? TICK : BUSY_PAUSE);
    }
    next_look = wall_time() + pause_length;
    return pause_length;
}

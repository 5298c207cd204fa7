#include "time/futexes.h"

#include "base/control.h"
#include "time/bench.h"
#include "time/clocks.h"
#include "time/waits.h"

#include <linux/futex.h>

/* This is missing from the headers of Linux 5.10. */
enum { LOCK_PI_ON_ANY_CLOCK = 13 };

static bool read_word(const struct call *call, uint32_t *word) {
    return copy_in(call, word, ARG(0), sizeof *word) == 0;
}

static long time_out(struct wait *wait) {
    (void)wait;
    return -ETIMEDOUT;
}

/* A shared futex may have another address in another process, and the kernel itself wakes that of a thread which ends.
 */
static long check_shared(struct wait *wait) {
    const struct call *call = &wait->call;
    uint32_t word;
    return ARG(1) & FUTEX_PRIVATE_FLAG || (read_word(call, &word) && word == (uint32_t)ARG(2)) ? PENDING : 0;
}

/* The kernel takes a free lock at once, whatever its timeout. */
static long check_free(struct wait *wait) {
    uint32_t word;
    pid_t owner = read_word(&wait->call, &word) ? (pid_t)(word & FUTEX_TID_MASK) : 0;
    return owner == 0 || owner == wait->call.thread->id ? PASS : PENDING;
}

static const struct wait_kind WAIT = {.check = check_shared, .expire = time_out, .interrupted = RESTART_IF_UNHANDLED};
static const struct wait_kind LOCK = {.check = check_free, .expire = time_out, .interrupted = RESTART_ALWAYS};

static uint32_t bits_of(const struct call *call) {
    int command = INT_ARG(1) & FUTEX_CMD_MASK;
    return command == FUTEX_WAIT_BITSET || command == FUTEX_WAKE_BITSET ? (uint32_t)ARG(5) : FUTEX_BITSET_MATCH_ANY;
}

static int wake(const struct call *call, uint64_t address, int most) {
    int woken = 0;
    EACH_WAIT(wait) {
        const struct call *other = &wait->call;
        if (wait->kind != &WAIT || other->thread->process != call->thread->process || other->args[0] != address)
            continue;
        if (!(bits_of(other) & bits_of(call))) continue;
        wait_finish(wait, 0);
        if (++woken >= most) break;
    }
    return woken;
}

static long wait_on_word(struct call *call, int command) {
    uint32_t word;
    nanos time;
    bool realtime = ARG(1) & FUTEX_CLOCK_REALTIME;
    if (!ARG(3) || !read_time(call, ARG(3), &time) || ARG(0) % sizeof word || !read_word(call, &word)) return PASS;
    if (!bits_of(call) || (realtime && (command == FUTEX_WAIT || command == FUTEX_LOCK_PI))) return PASS;
    bool locks = command == FUTEX_LOCK_PI || command == LOCK_PI_ON_ANY_CLOCK;
    if (!locks && word != (uint32_t)ARG(2)) return -EAGAIN;
    nanos deadline = command == FUTEX_WAIT
                         ? deadline_after(call, time)
                         : deadline_at(realtime || command == FUTEX_LOCK_PI ? CLOCK_REALTIME : CLOCK_MONOTONIC, time);
    if (!locks && deadline <= bench_peek()) return look(call, on_futex) ? PENDING : -ETIMEDOUT;
    return wait_for(call, (struct wait){.kind = locks ? &LOCK : &WAIT, .deadline = deadline});
}

long on_futex(struct call *call) {
    int command = INT_ARG(1) & FUTEX_CMD_MASK;
    switch (command) {
    case FUTEX_WAIT:
    case FUTEX_WAIT_BITSET: return wait_on_word(call, command);
    case FUTEX_LOCK_PI:
    case LOCK_PI_ON_ANY_CLOCK:
        if (way->holds_waits) return wait_on_word(call, command);
        break;
    case FUTEX_WAIT_REQUEUE_PI: break;
    case FUTEX_WAKE:
    case FUTEX_WAKE_BITSET: {
        int woken = way->holds_waits ? wake(call, ARG(0), INT_ARG(2)) : 0;
        return woken > 0 && woken >= INT_ARG(2) ? woken : PASS;
    }
    case FUTEX_REQUEUE:
    case FUTEX_CMP_REQUEUE:
    case FUTEX_WAKE_OP:
        if (way->holds_waits) wake(call, ARG(0), INT_MAX);
        if (way->holds_waits && command == FUTEX_WAKE_OP) wake(call, ARG(4), INT_MAX);
        return PASS;
    default: return PASS;
    }
    if (ARG(3))
        note("'%s' has a timeout on a priority-inheriting futex, which does not follow the bench",
             name_of(call->thread));
    return PASS;
}

#include "time/clocks.h"

#include "time/bench.h"
#include "time/scheduler.h"
#include "time/sockets.h"
#include "time/waits.h"

#include <sys/syscall.h>
#include <sys/sysinfo.h>
#include <sys/time.h>
#include <sys/times.h>

/*
 * Scattered looks must stay free, because a runtime makes thousands as it starts, and not the same number in each run.
 * How many a real loop gets for free changes only how long it runs for real, so one that has shown itself gets few.
 */
enum { FREE_TIGHT_LOOKS = 5000, FREE_LOOSE_LOOKS = 20000, SPINNERS_SHARE = 250 };
/* A look takes a microsecond, or this share of the time that the loop has run. */
enum { LOOKS_PER_SPIN = 4000 };

/* About what a request to the server takes. */
#define LONGEST_CLIENT_LOOK (100 * MICROSECOND)

long look(struct call *call, handler *again) {
    struct thread *thread = call->thread;
    if (call->has_turn || !is_virtual()) return 0;
    /* Such a program moves the bench itself, and its socket timeouts look at the time with every request. */
    if (has_own_client() && bench_now() != thread->looked_at) thread->loose_looks = 0;
    thread->looked_at = bench_peek();
    thread->tight_looks++;
    if (thread->loose_looks++ == 0) thread->spun = 0;
    unsigned share = thread->has_spun ? SPINNERS_SHARE : 1;
    if (thread->tight_looks <= FREE_TIGHT_LOOKS / share && thread->loose_looks <= FREE_LOOSE_LOOKS / share) return 0;
    nanos span = later(MICROSECOND, thread->spun / LOOKS_PER_SPIN);
    if (has_own_client()) span = earlier(span, LONGEST_CLIENT_LOOK);
    thread->has_spun = true;
    thread->spun += span;
    return wait_for_turn(call, thread->looked_at = bench_now() + span, again);
}

/* An alarm clock is there only on a machine with a real-time clock. */
static bool is_ours(clockid_t clock) { return clock_offset(clock) >= 0 && syscall(SYS_clock_getres, clock, NULL) == 0; }

long on_clock_gettime(struct call *call) {
    if (!is_ours(INT_ARG(0))) return PASS;
    if (look(call, on_clock_gettime)) return PENDING;
    return write_time(call, ARG(1), bench_now() + clock_offset(INT_ARG(0)));
}

long on_gettimeofday(struct call *call) {
    struct timezone zone = {0, 0};
    if (look(call, on_gettimeofday)) return PENDING;
    nanos date = bench_now() + clock_offset(CLOCK_REALTIME);
    struct timeval time = {date / SECOND, date % SECOND / MICROSECOND};
    return (ARG(0) && copy_out(call, ARG(0), &time, sizeof time)) ||
                   (ARG(1) && copy_out(call, ARG(1), &zone, sizeof zone))
               ? -EFAULT
               : 0;
}

long on_time(struct call *call) {
    if (look(call, on_time)) return PENDING;
    time_t seconds = (bench_now() + clock_offset(CLOCK_REALTIME)) / SECOND;
    return ARG(0) && copy_out(call, ARG(0), &seconds, sizeof seconds) ? -EFAULT : seconds;
}

/* The processor times are real, and the result is a clock. */
long on_times(struct call *call) {
    struct tms used = {0, 0, 0, 0};
    if (look(call, on_times)) return PENDING;
    const char *rest = strrchr(read_file(NULL, "/proc/%d/stat", call->thread->process->id), ')');
    if (rest) {
        sscanf(rest, ") %*c %*s %*s %*s %*s %*s %*s %*s %*s %*s %*s %ld %ld %ld %ld", &used.tms_utime, &used.tms_stime,
               &used.tms_cutime, &used.tms_cstime);
    }
    return ARG(0) && copy_out(call, ARG(0), &used, sizeof used) ? -EFAULT
                                                                : bench_now() / (SECOND / sysconf(_SC_CLK_TCK));
}

long on_sysinfo(struct call *call) {
    struct sysinfo about;
    if (look(call, on_sysinfo)) return PENDING;
    sysinfo(&about);
    about.uptime = (bench_now() + SECOND - 1) / SECOND;
    return copy_out(call, ARG(0), &about, sizeof about);
}

/* A date that is worked out from the bench's must not reach the machine. */
long on_set_time(struct call *call) {
    (void)call;
    return -EPERM;
}

static long wake_up(struct wait *wait) {
    (void)wait;
    return 0;
}

static void tell_time_left(struct wait *wait, long result, nanos left) {
    const struct call *call = &wait->call;
    uint64_t place = call->number == SYS_nanosleep ? ARG(1) : ARG(1) & TIMER_ABSTIME ? 0 : ARG(3);
    if (result != 0 && place) write_time(call, place, left);
}

static const struct wait_kind SLEEP = {.expire = wake_up, .leave = tell_time_left, .interrupted = RESTART_IF_UNHANDLED};

static long sleep_until(struct call *call, nanos deadline, handler *again) {
    if (deadline <= bench_peek()) return look(call, again);
    if (scheduler_skips_sleep(call->thread, deadline)) return 0;
    return wait_for(call, (struct wait){.kind = &SLEEP, .deadline = deadline});
}

long on_nanosleep(struct call *call) {
    nanos span;
    return read_time(call, ARG(0), &span) ? sleep_until(call, deadline_after(call, span), on_nanosleep) : PASS;
}

/* The kernel is asked whether it sleeps on this clock at all. */
long on_clock_nanosleep(struct call *call) {
    clockid_t clock = INT_ARG(0);
    nanos time;
    bool is_usual = clock == CLOCK_MONOTONIC || clock == CLOCK_REALTIME;
    if (clock_offset(clock) < 0 || !read_time(call, ARG(2), &time)) return PASS;
    if (!is_usual && syscall(SYS_clock_nanosleep, clock, TIMER_ABSTIME, &(struct timespec){0, 0}, NULL) != 0)
        return PASS;
    return sleep_until(call, ARG(1) & TIMER_ABSTIME ? deadline_at(clock, time) : deadline_after(call, time),
                       on_clock_nanosleep);
}

/* The kernel then takes the signal at once. */
static long check_signals(struct wait *wait) {
    struct status status = status_of(wait->call.thread->id);
    return (status.pending | status.shared_pending) & *(uint64_t *)wait->data ? PASS : PENDING;
}

static long miss_signal(struct wait *wait) {
    (void)wait;
    return -EAGAIN;
}

long on_sigtimedwait(struct call *call) {
    static const struct wait_kind kind = {.check = check_signals, .expire = miss_signal, .interrupted = -EINTR};
    uint64_t wanted;
    nanos span;
    if (!ARG(2) || ARG(3) != sizeof wanted || !read_time(call, ARG(2), &span) ||
        copy_in(call, &wanted, ARG(0), sizeof wanted))
        return PASS;
    if (span == 0) return look(call, on_sigtimedwait) ? PENDING : PASS;
    return wait_for(call, (struct wait){.kind = &kind,
                                        .deadline = deadline_after(call, span),
                                        .data = memcpy(allocate(sizeof wanted), &wanted, sizeof wanted)});
}

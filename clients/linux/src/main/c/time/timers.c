#include "time/timers.h"

#include "time/bench.h"
#include "time/schedule.h"

#include <signal.h>
#include <sys/syscall.h>
#include <sys/time.h>

/* The kernel counts its own from 0. */
enum { FIRST_ID = 1 << 24, INTERVAL_TIMER = -1 };

struct timer {
    struct timer *next;
    int id;
    struct process *process;
    uint64_t process_serial;
    unsigned image;
    struct schedule schedule;
    struct sigevent event;
    /* Its signal may still be pending. Until it has been taken, expirations only count as overruns. */
    bool is_outstanding;
    uint64_t overruns;
};

static struct timer *timers;

static void drop(struct timer **link) {
    struct timer *timer = *link;
    *link = timer->next;
    free(timer);
}

/* A new program keeps the interval timer, and no other. */
static struct timer *living(void) {
    for (struct timer **link = &timers; *link;) {
        const struct timer *timer = *link;
        if (process_lives(timer->process_serial) &&
            (timer->id == INTERVAL_TIMER || timer->image == timer->process->images)) {
            link = &(*link)->next;
        } else {
            drop(link);
        }
    }
    return timers;
}

#define EACH_TIMER(each) for (struct timer *each = living(); each; each = each->next)

static pid_t thread_id_of(const struct timer *timer) {
    return timer->event.sigev_notify & SIGEV_THREAD_ID ? timer->event._sigev_un._tid : 0;
}

static bool is_pending(const struct timer *timer) {
    struct status status = status_of(thread_id_of(timer) ? thread_id_of(timer) : timer->process->id);
    return (thread_id_of(timer) ? status.pending : status.shared_pending) & signal_bit(timer->event.sigev_signo);
}

static void send_signal(const struct timer *timer) {
    siginfo_t info = {.si_signo = timer->event.sigev_signo, .si_code = SI_TIMER};
    info.si_timerid = timer->id;
    info.si_overrun = (int)earlier((nanos)timer->overruns, INT_MAX);
    info.si_value = timer->event.sigev_value;
    if (timer->id == INTERVAL_TIMER) {
        kill(timer->process->id, SIGALRM);
    } else if (thread_id_of(timer)) {
        syscall(SYS_rt_tgsigqueueinfo, timer->process->id, thread_id_of(timer), info.si_signo, &info);
    } else {
        syscall(SYS_rt_sigqueueinfo, timer->process->id, info.si_signo, &info);
    }
}

static nanos next_due(void) {
    nanos due = NEVER;
    EACH_TIMER(timer) {
        timer->is_outstanding = timer->is_outstanding && is_pending(timer);
        if (!timer->is_outstanding && timer->event.sigev_notify != SIGEV_NONE) due = earlier(due, timer->schedule.due);
    }
    return due;
}

static bool fire(void) {
    bool fired = false;
    EACH_TIMER(timer) {
        uint64_t expirations = schedule_expire(&timer->schedule);
        if (expirations == 0 || timer->event.sigev_notify == SIGEV_NONE) continue;
        timer->overruns = timer->is_outstanding ? timer->overruns + expirations : expirations - 1;
        if (timer->is_outstanding) continue;
        send_signal(timer);
        timer->is_outstanding = fired = true;
    }
    return fired;
}

static bool is_armed(void) {
    EACH_TIMER(timer) {
        if (timer->schedule.due != NEVER) return true;
    }
    return false;
}

void timers_set_up(void) {
    static struct source source = {.next_due = next_due, .fire = fire, .is_armed = is_armed};
    bench_add_source(&source);
}

static struct timer *find(const struct call *call, int id) {
    EACH_TIMER(timer) {
        if (timer->process == call->thread->process && timer->id == id) return timer;
    }
    return NULL;
}

/* Timers that are due together fire in the order of their making. */
static struct timer *add(const struct call *call, int id, clockid_t clock, struct sigevent event) {
    struct process *process = call->thread->process;
    struct timer **link = &timers;
    while (*link) link = &(*link)->next;
    *link = allocate(sizeof **link);
    **link = (struct timer){.id = id,
                            .process = process,
                            .process_serial = process->serial,
                            .image = process->images,
                            .schedule = {clock, NEVER, 0},
                            .event = event};
    return *link;
}

static struct timer *interval_timer(const struct call *call) {
    struct timer *timer = find(call, INTERVAL_TIMER);
    return timer ? timer
                 : add(call, INTERVAL_TIMER, CLOCK_MONOTONIC,
                       (struct sigevent){.sigev_signo = SIGALRM, .sigev_notify = SIGEV_SIGNAL});
}

/* What is left is rounded, and never to 0. */
long on_alarm(struct call *call) {
    struct timer *timer = interval_timer(call);
    struct itimerspec before = schedule_get(&timer->schedule);
    nanos left = to_nanos(&before.it_value);
    schedule_set(&timer->schedule, &(struct itimerspec){.it_value = {(unsigned)ARG(0), 0}}, false);
    timer->is_outstanding = false;
    return left == 0 ? 0 : later(1, (left + SECOND / 2) / SECOND);
}

static int report_interval(const struct call *call, uint64_t theirs, struct itimerspec setting) {
    struct itimerval value = {{setting.it_interval.tv_sec, setting.it_interval.tv_nsec / MICROSECOND},
                              {setting.it_value.tv_sec, (setting.it_value.tv_nsec + MICROSECOND - 1) / MICROSECOND}};
    if (value.it_value.tv_usec == SECOND / MICROSECOND) value.it_value = (struct timeval){value.it_value.tv_sec + 1, 0};
    return copy_out(call, theirs, &value, sizeof value);
}

static struct timespec from_timeval(struct timeval time) {
    return (struct timespec){
        time.tv_sec, time.tv_usec < 0 || time.tv_usec >= SECOND / MICROSECOND ? -1 : time.tv_usec * MICROSECOND};
}

long on_setitimer(struct call *call) {
    struct itimerval given = {{0, 0}, {0, 0}};
    if (INT_ARG(0) != ITIMER_REAL) return PASS;
    if (ARG(1) && copy_in(call, &given, ARG(1), sizeof given)) return -EFAULT;
    struct timer *timer = interval_timer(call);
    struct itimerspec before = schedule_get(&timer->schedule),
                      setting = {from_timeval(given.it_interval), from_timeval(given.it_value)};
    if (schedule_set(&timer->schedule, &setting, false) < 0) return -EINVAL;
    if (timer->schedule.due == NEVER) timer->schedule.interval = 0;
    timer->is_outstanding = false;
    return ARG(2) ? report_interval(call, ARG(2), before) : 0;
}

long on_getitimer(struct call *call) {
    return INT_ARG(0) == ITIMER_REAL ? report_interval(call, ARG(1), schedule_get(&interval_timer(call)->schedule))
                                     : PASS;
}

static bool is_valid_event(const struct call *call, const struct sigevent *event) {
    if (event->sigev_notify == SIGEV_THREAD_ID && status_of(event->_sigev_un._tid).process != call->thread->process->id)
        return false;
    bool signals = event->sigev_notify == SIGEV_SIGNAL || event->sigev_notify == SIGEV_THREAD ||
                   event->sigev_notify == SIGEV_THREAD_ID;
    return event->sigev_notify == SIGEV_NONE || (signals && event->sigev_signo > 0 && event->sigev_signo < NSIG);
}

/* The kernel is asked whether it makes timers on this clock at all. */
long on_timer_create(struct call *call) {
    static int last_id = FIRST_ID;
    int id = ++last_id, trial;
    struct sigevent event = {.sigev_signo = SIGALRM, .sigev_notify = SIGEV_SIGNAL, .sigev_value.sival_int = id};
    if (clock_offset(INT_ARG(0)) < 0 || syscall(SYS_timer_create, INT_ARG(0), NULL, &trial) != 0) return PASS;
    syscall(SYS_timer_delete, trial);
    if ((ARG(1) && copy_in(call, &event, ARG(1), sizeof event)) || !is_valid_event(call, &event)) return PASS;
    if (copy_out(call, ARG(2), &id, sizeof id)) return -EFAULT;
    add(call, id, INT_ARG(0), event);
    return 0;
}

static struct timer *named(const struct call *call) { return INT_ARG(0) < FIRST_ID ? NULL : find(call, INT_ARG(0)); }

long on_timer_settime(struct call *call) {
    struct timer *timer = named(call);
    if (!timer) return PASS;
    int result = ARG(2) ? schedule_exchange(&timer->schedule, call, ARG(2), ARG(3), ARG(1) & TIMER_ABSTIME) : -EINVAL;
    if (result < 0) return result;
    if (timer->schedule.due == NEVER) timer->schedule.interval = 0;
    timer->overruns = 0;
    timer->is_outstanding = timer->is_outstanding && is_pending(timer);
    fire();
    return 0;
}

long on_timer_gettime(struct call *call) {
    return named(call) ? schedule_report(&named(call)->schedule, call, ARG(1)) : PASS;
}

long on_timer_getoverrun(struct call *call) {
    return named(call) ? earlier((nanos)named(call)->overruns, INT_MAX) : PASS;
}

long on_timer_delete(struct call *call) {
    const struct timer *timer = named(call);
    struct timer **link = &timers;
    if (!timer) return PASS;
    while (*link != timer) link = &(*link)->next;
    drop(link);
    return 0;
}

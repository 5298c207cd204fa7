/* libc's clocks, sleeps and timed locks. */
#include "preload.h"

#include <semaphore.h>
#include <sys/time.h>
#include <threads.h>

static bool follows_bench(clockid_t clock) { return active() && state->manual && clock_offset(clock) >= 0; }

EXPORT int clock_gettime(clockid_t clock, struct timespec *time) {
    if (!follows_bench(clock)) return REAL(clock_gettime)(clock, time);
    nanos now = clock_read();
    *time = to_timespec(now + clock_offset(clock));
    return 0;
}

EXPORT int gettimeofday(struct timeval *time, void *zone) {
    struct timeval *volatile wanted = time; /* It may be NULL, whatever the header says. */
    struct timespec now;
    int result = REAL(gettimeofday)(time, zone);
    if (result == 0 && wanted && follows_bench(CLOCK_REALTIME) && clock_gettime(CLOCK_REALTIME, &now) == 0) {
        TIMESPEC_TO_TIMEVAL(time, &now);
    }
    return result;
}

EXPORT time_t time(time_t *seconds) {
    struct timespec now;
    if (!follows_bench(CLOCK_REALTIME)) return REAL(time)(seconds);
    clock_gettime(CLOCK_REALTIME, &now);
    if (seconds) *seconds = now.tv_sec;
    return now.tv_sec;
}

EXPORT int timespec_get(struct timespec *time, int base) {
    return base == TIME_UTC && clock_gettime(CLOCK_REALTIME, time) == 0 ? base : REAL(timespec_get)(time, base);
}

static nanos deadline_at(clockid_t clock, const struct timespec *time) {
    deadline_after(0);
    return to_nanos(time) == NEVER ? NEVER : to_nanos(time) - clock_offset(clock);
}

EXPORT int clock_nanosleep(clockid_t clock, int flags, const struct timespec *time, struct timespec *left) {
    if (!waits_are_ours(true) || clock_offset(clock) < 0 || !is_valid(time)) return REAL(clock_nanosleep)(clock, flags, time, left);
    bool absolute = flags & TIMER_ABSTIME;
    /* Even the shortest sleep takes some time, so that a loop around it gets somewhere. */
    nanos deadline = absolute ? deadline_at(clock, time) : deadline_after(later(MICROSECOND, to_nanos(time)));
    int result = sleep_until(deadline);
    if (result < 0 && left && !absolute) *left = to_timespec(later(0, deadline - clock_peek()));
    return -result;
}

EXPORT int nanosleep(const struct timespec *span, struct timespec *left) {
    return (int)to_libc(-clock_nanosleep(CLOCK_MONOTONIC, 0, span, left));
}

EXPORT int usleep(useconds_t micros) {
    struct timespec span = to_timespec(micros * MICROSECOND);
    return nanosleep(&span, NULL);
}

EXPORT unsigned sleep(unsigned seconds) {
    struct timespec span = {seconds, 0};
    return nanosleep(&span, &span) == 0 ? 0 : (unsigned)span.tv_sec;
}

EXPORT int thrd_sleep(const struct timespec *span, struct timespec *left) {
    int error = clock_nanosleep(CLOCK_MONOTONIC, 0, span, left);
    return error == 0 ? 0 : error == EINTR ? -1 : -2;
}

struct lock_wait {
    struct wait wait;
    /* Gives 0 once it has what it waits for, or an errno. */
    int (*take)(struct lock_wait *wait, const struct timespec *until);
    void *object;
    pthread_mutex_t *mutex;
    unsigned signals;
};

static int attempt_lock(struct wait *wait, const struct timespec *slice, const sigset_t *mask) {
    struct lock_wait *lock = (struct lock_wait *)wait;
    struct timespec until = to_timespec(to_nanos(slice) ? wall_time() + to_nanos(slice) : 0);
    sigset_t blocked;
    pthread_sigmask(SIG_SETMASK, mask, &blocked);
    int error = lock->take(lock, &until);
    pthread_sigmask(SIG_SETMASK, &blocked, NULL);
    return error == 0 ? 1 : error == ETIMEDOUT ? 0 : -error;
}

static int wait_for_lock(struct lock_wait *lock, clockid_t clock, const struct timespec *deadline) {
    lock->wait = (struct wait){.deadline = deadline_at(clock, deadline), .attempt = attempt_lock};
    int result = wait_for(&lock->wait);
    return result > 0 ? 0 : result == 0 ? ETIMEDOUT : -result;
}

static int take_semaphore(struct lock_wait *wait, const struct timespec *until) {
    return REAL(sem_clockwait)(wait->object, CLOCK_MONOTONIC, until) == 0 ? 0 : errno;
}

EXPORT int sem_clockwait(sem_t *semaphore, clockid_t clock, const struct timespec *deadline) {
    if (!follows_bench(clock) || !is_valid(deadline)) return REAL(sem_clockwait)(semaphore, clock, deadline);
    if (sem_trywait(semaphore) == 0) return 0;
    return (int)to_libc(-wait_for_lock(&(struct lock_wait){.take = take_semaphore, .object = semaphore}, clock, deadline));
}

EXPORT int sem_timedwait(sem_t *semaphore, const struct timespec *deadline) {
    return sem_clockwait(semaphore, CLOCK_REALTIME, deadline);
}

static int take_mutex(struct lock_wait *wait, const struct timespec *until) {
    return REAL(pthread_mutex_clocklock)(wait->mutex, CLOCK_MONOTONIC, until);
}

EXPORT int pthread_mutex_clocklock(pthread_mutex_t *mutex, clockid_t clock, const struct timespec *deadline) {
    if (!follows_bench(clock) || !is_valid(deadline)) return REAL(pthread_mutex_clocklock)(mutex, clock, deadline);
    int error = pthread_mutex_trylock(mutex);
    return error != EBUSY ? error : wait_for_lock(&(struct lock_wait){.take = take_mutex, .mutex = mutex}, clock, deadline);
}

EXPORT int pthread_mutex_timedlock(pthread_mutex_t *mutex, const struct timespec *deadline) {
    return pthread_mutex_clocklock(mutex, CLOCK_REALTIME, deadline);
}

/*
 * A condition that is signalled between two slices of a wait must not go unnoticed, so signals are counted. Conditions
 * may share a counter, which only makes for a spurious wake-up.
 */
static _Atomic unsigned *signals_of(const void *condition) {
    static _Atomic unsigned counters[4093];
    return &counters[(uintptr_t)condition / 8 % COUNT(counters)];
}

EXPORT int pthread_cond_signal(pthread_cond_t *condition) {
    ++*signals_of(condition);
    return REAL(pthread_cond_signal)(condition);
}

EXPORT int pthread_cond_broadcast(pthread_cond_t *condition) {
    ++*signals_of(condition);
    return REAL(pthread_cond_broadcast)(condition);
}

/* The mutex is free between slices. A cancelled thread must be left holding it, so only the real wait may be cancelled. */
static int take_signal(struct lock_wait *wait, const struct timespec *until) {
    int error = pthread_mutex_lock(wait->mutex);
    if (error == 0 && *signals_of(wait->object) == wait->signals) {
        error = REAL(pthread_cond_clockwait)(wait->object, wait->mutex, CLOCK_MONOTONIC, until);
    }
    if (*signals_of(wait->object) != wait->signals && error == ETIMEDOUT) return 0;
    if (error == ETIMEDOUT) pthread_mutex_unlock(wait->mutex);
    return error;
}

EXPORT int pthread_cond_clockwait(pthread_cond_t *condition, pthread_mutex_t *mutex, clockid_t clock,
                                  const struct timespec *deadline) {
    if (!follows_bench(clock) || !is_valid(deadline)) return REAL(pthread_cond_clockwait)(condition, mutex, clock, deadline);
    struct lock_wait wait = {.take = take_signal, .object = condition, .mutex = mutex, .signals = *signals_of(condition)};
    int error = pthread_mutex_unlock(mutex);
    if (error == 0 && (error = wait_for_lock(&wait, clock, deadline)) == ETIMEDOUT) pthread_mutex_lock(mutex);
    return error;
}

EXPORT int pthread_cond_timedwait(pthread_cond_t *condition, pthread_mutex_t *mutex, const struct timespec *deadline) {
    if (!follows_bench(CLOCK_REALTIME) || !is_valid(deadline)) return REAL(pthread_cond_timedwait)(condition, mutex, deadline);
    /* A condition does not tell which clock it has, but the two are decades apart. */
    bool is_date = to_nanos(deadline) > clock_peek() + clock_offset(CLOCK_REALTIME) / 2;
    return pthread_cond_clockwait(condition, mutex, is_date ? CLOCK_REALTIME : CLOCK_MONOTONIC, deadline);
}

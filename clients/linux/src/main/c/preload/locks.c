/* libc's timed waits for a lock, a condition, a semaphore or a thread. Their futex calls cannot be reached, but their
 * deadlines can. */
#include "preload/library.h"

#include <pthread.h>
#include <semaphore.h>
#include <threads.h>

/* glibc keeps a condition's clock in this bit. */
enum { CONDITION_IS_MONOTONIC = 2 };

struct operands {
    clockid_t clock;
    void *first, *second;
};

/* Defines the form of a wait that names its clock. `attempt` has `with` and `deadline`, and gives an errno. */
#define TIMED(name, parameters, first, second, attempt)                                                   \
    static int try_##name(void *operands, const struct timespec *deadline) {                              \
        const struct operands *with = operands;                                                           \
        return attempt;                                                                                   \
    }                                                                                                     \
    static int wait_##name parameters {                                                                   \
        return wait_in_libc(clock, time, try_##name, &(struct operands){clock, (void *)(first), second}); \
    }
#define UNTIL clockid_t clock, const struct timespec *time

TIMED(condition, (pthread_cond_t * condition, pthread_mutex_t *mutex, UNTIL), condition, mutex,
      REAL(pthread_cond_clockwait)(with->first, with->second, with->clock, deadline))
TIMED(mutex, (pthread_mutex_t * mutex, UNTIL), mutex, NULL,
      REAL(pthread_mutex_clocklock)(with->first, with->clock, deadline))
TIMED(reading, (pthread_rwlock_t * lock, UNTIL), lock, NULL,
      REAL(pthread_rwlock_clockrdlock)(with->first, with->clock, deadline))
TIMED(writing, (pthread_rwlock_t * lock, UNTIL), lock, NULL,
      REAL(pthread_rwlock_clockwrlock)(with->first, with->clock, deadline))
TIMED(join, (pthread_t thread, void **result, UNTIL), thread, result,
      REAL(pthread_clockjoin_np)((pthread_t)with->first, with->second, with->clock, deadline))
TIMED(semaphore, (sem_t * semaphore, UNTIL), semaphore, NULL,
      REAL(sem_clockwait)(with->first, with->clock, deadline) ? errno : 0)

EXPORT int pthread_cond_clockwait(pthread_cond_t *condition, pthread_mutex_t *mutex, UNTIL) {
    return wait_condition(condition, mutex, clock, time);
}

EXPORT int pthread_mutex_clocklock(pthread_mutex_t *mutex, UNTIL) { return wait_mutex(mutex, clock, time); }

EXPORT int pthread_rwlock_clockrdlock(pthread_rwlock_t *lock, UNTIL) { return wait_reading(lock, clock, time); }

EXPORT int pthread_rwlock_clockwrlock(pthread_rwlock_t *lock, UNTIL) { return wait_writing(lock, clock, time); }

EXPORT int pthread_clockjoin_np(pthread_t thread, void **result, UNTIL) {
    return wait_join(thread, result, clock, time);
}

EXPORT int sem_clockwait(sem_t *semaphore, UNTIL) { return (int)to_libc(-wait_semaphore(semaphore, clock, time)); }

EXPORT int pthread_cond_timedwait(pthread_cond_t *condition, pthread_mutex_t *mutex, const struct timespec *time) {
    return wait_condition(condition, mutex,
                          condition->__data.__wrefs & CONDITION_IS_MONOTONIC ? CLOCK_MONOTONIC : CLOCK_REALTIME, time);
}

EXPORT int pthread_mutex_timedlock(pthread_mutex_t *mutex, const struct timespec *time) {
    return wait_mutex(mutex, CLOCK_REALTIME, time);
}

EXPORT int pthread_rwlock_timedrdlock(pthread_rwlock_t *lock, const struct timespec *time) {
    return wait_reading(lock, CLOCK_REALTIME, time);
}

EXPORT int pthread_rwlock_timedwrlock(pthread_rwlock_t *lock, const struct timespec *time) {
    return wait_writing(lock, CLOCK_REALTIME, time);
}

EXPORT int pthread_timedjoin_np(pthread_t thread, void **result, const struct timespec *time) {
    return wait_join(thread, result, CLOCK_REALTIME, time);
}

EXPORT int sem_timedwait(sem_t *semaphore, const struct timespec *time) {
    return sem_clockwait(semaphore, CLOCK_REALTIME, time);
}

static int to_c11(int error) { return error == 0 ? thrd_success : error == ETIMEDOUT ? thrd_timedout : thrd_error; }

EXPORT int cnd_timedwait(cnd_t *condition, mtx_t *mutex, const struct timespec *time) {
    return to_c11(wait_condition((pthread_cond_t *)condition, (pthread_mutex_t *)mutex, CLOCK_REALTIME, time));
}

EXPORT int mtx_timedlock(mtx_t *mutex, const struct timespec *time) {
    return to_c11(wait_mutex((pthread_mutex_t *)mutex, CLOCK_REALTIME, time));
}

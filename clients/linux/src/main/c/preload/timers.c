/* libc's timers. */
#include "preload/library.h"

#include <pthread.h>
#include <semaphore.h>
#include <sys/time.h>
#include <sys/timerfd.h>

enum { MILLION = 1000000 };

STAND_IN(int, setitimer, (__itimer_which_t which, const struct itimerval *new, struct itimerval *old),
         CALL(setitimer, which, new, old), which, new, old)
STAND_IN(int, getitimer, (__itimer_which_t which, struct itimerval *now), CALL(getitimer, which, now), which, now)
STAND_IN(int, timerfd_create, (clockid_t clock, int flags), CALL(timerfd_create, clock, flags), clock, flags)
STAND_IN(int, timerfd_settime, (int fd, int flags, const struct itimerspec *new, struct itimerspec *old),
         CALL(timerfd_settime, fd, flags, new, old), fd, flags, new, old)
STAND_IN(int, timerfd_gettime, (int fd, struct itimerspec *now), CALL(timerfd_gettime, fd, now), fd, now)

/* What is left is rounded, and never to 0. */
EXPORT unsigned alarm(unsigned seconds) {
    struct itimerval old;
    setitimer(ITIMER_REAL, &(struct itimerval){.it_value = {seconds, 0}}, &old);
    return (unsigned)old.it_value.tv_sec + (old.it_value.tv_usec >= (old.it_value.tv_sec ? MILLION / 2 : 1));
}

EXPORT useconds_t ualarm(useconds_t first, useconds_t interval) {
    struct itimerval old;
    if (setitimer(ITIMER_REAL, &(struct itimerval){{0, interval}, {0, first}}, &old) < 0) return (useconds_t)-1;
    return (useconds_t)(old.it_value.tv_sec * MILLION + old.it_value.tv_usec);
}

/* The supervisor's timers have small numbers for a timer_t, as glibc's own do unless they start threads. */
static long id_of(timer_t timer) { return (uintptr_t)timer <= INT_MAX ? (long)timer : -1; }

STAND_IN(int, timer_settime, (timer_t timer, int flags, const struct itimerspec *new, struct itimerspec *old),
         CALL(timer_settime, id_of(timer), flags, new, old), timer, flags, new, old)
STAND_IN(int, timer_gettime, (timer_t timer, struct itimerspec *now), CALL(timer_gettime, id_of(timer), now), timer,
         now)
STAND_IN(int, timer_getoverrun, (timer_t timer), CALL(timer_getoverrun, id_of(timer)), timer)
STAND_IN(int, timer_delete, (timer_t timer), CALL(timer_delete, id_of(timer)), timer)

/* SIGEV_THREAD. As in glibc, one helper takes each such timer's signal, and starts a thread for it. */
static pthread_mutex_t helper_lock = PTHREAD_MUTEX_INITIALIZER;
static pid_t helper, helpers_process;

static void *notify(void *notice) {
    const struct sigevent *event = notice;
    sigset_t none;
    sigemptyset(&none);
    pthread_sigmask(SIG_SETMASK, &none, NULL);
    event->sigev_notify_function(event->sigev_value);
    return NULL;
}

static void *help(void *started) {
    sigset_t signal;
    sigfillset(&signal);
    pthread_sigmask(SIG_SETMASK, &signal, NULL);
    sigemptyset(&signal);
    sigaddset(&signal, SIGRTMAX);
    helper = gettid();
    sem_post(started);
    for (siginfo_t info;;) {
        pthread_t thread;
        bool is_timer = sigwaitinfo(&signal, &info) > 0 && info.si_code == SI_TIMER;
        if (is_timer && pthread_create(&thread, NULL, notify, info.si_value.sival_ptr) == 0) pthread_detach(thread);
    }
    return NULL;
}

static pid_t helper_thread(void) {
    sem_t started;
    pthread_t thread;
    pthread_mutex_lock(&helper_lock);
    if (helpers_process != getpid() && sem_init(&started, 0, 0) == 0 &&
        pthread_create(&thread, NULL, help, &started) == 0) {
        while (sem_wait(&started) != 0) {
        }
        helpers_process = getpid();
    }
    pthread_mutex_unlock(&helper_lock);
    return helper;
}

/* The copy of the event is never freed, since a signal may still be on its way when the timer is deleted. */
EXPORT int timer_create(clockid_t clock, struct sigevent *event, timer_t *timer) {
    struct sigevent to_helper = {.sigev_signo = SIGRTMAX, .sigev_notify = SIGEV_THREAD_ID};
    bool starts_threads =
        event && event->sigev_notify == SIGEV_THREAD && (to_helper.sigev_value.sival_ptr = malloc(sizeof *event));
    int id;
    if (starts_threads) memcpy(to_helper.sigev_value.sival_ptr, event, sizeof *event);
    if (starts_threads) to_helper._sigev_un._tid = helper_thread();
    long result = emulate(CALL(timer_create, clock, starts_threads ? &to_helper : event, &id));
    if (result == 0) *timer = (timer_t)(intptr_t)id;
    if (result != 0) free(to_helper.sigev_value.sival_ptr);
    return result == PASS ? REAL(timer_create)(clock, event, timer) : (int)to_libc(result);
}

/*
 * `time_calls SEED COUNT` makes that many random waits and races of timers, and prints how each has ended. Linux and
 * `blemu exec` must print the same. No line depends on how fast the machine is: whatever is meant to come second is far
 * off, and whatever is meant to end a wait comes again until it has.
 */
#include <errno.h>
#include <fcntl.h>
#include <linux/futex.h>
#include <poll.h>
#include <pthread.h>
#include <semaphore.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/epoll.h>
#include <sys/select.h>
#include <sys/syscall.h>
#include <sys/time.h>
#include <sys/timerfd.h>
#include <threads.h>
#include <time.h>
#include <unistd.h>

#define COUNT(array) (sizeof(array) / sizeof(array)[0])
#define PICK(array) (array)[(size_t)random() % COUNT(array)]
#define MS INT64_C(1000000)
#define SECOND (1000 * MS)

/* Some have no timers or no sleeps, and the last does not exist. */
static const clockid_t CLOCKS[] = {
    CLOCK_REALTIME,      CLOCK_MONOTONIC,        CLOCK_REALTIME,        CLOCK_MONOTONIC, CLOCK_BOOTTIME,
    CLOCK_MONOTONIC_RAW, CLOCK_MONOTONIC_COARSE, CLOCK_REALTIME_COARSE, CLOCK_TAI,       77};

enum length { ZERO, SHORT, LONG, NEGATIVE, TOO_MANY_NANOS, LENGTHS };
enum ending { BY_TIMEOUT, BY_INTERVAL_TIMER, BY_POSIX_TIMER, BY_THREAD_SIGNAL, BY_EVENT, ENDINGS };

static const struct timespec SPANS[LENGTHS] = {{0, 0}, {0, 3 * MS}, {20, 0}, {-1, 0}, {0, SECOND}};

/* The wait that is being made, and all that any wait needs. */
static clockid_t clock_id;
static struct timespec span, left;
static int ends[2], epoll_fd;
static sem_t semaphore;
static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;
static pthread_cond_t condition = PTHREAD_COND_INITIALIZER;
static uint32_t word;
static pthread_t waiter;
static atomic_bool is_over;

static int64_t nanos_on(clockid_t clock) {
    struct timespec now = {0, 0};
    clock_gettime(clock, &now);
    return now.tv_sec * SECOND + now.tv_nsec;
}

static struct timespec at(int64_t nanos) { return (struct timespec){nanos / SECOND, nanos % SECOND}; }

/* A bad span stays bad. */
static struct timespec *deadline_on(clockid_t clock) {
    static struct timespec deadline;
    deadline =
        span.tv_sec < 0 || span.tv_nsec >= SECOND ? span : at(nanos_on(clock) + span.tv_sec * SECOND + span.tv_nsec);
    return &deadline;
}

static int millis(void) {
    return span.tv_sec < 0 || span.tv_nsec >= SECOND ? 0 : (int)(span.tv_sec * 1000 + span.tv_nsec / MS);
}

static long from_errno(int error) { return error ? (errno = error, -1) : 0; }

static long in_nanosleep(void) { return nanosleep(&span, &left); }
static long in_clock_nanosleep(void) { return from_errno(clock_nanosleep(clock_id, 0, &span, &left)); }
static long in_sleep_until(void) {
    return from_errno(clock_nanosleep(clock_id, TIMER_ABSTIME, deadline_on(clock_id), &left));
}
static long in_thrd_sleep(void) { return errno = 0, thrd_sleep(&span, &left) == 0 ? 0 : (errno = EINTR, -1); }
static long in_poll(void) { return poll(&(struct pollfd){ends[0], POLLIN, 0}, 1, millis()); }
static long in_ppoll(void) { return ppoll(&(struct pollfd){ends[0], POLLIN, 0}, 1, &span, NULL); }
static long in_epoll(void) { return epoll_wait(epoll_fd, &(struct epoll_event){0}, 1, millis()); }
static long in_semaphore(void) { return sem_clockwait(&semaphore, clock_id, deadline_on(clock_id)); }
static long in_futex(void) { return syscall(SYS_futex, &word, FUTEX_WAIT_PRIVATE, 0, &span); }

static long in_futex_until(void) {
    return syscall(SYS_futex, &word, FUTEX_WAIT_BITSET | FUTEX_CLOCK_REALTIME, 0, deadline_on(CLOCK_REALTIME), NULL,
                   FUTEX_BITSET_MATCH_ANY);
}

/* The result says whether the set is right too. */
static long in_select(void) {
    struct timeval time = {span.tv_sec, span.tv_nsec >= SECOND ? -1 : span.tv_nsec / 1000};
    fd_set set;
    FD_ZERO(&set);
    FD_SET(ends[0], &set);
    int result = select(ends[0] + 1, &set, NULL, NULL, &time);
    left = (struct timespec){time.tv_sec, 0};
    return result < 0 ? result : 10 * result + FD_ISSET(ends[0], &set);
}

static long in_condition(void) {
    pthread_mutex_lock(&mutex);
    int error = pthread_cond_clockwait(&condition, &mutex, clock_id, deadline_on(clock_id));
    pthread_mutex_unlock(&mutex);
    return from_errno(error);
}

static long in_sigtimedwait(void) {
    sigset_t set;
    sigemptyset(&set);
    sigaddset(&set, SIGUSR2);
    return sigtimedwait(&set, NULL, &span);
}

/* An expiry of 0 disarms a timer, so this one is never quite that short. */
static long in_timerfd(void) {
    uint64_t count;
    int fd = timerfd_create(clock_id, 0);
    struct itimerspec setting = {.it_value = {span.tv_sec, span.tv_nsec + !span.tv_nsec}};
    long result =
        fd < 0 || timerfd_settime(fd, 0, &setting, NULL) < 0 || read(fd, &count, sizeof count) < 0 ? -1 : (long)count;
    int error = errno;
    if (fd >= 0) close(fd);
    return errno = error, result;
}

static const struct wait {
    const char *name;
    long (*make)(void);
    bool ends_at_signal, ends_at_event;
} WAITS[] = {
#define WAIT(name, ends_at_signal, ends_at_event) \
    { #name, in_##name, ends_at_signal, ends_at_event }
    WAIT(nanosleep, true, false),   WAIT(clock_nanosleep, true, false),
    WAIT(sleep_until, true, false), WAIT(thrd_sleep, true, false),
    WAIT(poll, true, true),         WAIT(ppoll, true, true),
    WAIT(epoll, true, true),        WAIT(select, true, true),
    WAIT(semaphore, true, true),    WAIT(futex, true, true),
    WAIT(futex_until, true, true),  WAIT(condition, false, true),
    WAIT(sigtimedwait, true, true), WAIT(timerfd, true, false)};

static void ignore(int number) { (void)number; }

static void *disturb(void *by_signal) {
    sigset_t all;
    sigfillset(&all);
    pthread_sigmask(SIG_BLOCK, &all, NULL);
    for (usleep(2000); !is_over; usleep(2000)) {
        pthread_kill(waiter, by_signal ? SIGALRM : SIGUSR2);
        if (by_signal) continue;
        if (write(ends[1], "", 1) != 1) abort();
        sem_post(&semaphore);
        pthread_cond_signal(&condition);
        syscall(SYS_futex, &word, FUTEX_WAKE_PRIVATE, 1);
        syscall(SYS_futex, &word, FUTEX_WAKE, 1);
    }
    return NULL;
}

static void forget_events(void) {
    char bytes[4096];
    sigset_t set;
    sigemptyset(&set);
    sigaddset(&set, SIGUSR2);
    while (read(ends[0], bytes, sizeof bytes) > 0 || sem_trywait(&semaphore) == 0 ||
           sigtimedwait(&set, NULL, &SPANS[ZERO]) > 0) {
    }
}

static void make_one_wait(void) {
    const struct wait *wait = &PICK(WAITS);
    enum length length = (enum length)(random() % 3 ? SHORT + random() % 2 : random() % LENGTHS);
    enum ending ending = length != LONG ? BY_TIMEOUT : (enum ending)(1 + random() % (ENDINGS - 1));
    if (ending == BY_EVENT ? !wait->ends_at_event : ending != BY_TIMEOUT && !wait->ends_at_signal) {
        ending = wait->ends_at_signal ? BY_THREAD_SIGNAL : BY_EVENT;
    }
    clock_id = PICK(CLOCKS);
    span = SPANS[length];
    left = SPANS[ZERO];
    is_over = false;
    pthread_t helper;
    timer_t timer;
    timer_create(CLOCK_MONOTONIC, NULL, &timer);
    if (ending == BY_INTERVAL_TIMER) setitimer(ITIMER_REAL, &(struct itimerval){{0, 2000}, {0, 2000}}, NULL);
    if (ending == BY_POSIX_TIMER) timer_settime(timer, 0, &(struct itimerspec){{0, 2 * MS}, {0, 2 * MS}}, NULL);
    if (ending >= BY_THREAD_SIGNAL) pthread_create(&helper, NULL, disturb, ending == BY_EVENT ? NULL : &helper);

    int64_t start = nanos_on(CLOCK_MONOTONIC);
    long result = wait->make();
    int error = result < 0 ? errno : 0;
    int64_t took = nanos_on(CLOCK_MONOTONIC) - start;

    is_over = true;
    setitimer(ITIMER_REAL, &(struct itimerval){{0, 0}, {0, 0}}, NULL);
    timer_delete(timer);
    if (ending >= BY_THREAD_SIGNAL) pthread_join(helper, NULL);
    forget_events();
    bool is_early =
        length == SHORT && (error == 0 || error == ETIMEDOUT || error == EAGAIN) && took < SPANS[SHORT].tv_nsec;
    printf("%s clock=%d length=%d ending=%d: %ld %s%s%s%s\n", wait->name, clock_id, length, ending, result,
           strerror(error), is_early ? ", too early" : "", took > 10 * SECOND ? ", too late" : "",
           left.tv_sec > 10 ? ", with most left" : "");
}

/* Timers on several clocks fall due in a random order. Their signals queue up in the order in which they fire. */
static void race_timers(void) {
    timer_t timers[5];
    sigset_t set;
    siginfo_t info;
    int64_t offsets[COUNT(timers)];
    sigemptyset(&set);
    sigaddset(&set, SIGRTMIN);
    for (int i = 0; i < (int)COUNT(timers); i++) {
        int other = (int)(random() % (i + 1));
        offsets[i] = other == i ? 0 : offsets[other];
        offsets[other] = (30 + 4 * i) * MS;
        struct sigevent event = {.sigev_notify = SIGEV_SIGNAL, .sigev_signo = SIGRTMIN, .sigev_value.sival_int = i};
        timer_create(CLOCK_MONOTONIC, &event, &timers[i]);
    }
    int64_t start = nanos_on(CLOCK_MONOTONIC);
    for (size_t i = 0; i < COUNT(timers); i++)
        timer_settime(timers[i], TIMER_ABSTIME, &(struct itimerspec){.it_value = at(start + offsets[i])}, NULL);
    printf("timers fire in the order");
    for (size_t i = 0; i < COUNT(timers); i++) {
        while (sigwaitinfo(&set, &info) < 0) {
        }
        printf(" %d%s", info.si_value.sival_int,
               nanos_on(CLOCK_MONOTONIC) < start + offsets[info.si_value.sival_int] ? " (too early)" : "");
    }
    printf("\n");
    for (size_t i = 0; i < COUNT(timers); i++) timer_delete(timers[i]);
}

/* Sets a timer twice, and looks at what the second call says of the first. */
static void set_one_timer(void) {
    struct itimerspec setting = {PICK(SPANS), PICK(SPANS)}, old = {{0, 0}, {0, 0}}, off = old;
    struct sigevent event = {.sigev_notify = SIGEV_NONE};
    clockid_t clock = PICK(CLOCKS);
    bool by_fd = random() % 2;
    timer_t timer;
    if (setting.it_value.tv_nsec == SPANS[SHORT].tv_nsec) setting.it_value.tv_sec = 100;
    int fd = by_fd ? timerfd_create(clock, TFD_NONBLOCK) : timer_create(clock, &event, &timer);
    int result = fd < 0  ? fd
                 : by_fd ? timerfd_settime(fd, 0, &setting, NULL)
                         : timer_settime(timer, 0, &setting, NULL),
        error = errno;
    if (fd >= 0 && by_fd) timerfd_settime(fd, 0, &off, &old), close(fd);
    if (fd >= 0 && !by_fd) timer_settime(timer, 0, &off, &old), timer_delete(timer);
    printf("%s clock=%d: %s, then %ld tens of seconds left, every %ld ms\n", by_fd ? "timerfd" : "timer", clock,
           strerror(result < 0 ? error : 0), (old.it_value.tv_sec + 5) / 10,
           old.it_interval.tv_sec * 1000 + old.it_interval.tv_nsec / MS);
}

int main(int count, char **arguments) {
    sigset_t blocked;
    if (count != 3 || pipe2(ends, O_NONBLOCK) != 0) return 2;
    srandom((unsigned)atoi(arguments[1]));
    waiter = pthread_self();
    sem_init(&semaphore, 0, 0);
    epoll_ctl(epoll_fd = epoll_create1(0), EPOLL_CTL_ADD, ends[0], &(struct epoll_event){.events = EPOLLIN});
    sigaction(SIGALRM, &(struct sigaction){.sa_handler = ignore}, NULL);
    sigemptyset(&blocked);
    sigaddset(&blocked, SIGUSR2);
    sigaddset(&blocked, SIGRTMIN);
    sigprocmask(SIG_BLOCK, &blocked, NULL);
    for (int step = atoi(arguments[2]); step > 0; step--) {
        long kind = random() % 50;
        (kind == 0 ? race_timers : kind < 10 ? set_one_timer : make_one_wait)();
    }
    return 0;
}

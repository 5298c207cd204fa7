/* Timers, and the waits that do not go through a sleep. */
#include "check.h"

#include <linux/futex.h>
#include <stdatomic.h>
#include <sys/epoll.h>
#include <sys/syscall.h>
#include <sys/time.h>
#include <sys/timerfd.h>
#include <threads.h>

#define TIMER_TEST(name) TEST("max17061-8x10", name)

static const struct itimerspec EACH_SECOND = {{1, 0}, {1, 0}};
static atomic_int ticks;

static void tick(int number) { ticks += number > 0; }

static void tick_in_thread(union sigval value) { tick(value.sival_int); }

/* How many seconds the bench has moved while this thread waited for three signals. */
static int64_t three_ticks(void) {
    int64_t start = bench_time();
    for (ticks = 0; ticks < 3;) pause();
    return (bench_time() - start) / (1000 * MS);
}

TIMER_TEST(signal_timers_move_the_bench) {
    timer_t timer;
    signal(SIGALRM, tick);
    setitimer(ITIMER_REAL, &(struct itimerval){{2, 0}, {2, 0}}, NULL);
    EQUAL(three_ticks(), 6);
    EQUAL(alarm(0), 2);
    EQUAL(timer_create(CLOCK_REALTIME, NULL, &timer), 0);
    EQUAL(timer_settime(timer, 0, &EACH_SECOND, NULL), 0);
    EQUAL(three_ticks(), 3);
}

TIMER_TEST(an_alarm_breaks_off_a_sleep_at_its_bench_time) {
    int64_t start = bench_time();
    signal(SIGALRM, tick);
    alarm(2);
    EQUAL(sleep(100), 98);
    EQUAL(bench_time() - start, 2000 * MS);
}

TIMER_TEST(a_timer_starts_a_thread_at_each_tick) {
    timer_t timer;
    struct sigevent event = {
        .sigev_notify = SIGEV_THREAD, .sigev_notify_function = tick_in_thread, .sigev_value.sival_int = 1};
    EQUAL(timer_create(CLOCK_MONOTONIC, &event, &timer), 0);
    EQUAL(timer_settime(timer, 0, &EACH_SECOND, NULL), 0);
    usleep(50500000);
    EQUAL(ticks, 50);
}

TIMER_TEST(hundreds_of_timers_fire_in_order) {
    int timers[400];
    uint64_t count;
    int64_t start = monotonic();
    for (int i = 0; i < 400; i++) {
        timers[i] = timerfd_create(CLOCK_MONOTONIC, 0);
        EQUAL(timerfd_settime(timers[i], 0, &(struct itimerspec){.it_value = {1 + i, 0}}, NULL), 0);
    }
    for (int i = 0; i < 400; i++) {
        EQUAL(read(timers[i], &count, sizeof count), sizeof count);
        EQUAL(monotonic() - start, (1 + i) * 1000 * MS);
    }
}

static void *wait_for_event(void *epoll) {
    EQUAL(epoll_wait(*(int *)epoll, &(struct epoll_event){0}, 1, -1), 1);
    return NULL;
}

TIMER_TEST(a_timer_wakes_an_event_loop_that_was_already_waiting) {
    pthread_t loop;
    int epoll = epoll_create1(0), timer = timerfd_create(CLOCK_MONOTONIC, 0);
    int64_t start = bench_time();
    pthread_create(&loop, NULL, wait_for_event, &epoll);
    sleep(1);
    timerfd_settime(timer, 0, &EACH_SECOND, NULL);
    epoll_ctl(epoll, EPOLL_CTL_ADD, timer, &(struct epoll_event){.events = EPOLLIN});
    pthread_join(loop, NULL);
    EQUAL(bench_time() - start, 2000 * MS);
}

/* As the standard libraries of C++ and Rust do. */
TIMER_TEST(a_raw_futex_and_a_c11_condition_time_out_on_the_bench) {
    uint32_t word = 0;
    struct timespec deadline;
    mtx_t mutex;
    cnd_t condition;
    int64_t start = bench_time();
    clock_gettime(CLOCK_MONOTONIC, &deadline);
    deadline.tv_sec += 100;
    FAILS(syscall(SYS_futex, &word, FUTEX_WAIT_BITSET_PRIVATE, 0, &deadline, NULL, FUTEX_BITSET_MATCH_ANY), ETIMEDOUT);
    CHECK(mtx_init(&mutex, mtx_timed) == thrd_success && cnd_init(&condition) == thrd_success &&
          mtx_lock(&mutex) == thrd_success);
    timespec_get(&deadline, TIME_UTC);
    deadline.tv_sec += 100;
    EQUAL(cnd_timedwait(&condition, &mutex, &deadline), thrd_timedout);
    EQUAL(bench_time() - start, 200000 * MS);
}

/* A parent that is about to be woken must not be taken for blocked, or the other sleeper would move the bench on. */
TIMER_TEST(no_bench_time_passes_between_a_childs_end_and_its_parents_waking) {
    pid_t metronome = fork();
    while (metronome == 0) usleep(3300);
    for (int round = 0; round < 300; round++) {
        int64_t start = monotonic();
        pid_t child = fork();
        if (child == 0) _exit(usleep(1000));
        await_success(child);
        EQUAL(monotonic() - start, MS);
    }
    kill(metronome, SIGKILL);
    waitpid(metronome, NULL, 0);
}

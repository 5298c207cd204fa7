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

TIMER_TEST(a_signal_interrupts_a_blocking_call_only_if_its_handler_asks_for_that) {
    int ends[2];
    char byte;
    EQUAL(pipe(ends), 0);
    for (int flags = 0; flags <= SA_RESTART; flags += SA_RESTART) {
        struct sigaction saved;
        sigaction(SIGCHLD, &(struct sigaction){.sa_handler = tick, .sa_flags = flags}, NULL);
        sigaction(SIGCHLD, &(struct sigaction){.sa_handler = SIG_DFL}, &saved);
        sigaction(SIGCHLD, &saved, NULL);
        pid_t early = fork();
        if (early == 0) _exit(sleep(1));
        pid_t late = fork();
        if (late == 0) _exit(sleep(2) + (write(ends[1], "", 1) != 1));
        EQUAL(read(ends[0], &byte, 1), flags ? 1 : -1);
        signal(SIGCHLD, SIG_DFL);
        if (!flags) EQUAL(read(ends[0], &byte, 1), 1);
        await_success(early);
        await_success(late);
    }
}

TIMER_TEST(a_storm_of_signals_fails_no_transfer) {
    int fd = open_chip_at_0x2c();
    /* Processor time goes on while the bench stands still, so these come at any moment. */
    sigaction(SIGPROF, &(struct sigaction){.sa_handler = tick}, NULL);
    setitimer(ITIMER_PROF, &(struct itimerval){{0, 100}, {0, 100}}, NULL);
    for (int round = 0; round < 3000; round++) {
        EQUAL(read_register(fd, 3), 0x80);
        EQUAL(access("/", F_OK), 0);
    }
    CHECK(ticks > 0);
}

TIMER_TEST(time_goes_on_past_the_deadline_of_a_stopped_process) {
    pid_t child = fork();
    if (child == 0) _exit(sleep(2));
    sleep(1);
    kill(child, SIGSTOP);
    sleep(5);
    kill(child, SIGCONT);
    await_success(child);
}

TIMER_TEST(uptime_follows_the_bench) {
    double seconds;
    sleep(1000);
    FILE *file = fopen("/proc/uptime", "r");
    EQUAL(fscanf(file, "%lf", &seconds), 1);
    fclose(file);
    EQUAL(seconds, monotonic() / (1000 * MS));
}

TIMER_TEST(a_timer_that_is_not_read_is_one_edge_and_counts_on) {
    uint64_t count;
    int epoll = epoll_create1(0), timer = timerfd_create(CLOCK_MONOTONIC, 0);
    timerfd_settime(timer, 0, &EACH_SECOND, NULL);
    epoll_ctl(epoll, EPOLL_CTL_ADD, timer, &(struct epoll_event){.events = EPOLLIN | EPOLLET});
    EQUAL(epoll_wait(epoll, &(struct epoll_event){0}, 1, 5000), 1);
    sleep(2);
    EQUAL(epoll_wait(epoll, &(struct epoll_event){0}, 1, 2500), 0);
    EQUAL(read(timer, &count, sizeof count), sizeof count);
    EQUAL(count, 5);
}

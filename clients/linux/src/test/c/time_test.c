/* The manual clock. Every expected time is the sum of what the test has asked for. */
#include "check.h"

#include <semaphore.h>
#include <sys/epoll.h>
#include <sys/select.h>
#include <sys/socket.h>
#include <sys/time.h>
#include <sys/timerfd.h>

#define TIME_TEST(name) TEST("max17061-8x10", name)
#define HOUR (3600000 * MS)

static struct timespec in(clockid_t clock, int seconds) {
    struct timespec time;
    clock_gettime(clock, &time);
    time.tv_sec += seconds;
    return time;
}

TIME_TEST(sleeps_move_the_bench_and_the_clocks_follow) {
    struct timeval before, after;
    int64_t start = monotonic();
    time_t date = time(NULL);
    gettimeofday(&before, NULL);
    sleep(3596);
    usleep(1000000);
    nanosleep(&(struct timespec){1, 0}, NULL);
    struct timespec until = in(CLOCK_REALTIME, 2);
    EQUAL(clock_nanosleep(CLOCK_REALTIME, TIMER_ABSTIME, &until, NULL), 0);
    gettimeofday(&after, NULL);
    EQUAL(bench_time(), HOUR);
    EQUAL(monotonic() - start, HOUR);
    EQUAL(after.tv_sec - before.tv_sec, 3600);
    EQUAL(time(NULL) - date, 3600);
    FAILS(nanosleep(&(struct timespec){0, 1000 * MS}, NULL), EINVAL);
}

TIME_TEST(the_clock_follows_transfers_and_other_clients_and_never_goes_back) {
    int64_t start = monotonic();
    read_register(open_chip_at_0x2c(), 3);
    EQUAL(monotonic() - start, 390000);
    blemu_advance(&bench, 5 * MS, NULL);
    EQUAL(monotonic() - start, 5390000);
    blemu_reset(&bench);
    EQUAL(monotonic() - start, 5390000);
}

TIME_TEST(timeouts_of_poll_select_and_epoll_are_bench_time) {
    int ends[2], epoll = epoll_create1(0);
    struct epoll_event event = {.events = EPOLLIN};
    struct timeval left = {1000, 0};
    fd_set set;
    EQUAL(socketpair(AF_UNIX, SOCK_STREAM, 0, ends), 0);
    epoll_ctl(epoll, EPOLL_CTL_ADD, ends[0], &event);
    FD_ZERO(&set);
    FD_SET(ends[0], &set);
    EQUAL(poll(&(struct pollfd){ends[0], POLLIN, 0}, 1, 1000000), 0);
    EQUAL(select(ends[0] + 1, &set, NULL, NULL, &left), 0);
    CHECK(left.tv_sec == 0 && !FD_ISSET(ends[0], &set));
    EQUAL(epoll_wait(epoll, &event, 1, 1600000), 0);
    EQUAL(bench_time(), HOUR);
    if (fork() == 0) _exit(sleep(1) + (write(ends[1], "x", 1) != 1));
    EQUAL(epoll_wait(epoll, &event, 1, 5000), 1);
    EQUAL(bench_time(), HOUR + 1000 * MS);
}

TIME_TEST(a_timeout_on_a_network_socket_does_not_cut_its_answer_off) {
    EQUAL(timerfd_settime(timerfd_create(CLOCK_MONOTONIC, 0), 0, &(struct itimerspec){{0, 0}, {60, 0}}, NULL), 0);
    for (int i = 0; i < 20; i++) {
        char reply[200];
        dprintf(bench.socket, "{\"jsonrpc\":\"2.0\",\"id\":1,\"method\":\"clock.now\"}\n");
        EQUAL(poll(&(struct pollfd){bench.socket, POLLIN, 0}, 1, 50000), 1);
        CHECK(read(bench.socket, reply, sizeof reply) > 0);
    }
    EQUAL(bench_time(), 0);
    EQUAL(poll(&(struct pollfd){bench.socket, POLLIN, 0}, 1, 3), 0);
    EQUAL(bench_time(), 3 * MS);
}

static int log_pipe[2];

static void *tick(void *argument) {
    const char *name = argument;
    for (int i = 0; i < 3; i++) {
        usleep((useconds_t)(name[1] - '0') * 1000000);
        EQUAL(write(log_pipe[1], name, 1), 1);
    }
    return NULL;
}

TIME_TEST(threads_and_processes_sleep_side_by_side_and_wake_in_order) {
    char order[10] = "";
    pthread_t thread;
    EQUAL(pipe(log_pipe), 0);
    pid_t child = fork();
    if (child == 0) _exit(tick("c7") != NULL);
    pthread_create(&thread, NULL, tick, "b5");
    tick("a3");
    pthread_join(thread, NULL);
    await_success(child);
    EQUAL(read(log_pipe[0], order, 9), 9);
    EQUAL(strcmp(order, "abacabcbc"), 0); /* At 3, 5, 6, 7, 9, 10, 14, 15 and 21 s. */
    EQUAL(bench_time(), 21000 * MS);
}

static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;
static pthread_cond_t condition = PTHREAD_COND_INITIALIZER;
static sem_t semaphore;

static void *signal_later(void *unused) {
    sleep(2);
    pthread_mutex_lock(&mutex);
    pthread_cond_signal(&condition);
    pthread_mutex_unlock(&mutex);
    sleep(2);
    sem_post(&semaphore);
    return unused;
}

TIME_TEST(timed_locks_end_at_the_signal_or_the_deadline) {
    pthread_t thread;
    struct timespec until = in(CLOCK_REALTIME, 1000);
    sem_init(&semaphore, 0, 0);
    pthread_mutex_lock(&mutex);
    pthread_create(&thread, NULL, signal_later, NULL);
    EQUAL(pthread_cond_timedwait(&condition, &mutex, &until), 0);
    EQUAL(bench_time(), 2000 * MS);
    EQUAL(sem_timedwait(&semaphore, &until), 0);
    EQUAL(bench_time(), 4000 * MS);
    EQUAL(pthread_cond_timedwait(&condition, &mutex, &until), ETIMEDOUT);
    EQUAL(pthread_mutex_trylock(&mutex), EBUSY);
    until = in(CLOCK_MONOTONIC, 2600);
    FAILS(sem_clockwait(&semaphore, CLOCK_MONOTONIC, &until), ETIMEDOUT);
    EQUAL(bench_time(), HOUR);
    pthread_join(thread, NULL);
}

TIME_TEST(a_loop_that_watches_the_clock_gets_there) {
    int64_t start = monotonic();
    while (monotonic() - start < 20 * MS) {
    }
    read_register(open_chip_at_0x2c(), 3);
    CHECK(bench_time() >= 20390000 && bench_time() <= 20400000);
}

TIME_TEST(scattered_readings_of_the_clock_take_no_time) {
    int64_t start = monotonic();
    for (int i = 0; i < 500; i++) {
        clock_t busy_from = clock();
        while (clock() - busy_from < CLOCKS_PER_SEC / 10000) {
        }
        EQUAL(monotonic(), start);
    }
}

static _Atomic int finished;

static void *finish_later(void *unused) {
    usleep(5000);
    finished = 1;
    return unused;
}

TIME_TEST(a_sleeper_wakes_between_the_transfers_of_a_thread_that_never_sleeps) {
    pthread_t thread;
    int fd = open_chip_at_0x2c(), transfers = 0;
    pthread_create(&thread, NULL, finish_later, NULL);
    usleep(10);
    for (; !finished; transfers++) read_register(fd, 3);
    EQUAL(transfers, 14); /* The 13th ends at 5.08 ms, and the 14th has been decided on by then. */
    pthread_join(thread, NULL);
}

TIME_TEST(a_thread_that_never_blocks_does_not_stop_time_for_good) {
    pthread_t thread;
    pthread_create(&thread, NULL, finish_later, NULL);
    while (!finished) {
    }
    EQUAL(bench_time(), 5 * MS);
    pthread_join(thread, NULL);
}

static void on_signal(int number) { (void)number; }

TIME_TEST(a_signal_interrupts_a_sleep_and_a_killed_sleeper_holds_nobody_up) {
    struct timespec left;
    pid_t parent = getpid(), child;
    sigaction(SIGUSR1, &(struct sigaction){.sa_handler = on_signal}, NULL);
    if ((child = fork()) == 0) _exit(sleep(3) + (unsigned)kill(parent, SIGUSR1) + sleep(1));
    FAILS(nanosleep(&(struct timespec){10, 0}, &left), EINTR);
    CHECK(left.tv_sec == 7 && left.tv_nsec == 0);
    usleep(1000);
    kill(child, SIGKILL);
    sleep(5);
    EQUAL(bench_time(), 8001 * MS);
}

TIME_TEST(a_timerfd_runs_on_bench_time) {
    uint64_t expirations;
    struct itimerspec setting = {{10, 0}, {60, 0}};
    int timer = timerfd_create(CLOCK_MONOTONIC, 0);
    EQUAL(timerfd_settime(timer, 0, &setting, NULL), 0);
    EQUAL(read(timer, &expirations, 8), 8);
    EQUAL(bench_time(), 60000 * MS);
    sleep(35);
    EQUAL(read(timer, &expirations, 8), 8);
    EQUAL(expirations, 3);
    EQUAL(timerfd_gettime(timer, &setting), 0);
    EQUAL(setting.it_value.tv_sec, 5);
    EQUAL(poll(&(struct pollfd){timer, POLLIN, 0}, 1, -1), 1);
    EQUAL(bench_time(), 100000 * MS);
}

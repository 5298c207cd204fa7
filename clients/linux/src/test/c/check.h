/* A small harness for tests that run under `blemu exec` and use the kernel's interfaces as any program would. */
#ifndef CHECK_H
#define CHECK_H

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <pthread.h>
#include <signal.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#include "blemu.h"

#define MS INT64_C(1000000)

/* Each test gets a process of its own and a bench that is as new. */
#define TEST(board, name)                                                                             \
    static void name(void);                                                                           \
    __attribute__((constructor)) static void add_##name(void) { add_test(board, #name, name); }       \
    static void name(void)

#define EQUAL(actual, expected) check_equal((int64_t)(actual), (int64_t)(expected), #actual, __FILE__, __LINE__)
#define CHECK(condition) EQUAL(!!(condition), 1)
#define FAILS(call, error)  \
    do {                    \
        EQUAL(call, -1);    \
        EQUAL(errno, error); \
    } while (0)

void add_test(const char *board, const char *name, void (*body)(void));
void check_equal(int64_t actual, int64_t expected, const char *what, const char *file, int line);

/* The side channel: a client of the same bench. */
extern blemu bench;
/* `keys` is the inside of a JSON object. */
void inject(const char *keys);
void clear_faults(void);
double probe(const char *signal);
int64_t bench_time(void);

int64_t monotonic(void);
int open_chip_at_0x2c(void);
/* Gives the register's value, or -1. */
int read_register(int fd, int reg);
void await_success(pid_t child);

#endif

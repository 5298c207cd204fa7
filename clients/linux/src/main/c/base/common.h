/* Times, and what every layer needs. Functions that can fail give a negative errno, as the kernel's do. */
#ifndef COMMON_H
#define COMMON_H

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#define COUNT(array) (sizeof(array) / sizeof(array)[0])

typedef int64_t nanos;
#define NEVER INT64_MAX
#define MICROSECOND ((nanos)1000)
#define MILLISECOND (1000 * MICROSECOND)
#define SECOND (1000 * MILLISECOND)

static inline nanos earlier(nanos a, nanos b) { return a < b ? a : b; }
static inline nanos later(nanos a, nanos b) { return a > b ? a : b; }
static inline nanos plus(nanos time, nanos span) { return span >= NEVER - later(time, 0) ? NEVER : time + span; }
static inline struct timespec to_timespec(nanos time) { return (struct timespec){time / SECOND, time % SECOND}; }
static inline bool is_valid(const struct timespec *t) {
    return t->tv_sec >= 0 && t->tv_nsec >= 0 && t->tv_nsec < SECOND;
}
static inline nanos to_nanos(const struct timespec *t) {
    return t->tv_sec >= NEVER / SECOND ? NEVER : t->tv_sec * SECOND + t->tv_nsec;
}

/* The machine's own monotonic clock. */
nanos wall_time(void);
/* Zeroed memory. The process ends if there is none. */
void *allocate(size_t size);
char *copy_text(const char *text);
/* The text of the file with this name, which lasts until the next call. It is empty if the file cannot be read. */
__attribute__((format(printf, 2, 3))) char *read_file(size_t *length, const char *format, ...);
/* The target of the link with this name. Gives false if it is none. */
__attribute__((format(printf, 2, 3))) bool read_link(char target[PATH_MAX], const char *format, ...);
/* The number after `key` in a file of /proc, or 0. */
uint64_t field_of(const char *text, const char *key, int base);
/* Whether `path` is `folder` or lies below it. */
bool is_under(const char *path, const char *folder);

#endif

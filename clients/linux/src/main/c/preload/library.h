/*
 * The library that stands in for seccomp where that is refused. It holds no state and knows no device. Each of its
 * functions turns a call to libc into the system call that libc would make, and asks the supervisor about that.
 */
#ifndef LIBRARY_H
#define LIBRARY_H

#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#include "calls/message.h"

#define EXPORT __attribute__((visibility("default")))
/* A second name for a function. With 64-bit words, open64() and its like are the plain functions. */
#define ALIAS(name, target) EXPORT extern __typeof__(target) alias_##name __asm__(#name) __attribute__((alias(#target)))
/* The function that ours stands in front of. */
#define REAL(name)                              \
    ({                                          \
        static void *_Atomic found;             \
        if (!found) found = next_symbol(#name); \
        (__typeof__(&name))found;               \
    })

/* The call is none of the supervisor's business. */
#define PASS LONG_MIN

struct system_call {
    long number, args[6];
};

#define WORDS(a, b, c, d, e, f, ...) \
    { (long)(a), (long)(b), (long)(c), (long)(d), (long)(e), (long)(f) }
#define CALL(name, ...) ((struct system_call){SYS_##name, WORDS(__VA_ARGS__, 0, 0, 0, 0, 0, 0)})

/* Gives libc's result for a call, or `fallback` if the call is passed. */
#define EMULATE(call, fallback)                                \
    ({                                                         \
        long result_ = emulate(call);                          \
        result_ == PASS ? (long)(fallback) : to_libc(result_); \
    })

/* A function whose arguments are those of its system call. */
#define STAND_IN(type, name, parameters, system_call, ...) \
    EXPORT type name parameters { return (type)EMULATE(system_call, REAL(name)(__VA_ARGS__)); }

void *next_symbol(const char *name);
/* Gives the result or a negative errno, or PASS. It does any waiting that the call needs, and keeps errno. */
long emulate(struct system_call call);
long to_libc(long result);
/*
 * For libc's own timed waits: runs `attempt` with a deadline that is far off, and that comes when `deadline` does on
 * the bench. Gives what the attempt gives.
 */
int wait_in_libc(clockid_t clock, const struct timespec *deadline, int (*attempt)(void *, const struct timespec *),
                 void *context);
/* The real path of a file in the emulated tree, or `path` itself. NULL, with errno set, if the tree lacks it. */
const char *real_path(const char *path, char buffer[PATH_MAX]);

#endif

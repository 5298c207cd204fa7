/* A system call of the program, whichever way it has come in, and the means to reach the caller's memory and files. */
#ifndef CALL_H
#define CALL_H

#include "base/tasks.h"

#include <sys/stat.h>
#include <sys/un.h>

/* Besides a result or a negative errno, a handler may give one of these: leave it to the kernel, or answer later. */
#define PASS LONG_MIN
#define PENDING (LONG_MIN + 1)

/* The kernel's codes for a call that a signal has broken off. It restarts the call, or turns the code into EINTR. */
enum { RESTART_IF_ASKED = -512, RESTART_ALWAYS = -513, RESTART_IF_UNHANDLED = -514 };

struct call;
typedef long handler(struct call *call);

/* A way in. */
struct way {
    /*
     * True if a waiting thread stays in its call here, and the call is completed for it. Otherwise the thread makes the
     * call itself, with no timeout, and is broken out of it at the deadline.
     */
    bool holds_waits;
    /* Whether there is a call that has not been taken yet. */
    bool (*has_calls)(void);
    void (*answer)(struct call *call, long result);
    /* Gives the caller a copy of `fd`. The result is its number or, if the number is stored at `address`, 0. */
    long (*give_fd)(struct call *call, int fd, bool close_on_exec, uint64_t address);
    /* A copy of one of the caller's descriptors, or -1. Every way has the first argument's. */
    int (*borrow_fd)(struct call *call, int fd);
    /* Only without holds_waits: tells the thread to wait, and breaks it out of that. */
    void (*begin_wait)(struct call *call, uint64_t ticket);
    void (*break_wait)(struct call *call);
};

extern const struct way *way;

struct call {
    struct thread *thread;
    long number;
    uint64_t args[6];
    /* Its turn has come: every other thread is blocked, and none is due. */
    bool has_turn;
    /* The rest is the way's own. */
    uint64_t id, frame, far_time;
    int first_fd, given_fd;
    bool given_closes_on_exec;
    uint64_t given_address;
    struct sockaddr_un sender;
    unsigned sender_size;
};

#define ARG(index) (call->args[index])
#define INT_ARG(index) ((int)call->args[index])

/* These give 0 or -EFAULT. */
int copy_in(const struct call *call, void *ours, uint64_t theirs, size_t size);
int copy_out(const struct call *call, uint64_t theirs, const void *ours, size_t size);
bool read_path(const struct call *call, uint64_t theirs, char path[PATH_MAX]);
/* Reads a timespec. False if the kernel would refuse it, which is then best left to the kernel. */
bool read_time(const struct call *call, uint64_t theirs, nanos *time);
int write_time(const struct call *call, uint64_t theirs, nanos time);
/* Describes the file behind one of the caller's descriptors. */
bool stat_fd(const struct call *call, int fd, struct stat *about);

#endif

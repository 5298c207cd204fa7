/* What the preload library and the supervisor say to each other. Each call is one datagram, and so is its answer. */
#ifndef MESSAGE_H
#define MESSAGE_H

#include <signal.h>
#include <stdint.h>
#include <sys/syscall.h>

/* These are missing from the headers of Linux 5.10. Every processor has the same numbers for them. */
#ifndef SYS_epoll_pwait2
#define SYS_epoll_pwait2 441
#endif
#ifndef SYS_futex_waitv
#define SYS_futex_waitv 449
#endif
#ifndef SYS_fchmodat2
#define SYS_fchmodat2 452
#endif
#ifndef SYS_futex_wait
#define SYS_futex_wait 455
#endif

/* The library's own calls, beside Linux's. The last takes a wait's ticket, and the result of the thread's own call. */
enum { SYS_locate = 1 << 20, SYS_added_entry, SYS_late_error, SYS_wait_returned };

#define CALL_SOCKET "calls"
/* It breaks a thread out of a wait. Nearly no program uses it, it is ignored by default, and debuggers pass it on in
 * silence. */
#define WAKE_SIGNAL SIGURG

/* If the first argument is a socket, a copy of it comes along. */
struct question {
    int64_t thread, number;
    uint64_t args[6];
    /* How deep the caller's stack is, which tells a signal handler's call from one after a jump out of a handler. */
    uint64_t frame;
    /* A timespec that is to be zeroed before the thread is woken, or 0. */
    uint64_t far_time;
};

/* A descriptor may come along. */
struct answer {
    enum { ANSWER_RESULT, ANSWER_PASS, ANSWER_WAIT, ANSWER_LEAVE } kind;
    /* The result, or the wait's ticket. */
    int64_t value;
    /* Where the descriptor's number goes; if nowhere, it is the result. */
    uint64_t fd_address;
    int32_t fd_closes_on_exec;
};

#endif

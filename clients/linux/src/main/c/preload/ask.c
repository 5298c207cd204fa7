/* Asks the supervisor, and makes the waits that it leaves to the thread. */
#include "preload/library.h"

#include <pthread.h>
#include <stdarg.h>
#include <sys/prctl.h>
#include <sys/stat.h>
#include <sys/un.h>

#define RAW raw
static long raw(long number, long a, long b, long c, long d, long e, long f);

#include "calls/datagrams.h"

enum { CANNOT_REACH = 3 };

static struct sockaddr_un supervisor;
static struct sigaction programs_own_action;

void *next_symbol(const char *name) {
    void *symbol = NULL;
#ifdef __x86_64__
    /* Before glibc 2.36, dlsym() gives these in their obsolete version. */
    if (strncmp(name, "pthread_cond_", 13) == 0 && !strstr(name, "clock"))
        symbol = dlvsym(RTLD_NEXT, name, "GLIBC_2.3.2");
    if (strncmp(name, "timer_", 6) == 0) symbol = dlvsym(RTLD_NEXT, name, "GLIBC_2.34");
    if (strcmp(name, "realpath") == 0) symbol = dlvsym(RTLD_NEXT, name, "GLIBC_2.3");
    if (strcmp(name, "glob") == 0) symbol = dlvsym(RTLD_NEXT, name, "GLIBC_2.27");
#endif
    return symbol ? symbol : dlsym(RTLD_NEXT, name);
}

static long raw(long number, long a, long b, long c, long d, long e, long f) {
    int error = errno;
    long result = REAL(syscall)(number, a, b, c, d, e, f);
    result = result == -1 ? -errno : result;
    errno = error;
    return result;
}

static long make(struct system_call call) {
    return raw(call.number, call.args[0], call.args[1], call.args[2], call.args[3], call.args[4], call.args[5]);
}

long to_libc(long result) {
    if (result >= 0) return result;
    errno = (int)-result;
    return -1;
}

static bool takes_descriptor(long number) {
    switch (number) {
    case SYS_read:
    case SYS_pread64:
    case SYS_readv:
    case SYS_preadv:
    case SYS_preadv2:
    case SYS_write:
    case SYS_pwrite64:
    case SYS_writev:
    case SYS_pwritev:
    case SYS_pwritev2:
    case SYS_ioctl:
    case SYS_lseek:
    case SYS_fsync:
    case SYS_fdatasync:
    case SYS_ftruncate:
    case SYS_flock:
    case SYS_late_error: return true;
    default: return false;
    }
}

/* The program expects the lowest free number, which the socket had until now. */
static long take_fd(int fd, const struct answer *answer) {
    long lowest = make(CALL(fcntl, fd, F_DUPFD_CLOEXEC, 0));
    if (lowest >= 0) make(CALL(close, lowest < fd ? fd : lowest));
    if (lowest >= 0 && lowest < fd) fd = (int)lowest;
    make(CALL(fcntl, fd, F_SETFD, answer->fd_closes_on_exec ? FD_CLOEXEC : 0));
    if (answer->fd_address) *(int *)answer->fd_address = fd;
    return answer->fd_address ? 0 : fd;
}

/* Each question has a socket of its own, so forks, threads and signal handlers need no care. */
static struct answer ask(struct system_call call, const void *frame, struct timespec *far_time) {
    struct question question = {make(CALL(gettid, 0)), call.number, {0}, (uint64_t)frame, (uint64_t)far_time};
    struct answer answer = {.kind = ANSWER_PASS};
    struct stat about = {0};
    /* SIGTRAP stays as it is, since the supervisor stops a program under gdb with it. See time/traps.c. */
    uint64_t others = ~((uint64_t)1 << (SIGTRAP - 1)), mask;
    int given = -1;
    if (!supervisor.sun_family) return answer;
    /* Each file of the supervisor's is a socket or a pipe. */
    if (takes_descriptor(call.number) &&
        (make(CALL(fstat, call.args[0], &about)) < 0 || !(S_ISSOCK(about.st_mode) || S_ISFIFO(about.st_mode))))
        return answer;
    memcpy(question.args, call.args, sizeof question.args);
    make(CALL(rt_sigprocmask, SIG_BLOCK, &others, &mask, sizeof mask));
    long fd = make(CALL(socket, AF_UNIX, SOCK_DGRAM | SOCK_CLOEXEC));
    long result = fd < 0 ? fd : make(CALL(bind, fd, &supervisor, sizeof(sa_family_t)));
    if (result == 0) result = make(CALL(connect, fd, &supervisor, sizeof supervisor));
    if (result == 0)
        result = datagram_send((int)fd, &question, sizeof question, S_ISSOCK(about.st_mode) ? (int)call.args[0] : -1,
                               NULL, 0);
    if (result > 0) result = datagram_receive((int)fd, &answer, sizeof answer, &given, NULL, NULL);
    if (fd >= 0) make(CALL(close, fd));
    if (given >= 0) answer.value = take_fd(given, &answer);
    make(CALL(rt_sigprocmask, SIG_SETMASK, &mask, NULL, sizeof mask));
    if (answer.kind == ANSWER_LEAVE) supervisor.sun_family = 0;
    if (result >= 0) return answer;
    /* Going on would send the program to the machine's own devices and clocks. */
    supervisor.sun_family = 0;
    dprintf(STDERR_FILENO, "blemu: %s cannot reach its bench: %s\n", program_invocation_short_name,
            strerror((int)-result));
    _exit(CANNOT_REACH);
}

static void on_wake(int number, siginfo_t *info, void *context) {
    const struct sigaction *own = &programs_own_action;
    if ((info->si_code == SI_QUEUE && info->si_value.sival_int == SYS_wait_returned) || own->sa_handler == SIG_DFL ||
        own->sa_handler == SIG_IGN)
        return;
    if (own->sa_flags & SA_SIGINFO) own->sa_sigaction(number, info, context);
    if (!(own->sa_flags & SA_SIGINFO)) own->sa_handler(number);
}

/* The program may have taken the signal for itself since the last wait. Says whether it was blocked. */
static bool admit_wake_signal(void) {
    struct sigaction before;
    uint64_t signal = (uint64_t)1 << (WAKE_SIGNAL - 1), mask;
    sigaction(WAKE_SIGNAL, &(struct sigaction){.sa_sigaction = on_wake, .sa_flags = SA_SIGINFO}, &before);
    if (before.sa_sigaction != on_wake) programs_own_action = before;
    make(CALL(rt_sigprocmask, SIG_UNBLOCK, &signal, &mask, sizeof mask));
    return mask & signal;
}

static long end_wait(int64_t ticket, long result, bool was_blocked) {
    struct answer answer = ask(CALL(wait_returned, ticket, result), NULL, NULL);
    uint64_t signal = (uint64_t)1 << (WAKE_SIGNAL - 1);
    if (was_blocked) make(CALL(rt_sigprocmask, SIG_BLOCK, &signal, NULL, sizeof signal));
    return answer.kind == ANSWER_RESULT ? answer.value : result;
}

/* A copy of a set of signals, without ours. */
static long without_wake_signal(long set, uint64_t *copy) {
    if (set) *copy = *(uint64_t *)set & ~((uint64_t)1 << (WAKE_SIGNAL - 1));
    return set ? (long)copy : 0;
}

/* The same call with no timeout. As in libc, the thread can be cancelled in it. */
static long wait_for_ever(struct system_call call) {
    uint64_t set;
    long *args = call.args, select_mask[2] = {0, sizeof set};
    int cancel_type;
    switch (call.number) {
    case SYS_futex: args[3] = 0; break;
    case SYS_rt_sigtimedwait: args[0] = without_wake_signal(args[0], &set), args[2] = 0; break;
    case SYS_ppoll: args[2] = 0, args[3] = without_wake_signal(args[3], &set); break;
    case SYS_epoll_pwait: args[3] = -1, args[4] = without_wake_signal(args[4], &set); break;
    case SYS_epoll_pwait2: args[3] = 0, args[4] = without_wake_signal(args[4], &set); break;
    case SYS_pselect6:
        select_mask[0] = without_wake_signal(args[5] ? *(long *)args[5] : 0, &set), args[4] = 0,
        args[5] = (long)select_mask;
        break;
#ifdef SYS_poll
    case SYS_poll: args[2] = -1; break;
    case SYS_select: args[4] = 0; break;
    case SYS_epoll_wait: args[3] = -1; break;
#endif
    default: call = CALL(ppoll, 0);
    }
    if (call.number == SYS_futex) return make(call);
    pthread_setcanceltype(PTHREAD_CANCEL_ASYNCHRONOUS, &cancel_type);
    long result = make(call);
    pthread_setcanceltype(cancel_type, NULL);
    return result;
}

long emulate(struct system_call call) {
    struct answer answer = ask(call, __builtin_frame_address(0), NULL);
    if (answer.kind != ANSWER_WAIT) return answer.kind == ANSWER_RESULT ? answer.value : PASS;
    int error = errno;
    bool was_blocked = admit_wake_signal();
    errno = error;
    return end_wait(answer.value, wait_for_ever(call), was_blocked);
}

int wait_in_libc(clockid_t clock, const struct timespec *deadline, int (*attempt)(void *, const struct timespec *),
                 void *context) {
    struct timespec far_time = {INT32_MAX * (time_t)2, 0};
    struct answer answer =
        ask(CALL(clock_nanosleep, clock, TIMER_ABSTIME, deadline), __builtin_frame_address(0), &far_time);
    if (answer.kind != ANSWER_WAIT)
        return attempt(context, answer.kind == ANSWER_RESULT ? &(struct timespec){0, 0} : deadline);
    bool was_blocked = admit_wake_signal();
    int result = attempt(context, &far_time);
    /* A semaphore's wait is the only one that a signal ends. */
    if (result == EINTR && *(volatile time_t *)&far_time.tv_sec == 0) result = ETIMEDOUT;
    end_wait(answer.value, 0, was_blocked);
    return result;
}

const char *real_path(const char *path, char buffer[PATH_MAX]) {
    long result = emulate(CALL(locate, path, buffer));
    return result == PASS ? path : to_libc(result) < 0 ? NULL : buffer;
}

/* Rust's and C++'s locks come this way. The calls that only seccomp needs to see must not be taken for the real thing.
 */
EXPORT long syscall(long number, ...) {
    struct system_call call = {number, {0}};
    va_list rest;
    va_start(rest, number);
    for (int i = 0; i < 6; i++) call.args[i] = va_arg(rest, long);
    va_end(rest);
    bool is_hidden = number == SYS_rt_sigaction || number == SYS_rt_sigreturn || number == SYS_set_tid_address ||
                     number == SYS_chdir || number == SYS_gettid;
    long result = is_hidden ? PASS : emulate(call);
    return to_libc(result == PASS ? make(call) : result);
}

EXPORT int prctl(int option, ...) {
    long args[4];
    va_list rest;
    va_start(rest, option);
    for (int i = 0; i < 4; i++) args[i] = va_arg(rest, long);
    va_end(rest);
    return (int)syscall(SYS_prctl, (long)option, args[0], args[1], args[2], args[3]);
}

__attribute__((constructor)) static void join_session(void) {
    const char *session = getenv("BLEMU_SESSION");
    if (!session || snprintf(supervisor.sun_path, sizeof supervisor.sun_path, "%s/" CALL_SOCKET, session) >=
                        (int)sizeof supervisor.sun_path)
        return;
    supervisor.sun_family = AF_UNIX;
    emulate(CALL(set_tid_address, 0));
    if (!supervisor.sun_family) unsetenv("BLEMU_SESSION");
}

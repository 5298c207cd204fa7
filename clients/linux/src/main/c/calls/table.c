#include "calls/table.h"

#include "calls/lifecycle.h"
#include "calls/message.h"
#include "calls/restarts.h"
#include "devices/timerfd.h"
#include "files/descriptors.h"
#include "files/files.h"
#include "files/listings.h"
#include "files/paths.h"
#include "time/bench.h"
#include "time/clocks.h"
#include "time/futexes.h"
#include "time/polls.h"
#include "time/scheduler.h"
#include "time/sockets.h"
#include "time/timers.h"
#include "time/waits.h"

/* Gives a call the arguments of the newer one that `handle` is written for. */
#define AS(name, newer, handle, ...)           \
    static long name(struct call *call) {      \
        uint64_t args[6] = {__VA_ARGS__};      \
        memcpy(call->args, args, sizeof args); \
        call->number = SYS_##newer;            \
        return handle(call);                   \
    }
#define HERE ((uint64_t)AT_FDCWD)

AS(on_symlinkat, symlinkat, on_change_entry, ARG(1), ARG(2))
AS(on_truncate, fchmodat, on_set_attributes, HERE, ARG(0))
#ifdef SYS_open
AS(on_open, openat, on_openat, HERE, ARG(0), ARG(1))
AS(on_creat, openat, on_openat, HERE, ARG(0), O_WRONLY | O_CREAT | O_TRUNC)
AS(on_stat, newfstatat, on_fstatat, HERE, ARG(0), ARG(1))
AS(on_lstat, newfstatat, on_fstatat, HERE, ARG(0), ARG(1), AT_SYMLINK_NOFOLLOW)
AS(on_access, faccessat, on_faccessat, HERE, ARG(0), ARG(1))
AS(on_readlink, readlinkat, on_readlinkat, HERE, ARG(0), ARG(1), ARG(2))
AS(on_make, mkdirat, on_change_entry, HERE, ARG(0))
AS(on_symlink, symlinkat, on_change_entry, HERE, ARG(1))
AS(on_remove, unlinkat, on_change_entry, HERE, ARG(0))
AS(on_rename, renameat2, on_change_entries, HERE, ARG(0), HERE, ARG(1))
#endif

/* A program that finds these missing falls back on calls that can be followed. */
static long refuse(struct call *call) {
    (void)call;
    return -ENOSYS;
}

#define ALWAYS(name, handle) \
    { SYS_##name, handle, false }
#define TIME(name, handle) \
    { SYS_##name, handle, true }

/* clang-format off */
const struct entry TABLE[] = {
    ALWAYS(read, on_transfer), ALWAYS(pread64, on_transfer), ALWAYS(readv, on_transfer), ALWAYS(preadv, on_transfer),
    ALWAYS(preadv2, on_transfer), ALWAYS(write, on_transfer), ALWAYS(pwrite64, on_transfer), ALWAYS(writev, on_transfer),
    ALWAYS(pwritev, on_transfer), ALWAYS(pwritev2, on_transfer), ALWAYS(ioctl, on_ioctl), ALWAYS(lseek, on_lseek),
    ALWAYS(fsync, on_fsync), ALWAYS(fdatasync, on_fsync), ALWAYS(ftruncate, on_fsync), ALWAYS(flock, on_flock),
    ALWAYS(epoll_ctl, on_epoll_ctl), ALWAYS(sendfile, on_sendfile), ALWAYS(splice, on_splice), ALWAYS(getdents64, on_getdents),
    ALWAYS(connect, on_connect), ALWAYS(io_uring_setup, refuse),

    ALWAYS(openat, on_openat), ALWAYS(openat2, on_openat2), ALWAYS(newfstatat, on_fstatat), ALWAYS(fstat, on_fstat),
    ALWAYS(statx, on_statx), ALWAYS(statfs, on_statfs), ALWAYS(faccessat, on_faccessat), ALWAYS(faccessat2, on_faccessat),
    ALWAYS(readlinkat, on_readlinkat), ALWAYS(chdir, on_chdir), ALWAYS(fchdir, on_fchdir), ALWAYS(getcwd, on_getcwd),
    ALWAYS(fchmodat, on_set_attributes), ALWAYS(fchmodat2, on_set_attributes), ALWAYS(fchownat, on_set_attributes),
    ALWAYS(utimensat, on_set_attributes), ALWAYS(truncate, on_truncate), ALWAYS(getxattr, on_getxattr),
    ALWAYS(lgetxattr, on_getxattr), ALWAYS(listxattr, on_listxattr), ALWAYS(llistxattr, on_listxattr),
    ALWAYS(mkdirat, on_change_entry), ALWAYS(mknodat, on_change_entry), ALWAYS(unlinkat, on_change_entry),
    ALWAYS(symlinkat, on_symlinkat), ALWAYS(linkat, on_change_entries), ALWAYS(renameat, on_change_entries),
    ALWAYS(renameat2, on_change_entries),

    ALWAYS(clone, on_clone), ALWAYS(clone3, on_clone), ALWAYS(execve, on_execve), ALWAYS(execveat, on_execve),
    ALWAYS(exit_group, on_exit_group), ALWAYS(set_tid_address, on_start), ALWAYS(prctl, on_prctl),
    ALWAYS(rt_sigaction, on_sigaction), ALWAYS(rt_sigreturn, on_sigreturn),

    TIME(clock_gettime, on_clock_gettime), TIME(gettimeofday, on_gettimeofday), TIME(times, on_times), TIME(sysinfo, on_sysinfo),
    TIME(clock_settime, on_set_time), TIME(settimeofday, on_set_time), TIME(nanosleep, on_nanosleep),
    TIME(clock_nanosleep, on_clock_nanosleep), TIME(rt_sigtimedwait, on_sigtimedwait), TIME(futex, on_futex),
    TIME(futex_waitv, refuse), TIME(futex_wait, refuse), TIME(ppoll, on_ppoll), TIME(pselect6, on_pselect),
    TIME(epoll_pwait, on_epoll_pwait), TIME(epoll_pwait2, on_epoll_pwait2), TIME(signalfd4, on_signalfd),
    TIME(setsockopt, on_setsockopt), TIME(recvfrom, on_receive), TIME(recvmsg, on_receive), TIME(accept, on_receive),
    TIME(accept4, on_receive), TIME(mq_timedsend, on_message_queue), TIME(mq_timedreceive, on_message_queue),
    TIME(setitimer, on_setitimer), TIME(getitimer, on_getitimer), TIME(timer_create, on_timer_create),
    TIME(timer_settime, on_timer_settime), TIME(timer_gettime, on_timer_gettime), TIME(timer_getoverrun, on_timer_getoverrun),
    TIME(timer_delete, on_timer_delete), TIME(timerfd_create, on_timerfd_create), TIME(timerfd_settime, on_timerfd_settime),
    TIME(timerfd_gettime, on_timerfd_gettime),

#ifdef SYS_open
    ALWAYS(open, on_open), ALWAYS(creat, on_creat), ALWAYS(stat, on_stat), ALWAYS(lstat, on_lstat), ALWAYS(access, on_access),
    ALWAYS(readlink, on_readlink), ALWAYS(chmod, on_truncate), ALWAYS(chown, on_truncate), ALWAYS(lchown, on_truncate),
    ALWAYS(mkdir, on_make), ALWAYS(mknod, on_make), ALWAYS(symlink, on_symlink), ALWAYS(unlink, on_remove),
    ALWAYS(rmdir, on_remove), ALWAYS(rename, on_rename), ALWAYS(link, on_rename), ALWAYS(fork, on_clone), ALWAYS(vfork, on_clone),
    ALWAYS(arch_prctl, on_start), TIME(time, on_time), TIME(alarm, on_alarm), TIME(poll, on_poll), TIME(select, on_select),
    TIME(epoll_wait, on_epoll_wait), TIME(signalfd, on_signalfd),
#endif

    ALWAYS(locate, on_locate), ALWAYS(added_entry, on_added_entry), ALWAYS(late_error, on_late_error),
    {0, NULL, false}};
/* clang-format on */

static handler *handler_for(long number) {
    const struct entry *entry = TABLE;
    while (entry->handle && entry->number != number) entry++;
    return entry->is_about_time && !is_virtual() ? NULL : entry->handle;
}

void dispatch(struct call *call) {
    struct thread *thread = call->thread;
    unsigned looks = thread->tight_looks;
    nanos resumed = thread->resumed.deadline;
    waits_abandon(thread, call->frame);
    files_collect();
    lifecycle_before(call);
    thread->awaits_event = false;
    if (thread->process->is_blemu) bench_may_have_moved();
    handler *handle = thread->process->is_blemu ? NULL : handler_for(call->number);
    /* The time may have moved behind our back, unless the thread has done nothing but look at it. */
    if (looks == 0) bench_may_have_moved();
    long result = handle ? handle(call) : PASS;
    if (thread->tight_looks == looks) thread->tight_looks = 0;
    if (resumed) thread->resumed.deadline = 0;
    if (result != PENDING) way->answer(call, result);
    scheduler_heard_call(result == PENDING);
}

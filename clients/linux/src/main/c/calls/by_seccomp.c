#include "calls/by_seccomp.h"

#include "base/control.h"
#include "calls/message.h"
#include "calls/table.h"
#include "calls/vdso.h"
#include "time/bench.h"

#include <linux/audit.h>
#include <linux/filter.h>
#include <linux/futex.h>
#include <linux/seccomp.h>
#include <poll.h>
#include <stddef.h>
#include <sys/ioctl.h>
#include <sys/prctl.h>

#ifdef __x86_64__
#define OUR_ARCH AUDIT_ARCH_X86_64
#else
#define OUR_ARCH AUDIT_ARCH_AARCH64
#endif

/* From Linux 5.19. Without it, a signal could restart a call that has already made its transfer. */
#define WAIT_KILLABLE_ONCE_TAKEN (1u << 5)
/* From Linux 6.6. It keeps a call and its answer on one processor, which is several times faster. */
#define SET_FLAGS SECCOMP_IOW(4, __u64)
#define WAKE_IN_STEP 1

enum { MOST_STEPS = 256 };

static int listener = -1;

#define LOAD(field) (struct sock_filter) BPF_STMT(BPF_LD | BPF_W | BPF_ABS, offsetof(struct seccomp_data, field))
#define LOAD_HIGH(field) \
    (struct sock_filter) BPF_STMT(BPF_LD | BPF_W | BPF_ABS, offsetof(struct seccomp_data, field) + 4)
#define IF(value, then_skip, else_skip) \
    (struct sock_filter) BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, (uint32_t)(value), then_skip, else_skip)
#define GIVE(action) (struct sock_filter) BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_##action)

/* Two calls are too frequent to take whole: a futex wait with no timeout stays in the kernel, and so does a sigaction
 * that only asks. */
int seccomp_install(void) {
    /* clang-format off */
    const struct sock_filter head[] = {
        LOAD(arch), IF(OUR_ARCH, 1, 0), GIVE(USER_NOTIF),
        LOAD(nr), IF(SYS_rt_sigaction, 0, 6),
            LOAD(args[1]), IF(0, 0, 3), LOAD_HIGH(args[1]), IF(0, 0, 1), GIVE(ALLOW), GIVE(USER_NOTIF),
        IF(SYS_futex, 0, 10),
            LOAD(args[3]), IF(0, 0, 7), LOAD_HIGH(args[3]), IF(0, 0, 5),
            LOAD(args[1]), BPF_STMT(BPF_ALU | BPF_AND | BPF_K, (uint32_t)FUTEX_CMD_MASK),
            IF(FUTEX_WAIT, 1, 0), IF(FUTEX_WAIT_BITSET, 0, 1), GIVE(ALLOW),
            LOAD(nr)};
    /* clang-format on */
    struct sock_filter steps[MOST_STEPS];
    unsigned short count = COUNT(head), numbers = 0;
    memcpy(steps, head, sizeof head);
    for (const struct entry *entry = TABLE; entry->handle; entry++) {
        if (entry->number < SYS_locate && (is_virtual() || !entry->is_about_time))
            steps[count + numbers++] = IF(entry->number, 0, 0);
    }
    while (numbers > 0) steps[count++].jt = (uint8_t)numbers--;
    steps[count++] = GIVE(ALLOW);
    steps[count++] = GIVE(USER_NOTIF);
    struct sock_fprog filter = {count, steps};
    unsigned flags = SECCOMP_FILTER_FLAG_NEW_LISTENER | SECCOMP_FILTER_FLAG_SPEC_ALLOW | WAIT_KILLABLE_ONCE_TAKEN;
    long fd = syscall(SYS_seccomp, SECCOMP_SET_MODE_FILTER, flags, &filter);
    /* Only root may keep the right to run set-user-ID programs. */
    if (fd < 0 && errno == EACCES && prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0) == 0)
        fd = syscall(SYS_seccomp, SECCOMP_SET_MODE_FILTER, flags, &filter);
    return fd < 0 ? -errno : (int)fd;
}

const char *seccomp_take_over(int fd, pid_t process, int its_fd) {
    int pidfd = (int)syscall(SYS_pidfd_open, process, 0),
        copy = pidfd < 0 ? -1 : (int)syscall(SYS_pidfd_getfd, pidfd, its_fd, 0), error = errno;
    if (pidfd >= 0) close(pidfd);
    if (copy >= 0) close(copy);
    int patched = copy < 0 ? -error : vdso_patch(process);
    if (patched < 0) return errno = -patched, copy < 0 ? "pidfd_getfd" : "writing to /proc/PID/mem";
    ioctl(listener = fd, SET_FLAGS, WAKE_IN_STEP);
    return NULL;
}

static bool has_calls(void) {
    struct pollfd calls = {listener, POLLIN, 0};
    return poll(&calls, 1, 0) > 0 && calls.revents & POLLIN;
}

/* This fails only if the thread has been killed. */
static void answer(struct call *call, long result) {
    struct seccomp_notif_resp response = {
        .id = call->id, .val = later(result, 0), .flags = result == PASS ? SECCOMP_USER_NOTIF_FLAG_CONTINUE : 0};
    response.error = result < 0 && result != PASS ? (int)result : 0;
    ioctl(listener, SECCOMP_IOCTL_NOTIF_SEND, &response);
}

static long give_fd(struct call *call, int fd, bool close_on_exec, uint64_t address) {
    struct seccomp_notif_addfd request = {
        .id = call->id, .srcfd = (uint32_t)fd, .newfd_flags = close_on_exec ? O_CLOEXEC : 0};
    int theirs = ioctl(listener, SECCOMP_IOCTL_NOTIF_ADDFD, &request);
    return theirs < 0 ? -errno : address ? copy_out(call, address, &theirs, sizeof theirs) : theirs;
}

static int borrow_fd(struct call *call, int fd) {
    struct process *process = call->thread->process;
    if (process->pidfd < 0) process->pidfd = (int)syscall(SYS_pidfd_open, process->id, 0);
    long copy = syscall(SYS_pidfd_getfd, process->pidfd, fd, 0);
    /* Once the main thread has ended, only a pidfd of the thread itself leads to the files. That needs Linux 6.9. */
    int own = copy < 0 && call->thread->id != process->id ? (int)syscall(SYS_pidfd_open, call->thread->id, O_EXCL) : -1;
    if (own >= 0) copy = syscall(SYS_pidfd_getfd, own, fd, 0);
    if (own >= 0) close(own);
    return (int)copy;
}

const struct way BY_SECCOMP = {
    .holds_waits = true, .has_calls = has_calls, .answer = answer, .give_fd = give_fd, .borrow_fd = borrow_fd};

void seccomp_serve(void) {
    struct seccomp_notif taken;
    memset(&taken, 0, sizeof taken);
    if (ioctl(listener, SECCOMP_IOCTL_NOTIF_RECV, &taken) != 0) return;
    struct call call = {.thread = thread_of((pid_t)taken.pid), .number = taken.data.nr, .id = taken.id};
    memcpy(call.args, taken.data.args, sizeof call.args);
    if (call.thread && taken.data.arch == OUR_ARCH) {
        dispatch(&call);
        return;
    }
    if (call.thread)
        note("'%s' is a 32-bit program, so it sees the machine's own devices and clocks", name_of(call.thread));
    answer(&call, PASS);
}

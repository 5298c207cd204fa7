#include "calls/restarts.h"

#include "files/files.h"
#include "files/places.h"

#include <linux/futex.h>
#include <poll.h>
#include <sched.h>
#include <signal.h>
#include <sys/socket.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <ucontext.h>

/* SA_EXPOSE_TAGBITS, which the kernel keeps and which changes next to nothing. It marks an action that is saved and
 * restored. */
enum { MEANT_TO_INTERRUPT = 0x800 };

/* Every libc passes a copy of the action. SA_SIGINFO puts the signal's number into the frame. */
long on_sigaction(struct call *call) {
    struct {
        uint64_t handler, flags;
    } action;
    int number = INT_ARG(0);
    if (number < 1 || number >= NSIG || copy_in(call, &action, ARG(1), sizeof action)) return PASS;
    bool interrupts =
        action.handler > (uint64_t)SIG_IGN && (!(action.flags & SA_RESTART) || action.flags & MEANT_TO_INTERRUPT);
    uint64_t *set = &call->thread->process->interrupting;
    *set = interrupts ? *set | signal_bit(number) : *set & ~signal_bit(number);
    action.flags |= SA_SIGINFO | (interrupts ? SA_RESTART | MEANT_TO_INTERRUPT : 0);
    if (action.handler > (uint64_t)SIG_IGN) copy_out(call, ARG(1), &action, sizeof action);
    return PASS;
}

static bool is_not_ready(struct call *call, short events) {
    const struct file *file = file_of(call, INT_ARG(0));
    struct pollfd state = {file && file->type->carrier != EVENTS ? -1 : way->borrow_fd(call, INT_ARG(0)), events, 0};
    bool blocks = state.fd >= 0 && !(fcntl(state.fd, F_GETFL) & O_NONBLOCK) && poll(&state, 1, 0) == 0;
    if (state.fd >= 0) close(state.fd);
    return blocks;
}

static bool opens_fifo(const struct call *call) {
    struct place place;
    struct stat about;
    return !locate(call, INT_ARG(0), ARG(1), true, &place) && stat(place.name, &about) == 0 && S_ISFIFO(about.st_mode);
}

static bool would_block(struct call *call) {
    switch (call->number) {
    case SYS_read:
    case SYS_readv:
    case SYS_accept:
    case SYS_accept4:
    case SYS_recvfrom:
    case SYS_recvmsg:
    case SYS_recvmmsg:
    case SYS_mq_timedreceive: return is_not_ready(call, POLLIN);
    case SYS_write:
    case SYS_writev:
    case SYS_connect:
    case SYS_sendto:
    case SYS_sendmsg:
    case SYS_sendmmsg:
    case SYS_mq_timedsend: return is_not_ready(call, POLLOUT);
    case SYS_wait4: return !(ARG(2) & WNOHANG);
    case SYS_waitid: return !(ARG(3) & WNOHANG);
    case SYS_flock: return !(ARG(1) & (LOCK_NB | LOCK_UN));
    case SYS_fcntl: return INT_ARG(1) == F_SETLKW || INT_ARG(1) == F_OFD_SETLKW;
    case SYS_futex:
        return (INT_ARG(1) & FUTEX_CMD_MASK) == FUTEX_WAIT || (INT_ARG(1) & FUTEX_CMD_MASK) == FUTEX_WAIT_BITSET;
    case SYS_openat: return opens_fifo(call);
    default: return false;
    }
}

/* The kernel's signal frame, as far as it is needed, and the places in it of a call's number, arguments and result. */
#ifdef __x86_64__
struct frame {
    uint64_t head[5];
    mcontext_t registers;
    uint64_t mask;
    int signal;
};
static const uint8_t CALL_INSTRUCTION[] = {0x0F, 0x05};
#define REGISTER(frame, name) (frame).registers.gregs[REG_##name]
#define NEXT_INSTRUCTION(frame) REGISTER(frame, RIP)
#define NUMBER(frame) REGISTER(frame, RAX)
#define RESULT(frame) REGISTER(frame, RAX)
#define ARGUMENTS(frame) REGISTER(frame, RDI), REGISTER(frame, RSI), REGISTER(frame, RDX), REGISTER(frame, R10)
#else
struct frame {
    union {
        int signal;
        siginfo_t info;
    };
    ucontext_t context;
};
static const uint8_t CALL_INSTRUCTION[] = {0x01, 0x00, 0x00, 0xD4};
#define REGISTER(frame, index) (frame).context.uc_mcontext.regs[index]
#define NEXT_INSTRUCTION(frame) (frame).context.uc_mcontext.pc
#define NUMBER(frame) REGISTER(frame, 8)
#define RESULT(frame) REGISTER(frame, 0)
#define ARGUMENTS(frame) REGISTER(frame, 0), REGISTER(frame, 1), REGISTER(frame, 2), REGISTER(frame, 3)
#endif

/* The file shows it once the thread has gone to sleep in its call. */
static uint64_t stack_of(const struct thread *thread) {
    unsigned long long stack = 0;
    const char *text;
    while (*(text = read_file(NULL, "/proc/%d/task/%d/syscall", thread->id, thread->id)) == 'r') sched_yield();
    sscanf(text, "%*s %*s %*s %*s %*s %*s %*s %llx", &stack);
    return stack;
}

long on_sigreturn(struct call *call) {
    struct frame frame;
    uint8_t next[sizeof CALL_INSTRUCTION];
    uint64_t interrupting = call->thread->process->interrupting, stack = interrupting ? stack_of(call->thread) : 0;
    if (!stack || copy_in(call, &frame, stack, sizeof frame)) return PASS;
    if (frame.signal < 1 || frame.signal >= NSIG || !(interrupting & signal_bit(frame.signal))) return PASS;
    if (copy_in(call, next, NEXT_INSTRUCTION(frame), sizeof next) || memcmp(next, CALL_INSTRUCTION, sizeof next) != 0)
        return PASS;
    if (!would_block(&(struct call){.thread = call->thread, .number = (long)NUMBER(frame), .args = {ARGUMENTS(frame)}}))
        return PASS;
    NEXT_INSTRUCTION(frame) += sizeof next;
    RESULT(frame) = -EINTR;
    copy_out(call, stack, &frame, sizeof frame);
    return PASS;
}

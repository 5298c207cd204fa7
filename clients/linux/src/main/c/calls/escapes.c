#include "calls/escapes.h"

#include "base/control.h"
#include "calls/message.h"
#include "time/waits.h"

#include <linux/futex.h>

#define CALL(name, index, in_millis) \
    { SYS_##name, #name, index, in_millis }

/* The calls that can wait for a time, and the argument that says so. */
static const struct {
    long number;
    const char *name;
    int index;
    bool in_millis;
} TIMED_CALLS[] = {
    CALL(semtimedop, 3, false),   CALL(io_getevents, 4, false),    CALL(io_pgetevents, 4, false),
    CALL(recvmmsg, 4, false),     CALL(nanosleep, 0, false),       CALL(clock_nanosleep, 2, false),
    CALL(futex, 3, false),        CALL(ppoll, 2, false),           CALL(pselect6, 4, false),
    CALL(epoll_pwait, 3, true),   CALL(epoll_pwait2, 3, false),    CALL(rt_sigtimedwait, 2, false),
    CALL(mq_timedsend, 4, false), CALL(mq_timedreceive, 4, false),
#ifdef SYS_poll
    CALL(poll, 2, true),          CALL(select, 4, false),          CALL(epoll_wait, 3, true),
#endif
};

/* With seccomp, only those at the head of the list are not taken. */
enum { NEVER_TAKEN = 4 };

static bool has_wait(const struct thread *thread) {
    EACH_WAIT(wait) {
        if (wait->call.thread == thread) return true;
    }
    return false;
}

void check_for_escape(struct thread *thread) {
    long number;
    unsigned long long args[5];
    if (has_wait(thread)) return;
    const char *text = read_file(NULL, "/proc/%d/task/%d/syscall", thread->id, thread->id);
    if (sscanf(text, "%ld %llx %llx %llx %llx %llx", &number, &args[0], &args[1], &args[2], &args[3], &args[4]) != 6)
        return;
    for (size_t i = 0; i < (way->holds_waits ? NEVER_TAKEN : COUNT(TIMED_CALLS)); i++) {
        unsigned long long timeout = args[TIMED_CALLS[i].index];
        if (number != TIMED_CALLS[i].number || (TIMED_CALLS[i].in_millis ? (int)timeout < 0 : !timeout)) continue;
        note("'%s' waits in %s, whose timeout blemu cannot follow%s, so it takes real time", name_of(thread),
             TIMED_CALLS[i].name, way->holds_waits ? "" : " by preloading");
    }
}

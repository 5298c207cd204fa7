#include "time/polls.h"

#include "time/bench.h"
#include "time/clocks.h"
#include "time/sockets.h"
#include "time/waits.h"

#include <sys/epoll.h>
#include <sys/socket.h>
#include <sys/syscall.h>

enum { MOST_FDS = 1 << 16, MOST_EVENTS = 1024, SELECT_SETS = 3, SET_BITS = 64 };

/* One of the caller's descriptors. The kernel's signalfd is ready for whoever asks, so for us it never is. */
struct watched {
    int number;
    short events, found;
    uint64_t signals;
};

struct details {
    /* Where the time that is left goes, and whether as a timeval. */
    uint64_t time_left;
    bool in_micros;
    size_t count;
    struct watched watched[];
};

/* A timeout as a call gives it. `span` is NEVER if it has none. */
struct timeout {
    nanos span;
    uint64_t address;
    bool in_micros;
    uint64_t mask, mask_size;
};

static bool uses_signalfd;

long on_signalfd(struct call *call) {
    (void)call;
    uses_signalfd = true;
    return PASS;
}

static uint64_t signals_of(const struct call *call, int fd) {
    return uses_signalfd ? field_of(read_file(NULL, "/proc/%d/fdinfo/%d", call->thread->id, fd), "sigmask:", 16) : 0;
}

static uint64_t pending_signals(const struct call *call) {
    struct status status = uses_signalfd ? status_of(call->thread->id) : (struct status){0};
    return status.pending | status.shared_pending;
}

static struct details *new_details(size_t count) {
    struct details *details = allocate(sizeof *details + count * sizeof *details->watched);
    details->count = count;
    return details;
}

static void tell_time_left(struct wait *wait, long result, nanos left) {
    const struct details *details = wait->data;
    struct timespec time = {left / SECOND, left % SECOND / (details->in_micros ? MICROSECOND : 1)};
    (void)result;
    if (details->time_left) copy_out(&wait->call, details->time_left, &time, sizeof time);
}

/* Takes over `details`. */
static long begin(struct call *call, const struct wait_kind *kind, struct timeout timeout, struct details *details,
                  bool outside) {
    struct wait wait = {.kind = kind, .on_outside = outside, .has_mask = timeout.mask != 0, .data = details};
    if (wait.has_mask &&
        (timeout.mask_size != sizeof wait.mask || copy_in(call, &wait.mask, timeout.mask, sizeof wait.mask))) {
        free(details);
        return PASS;
    }
    details->time_left = timeout.address;
    details->in_micros = timeout.in_micros;
    wait.fd_count = way->holds_waits ? details->count : 0;
    wait.fds = allocate(wait.fd_count * sizeof *wait.fds);
    for (size_t i = 0; i < details->count; i++) {
        struct watched *watched = &details->watched[i];
        wait.on_outside |= leads_outside(call, watched->number);
        if (!way->holds_waits) continue;
        watched->signals = signals_of(call, watched->number);
        wait.fds[i] = (struct pollfd){
            watched->number < 0 || watched->signals ? -1 : way->borrow_fd(call, watched->number), watched->events, 0};
    }
    wait.on_outside &= timeout.span != NEVER;
    wait.deadline = deadline_after(call, timeout.span);
    return wait_for(call, wait);
}

/* Fills in what has been found, and counts the descriptors that have anything. */
static long gather(struct wait *wait) {
    struct details *details = wait->data;
    uint64_t pending = pending_signals(&wait->call);
    long ready = 0;
    poll(wait->fds, wait->fd_count, 0);
    for (size_t i = 0; i < wait->fd_count; i++) {
        struct watched *watched = &details->watched[i];
        if (watched->signals) {
            watched->found = watched->signals & pending ? watched->events & POLLIN : 0;
        } else {
            watched->found = watched->number >= 0 && wait->fds[i].fd < 0 ? POLLNVAL : wait->fds[i].revents;
        }
        ready += watched->found != 0;
    }
    return ready;
}

/* Gives PASS or PENDING for a call that does not wait, or waits for ever; and else 0. */
static long unless_timed(struct call *call, nanos span, handler *again) {
    call->thread->awaits_event = true;
    return span == 0 ? (look(call, again) ? PENDING : PASS) : span == NEVER ? PASS : 0;
}

static nanos from_millis(int millis) { return millis < 0 ? NEVER : millis * MILLISECOND; }

static bool read_span(const struct call *call, struct timeout *timeout) {
    struct timespec given;
    timeout->span = NEVER;
    if (!timeout->address) return true;
    if (!timeout->in_micros) return read_time(call, timeout->address, &timeout->span);
    if (copy_in(call, &given, timeout->address, sizeof given) || given.tv_sec < 0 || given.tv_nsec < 0) return false;
    timeout->span =
        plus(to_nanos(&(struct timespec){given.tv_sec, 0}), earlier(given.tv_nsec, NEVER / MICROSECOND) * MICROSECOND);
    return true;
}

static long report_poll(struct wait *wait) {
    const struct details *details = wait->data;
    struct pollfd *theirs = allocate(details->count * sizeof *theirs);
    long ready = 0;
    for (size_t i = 0; i < details->count; i++) {
        theirs[i] = (struct pollfd){details->watched[i].number, details->watched[i].events, details->watched[i].found};
        ready += theirs[i].revents != 0;
    }
    int result = copy_out(&wait->call, wait->call.args[0], theirs, details->count * sizeof *theirs);
    free(theirs);
    return result < 0 ? result : ready;
}

static long check_poll(struct wait *wait) { return gather(wait) ? report_poll(wait) : PENDING; }

static long poll_with(struct call *call, struct timeout timeout, handler *again) {
    static const struct wait_kind kind = {check_poll, report_poll, tell_time_left, RESTART_IF_UNHANDLED, false};
    size_t count = (unsigned)ARG(1);
    long result = count > MOST_FDS ? PASS : unless_timed(call, timeout.span, again);
    if (result) return result;
    struct pollfd *theirs = allocate(count * sizeof *theirs);
    struct details *details = copy_in(call, theirs, ARG(0), count * sizeof *theirs) ? NULL : new_details(count);
    for (size_t i = 0; details && i < count; i++)
        details->watched[i] = (struct watched){.number = theirs[i].fd, .events = theirs[i].events};
    free(theirs);
    return details ? begin(call, &kind, timeout, details, false) : PASS;
}

long on_poll(struct call *call) { return poll_with(call, (struct timeout){.span = from_millis(INT_ARG(2))}, on_poll); }

long on_ppoll(struct call *call) {
    struct timeout timeout = {.address = ARG(2), .mask = ARG(3), .mask_size = ARG(4)};
    return read_span(call, &timeout) ? poll_with(call, timeout, on_ppoll) : PASS;
}

/* What select asks for, and what it counts as ready, in each of its sets. */
static const short ASKED[SELECT_SETS] = {POLLIN, POLLOUT, POLLPRI};
static const short READY[SELECT_SETS] = {POLLIN | POLLHUP | POLLERR, POLLOUT | POLLERR, POLLPRI};

static size_t set_size(const struct call *call) {
    return (size_t)(INT_ARG(0) + SET_BITS - 1) / SET_BITS * sizeof(uint64_t);
}

static long count_selected(struct wait *wait, bool reports) {
    static uint64_t set[MOST_FDS / SET_BITS];
    const struct details *details = wait->data;
    const struct call *call = &wait->call;
    long ready = 0;
    for (int which = 0; which < SELECT_SETS; which++) {
        memset(set, 0, set_size(call));
        for (const struct watched *each = details->watched; each < details->watched + details->count; each++) {
            if (each->found & POLLNVAL) return -EBADF;
            if (!(each->events & ASKED[which] && each->found & READY[which])) continue;
            set[each->number / SET_BITS] |= (uint64_t)1 << each->number % SET_BITS;
            ready++;
        }
        if (reports && ARG(1 + which) && copy_out(call, ARG(1 + which), set, set_size(call))) return -EFAULT;
    }
    return ready;
}

static long report_select(struct wait *wait) { return count_selected(wait, true); }

static long check_select(struct wait *wait) {
    return gather(wait) && count_selected(wait, false) ? report_select(wait) : PENDING;
}

/* The sets are emptied only once the thread has left its own call, which reads them. */
static void leave_select(struct wait *wait, long result, nanos left) {
    if (result == 0) report_select(wait);
    tell_time_left(wait, result, left);
}

static long find_nothing(struct wait *wait) {
    (void)wait;
    return 0;
}

static long select_with(struct call *call, struct timeout timeout, handler *again) {
    static const struct wait_kind kind = {check_select, find_nothing, leave_select, RESTART_IF_UNHANDLED, false};
    static uint64_t sets[SELECT_SETS][MOST_FDS / SET_BITS];
    long result = INT_ARG(0) < 0 || INT_ARG(0) > MOST_FDS || !read_span(call, &timeout)
                      ? PASS
                      : unless_timed(call, timeout.span, again);
    if (result) return result;
    for (int which = 0; which < SELECT_SETS; which++) {
        memset(sets[which], 0, set_size(call));
        if (ARG(1 + which) && copy_in(call, sets[which], ARG(1 + which), set_size(call))) return PASS;
    }
    struct details *details = new_details((size_t)INT_ARG(0));
    details->count = 0;
    for (int fd = 0; fd < INT_ARG(0); fd++) {
        short events = 0;
        for (int which = 0; which < SELECT_SETS; which++)
            events |= sets[which][fd / SET_BITS] >> fd % SET_BITS & 1 ? ASKED[which] : 0;
        if (events) details->watched[details->count++] = (struct watched){.number = fd, .events = events};
    }
    return begin(call, &kind, timeout, details, false);
}

long on_select(struct call *call) {
    return select_with(call, (struct timeout){.address = ARG(4), .in_micros = true}, on_select);
}

long on_pselect(struct call *call) {
    uint64_t mask[2] = {0, 0};
    if (ARG(5) && copy_in(call, mask, ARG(5), sizeof mask)) return PASS;
    return select_with(call, (struct timeout){.address = ARG(4), .mask = mask[0], .mask_size = mask[1]}, on_pselect);
}

/* A copy of the lines that tell what an epoll instance watches: "tfd: FD events: MASK data: DATA". */
static char *members_of(const struct call *call) {
    return copy_text(read_file(NULL, "/proc/%d/fdinfo/%d", call->thread->id, INT_ARG(0)));
}

#define EACH_MEMBER(each, members) for (const char *each = members; (each = strstr(each, "tfd:")); each++)

static int add_signalfds(const struct call *call, struct epoll_event *events, int most) {
    uint64_t pending = pending_signals(call);
    char *members = pending ? members_of(call) : copy_text("");
    int count = 0;
    EACH_MEMBER(member, members) {
        if (count < most && field_of(member, "events:", 16) & EPOLLIN &&
            signals_of(call, (int)field_of(member, "tfd:", 10)) & pending) {
            events[count++] = (struct epoll_event){EPOLLIN, {.u64 = field_of(member, "data:", 16)}};
        }
    }
    free(members);
    return count;
}

static long check_epoll(struct wait *wait) {
    static struct epoll_event events[MOST_EVENTS];
    const struct call *call = &wait->call;
    int most = (int)earlier(INT_ARG(2), MOST_EVENTS), count = epoll_wait(wait->fds[0].fd, events, most, 0);
    if (count < 0) return PASS;
    count += add_signalfds(call, events + count, most - count);
    return count == 0 ? PENDING : copy_out(call, ARG(1), events, (size_t)count * sizeof *events) ? -EFAULT : count;
}

/* Asking an epoll instance from here makes it forget that a signalfd is ready, so from then on each of its waits is
 * ours. */
static long epoll_with(struct call *call, struct timeout timeout, handler *again) {
    static const struct wait_kind kind = {check_epoll, find_nothing, NULL, -EINTR, false};
    long result = INT_ARG(2) <= 0 ? PASS : unless_timed(call, timeout.span, again);
    if (result == PENDING || (result == PASS && !(uses_signalfd && way->holds_waits))) return result;
    struct details *details = new_details(1);
    char *members = members_of(call);
    bool outside = false;
    EACH_MEMBER(member, members) outside |= leads_outside(call, (int)field_of(member, "tfd:", 10));
    free(members);
    details->watched[0] = (struct watched){.number = INT_ARG(0), .events = POLLIN};
    return begin(call, &kind, timeout, details, outside);
}

long on_epoll_wait(struct call *call) {
    return epoll_with(call, (struct timeout){.span = from_millis(INT_ARG(3))}, on_epoll_wait);
}

long on_epoll_pwait(struct call *call) {
    return epoll_with(call, (struct timeout){.span = from_millis(INT_ARG(3)), .mask = ARG(4), .mask_size = ARG(5)},
                      on_epoll_pwait);
}

long on_epoll_pwait2(struct call *call) {
    struct timeout timeout = {.address = ARG(3), .mask = ARG(4), .mask_size = ARG(5)};
    return read_span(call, &timeout) ? epoll_with(call, timeout, on_epoll_pwait2) : PASS;
}

/* The kernel's call then has no need to wait. */
static long check_ready(struct wait *wait) {
    return gather(wait) || fcntl(wait->fds[0].fd, F_GETFL) & O_NONBLOCK ? PASS : PENDING;
}

static long miss_data(struct wait *wait) {
    return wait->call.number == SYS_mq_timedsend || wait->call.number == SYS_mq_timedreceive ? -ETIMEDOUT : -EAGAIN;
}

static long wait_until_ready(struct call *call, short events, nanos span) {
    static const struct wait_kind kind = {check_ready, miss_data, NULL, -EINTR, false};
    struct details *details = new_details(1);
    details->watched[0] = (struct watched){.number = INT_ARG(0), .events = events};
    return begin(call, &kind, (struct timeout){.span = span}, details, false);
}

long on_receive(struct call *call) {
    int flags = call->number == SYS_recvfrom ? INT_ARG(3) : call->number == SYS_recvmsg ? INT_ARG(2) : 0;
    nanos timeout = flags & MSG_DONTWAIT ? 0 : receive_timeout(call, INT_ARG(0));
    return timeout ? wait_until_ready(call, POLLIN, timeout) : PASS;
}

long on_message_queue(struct call *call) {
    nanos time;
    if (!way->holds_waits || !ARG(4) || !read_time(call, ARG(4), &time)) return PASS;
    nanos deadline = deadline_at(CLOCK_REALTIME, time);
    return wait_until_ready(call, call->number == SYS_mq_timedsend ? POLLOUT : POLLIN,
                            deadline == NEVER ? NEVER : later(0, deadline - bench_peek()));
}

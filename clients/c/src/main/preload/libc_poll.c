/* libc's functions that wait for descriptors. */
#include "preload.h"

#include <poll.h>
#include <sys/epoll.h>
#include <sys/select.h>
#include <sys/socket.h>
#include <sys/time.h>

/* A terminal, or a socket whose other end may not be the program's. A timeout on it is about the real world. */
static bool leads_outside(int fd) {
    struct stat status;
    struct ucred peer = {0, 0, 0};
    socklen_t size = sizeof peer;
    if (fd < 0 || REAL(fstat)(fd, &status) != 0) return false;
    if (!S_ISSOCK(status.st_mode)) return S_ISCHR(status.st_mode) && isatty(fd);
    getsockopt(fd, SOL_SOCKET, SO_PEERCRED, &peer, &size);
    return !process_is_ours(peer.pid);
}

static void classify(struct wait *wait, int fd) {
    wait->on_outside |= leads_outside(fd);
    wait->on_device |= kind_of(fd, &(struct handle *){NULL}) != NOT_OURS;
}

/* `timeout` is NULL for none. It is first tried without waiting, which is all that most calls need. */
static int wait_on(struct wait *wait, const struct timespec *timeout, void (*classify_all)(struct wait *)) {
    int error = errno, result = 0;
    bool only_looks = timeout && to_nanos(timeout) == 0;
    if (only_looks && (lines_are_watched() || timers_next_due() != NEVER)) {
        /* Looking for an edge or a timer takes a moment, or a loop that does so would never see one. */
        device_begin();
        clock_pass(10 * MICROSECOND);
        device_end(0);
    }
    result = wait->attempt(wait, &(struct timespec){0, 0}, wait->mask);
    if (result == 0 && !only_looks) {
        classify_all(wait);
        wait->deadline = deadline_after(timeout ? to_nanos(timeout) : NEVER);
        result = wait_for(wait);
    }
    errno = error;
    return (int)to_libc(result);
}

static bool is_ours(const struct timespec *timeout) { return (!timeout || is_valid(timeout)) && waits_are_ours(timeout); }

static const struct timespec *from_millis(int millis, struct timespec *span) {
    *span = to_timespec(millis * MILLISECOND);
    return millis < 0 ? NULL : span;
}

struct poll_wait {
    struct wait wait;
    struct pollfd *fds;
    nfds_t count;
};

static int attempt_poll(struct wait *wait, const struct timespec *slice, const sigset_t *mask) {
    struct poll_wait *call = (struct poll_wait *)wait;
    int ready = REAL(ppoll)(call->fds, call->count, slice, mask);
    return ready < 0 ? -errno : ready;
}

static void classify_poll(struct wait *wait) {
    const struct poll_wait *call = (const struct poll_wait *)wait;
    for (nfds_t i = 0; i < call->count; i++) classify(wait, call->fds[i].fd);
}

EXPORT int ppoll(struct pollfd *fds, nfds_t count, const struct timespec *timeout, const sigset_t *mask) {
    if (!is_ours(timeout)) return REAL(ppoll)(fds, count, timeout, mask);
    struct poll_wait call = {{.attempt = attempt_poll, .mask = mask}, fds, count};
    return wait_on(&call.wait, timeout, classify_poll);
}

EXPORT int poll(struct pollfd *fds, nfds_t count, int millis) {
    return ppoll(fds, count, from_millis(millis, &(struct timespec){0, 0}), NULL);
}

/* The fortified forms. libc is left to report an overflow. */
EXPORT int __poll_chk(struct pollfd *fds, nfds_t count, int millis, size_t size) {
    return size / sizeof *fds < count ? REAL(__poll_chk)(fds, count, millis, size) : poll(fds, count, millis);
}

EXPORT int __ppoll_chk(struct pollfd *fds, nfds_t count, const struct timespec *timeout, const sigset_t *mask, size_t size) {
    return size / sizeof *fds < count ? REAL(__ppoll_chk)(fds, count, timeout, mask, size) : ppoll(fds, count, timeout, mask);
}

struct select_wait {
    struct wait wait;
    int count;
    size_t size;
    fd_set *sets[3], asked[3];
};

static int attempt_select(struct wait *wait, const struct timespec *slice, const sigset_t *mask) {
    struct select_wait *call = (struct select_wait *)wait;
    for (int i = 0; i < 3; i++) {
        if (call->sets[i]) memcpy(call->sets[i], &call->asked[i], call->size);
    }
    int ready = REAL(pselect)(call->count, call->sets[0], call->sets[1], call->sets[2], slice, mask);
    return ready < 0 ? -errno : ready;
}

static void classify_select(struct wait *wait) {
    const struct select_wait *call = (const struct select_wait *)wait;
    for (int fd = 0; fd < call->count; fd++) {
        if (FD_ISSET(fd, &call->asked[0]) || FD_ISSET(fd, &call->asked[1])) classify(wait, fd);
    }
}

EXPORT int pselect(int count, fd_set *reads, fd_set *writes, fd_set *errors, const struct timespec *timeout, const sigset_t *mask) {
    if (!is_ours(timeout) || count < 0 || count > FD_SETSIZE) return REAL(pselect)(count, reads, writes, errors, timeout, mask);
    struct select_wait call = {.wait = {.attempt = attempt_select, .mask = mask},
                               .count = count,
                               .size = ((size_t)count + NFDBITS - 1) / NFDBITS * sizeof(fd_mask),
                               .sets = {reads, writes, errors}};
    for (int i = 0; i < 3; i++) {
        if (call.sets[i]) memcpy(&call.asked[i], call.sets[i], call.size);
    }
    return wait_on(&call.wait, timeout, classify_select);
}

EXPORT int select(int count, fd_set *reads, fd_set *writes, fd_set *errors, struct timeval *timeout) {
    if (!waits_are_ours(timeout) || (timeout && (timeout->tv_sec < 0 || timeout->tv_usec < 0 || timeout->tv_usec > INT32_MAX))) {
        return REAL(select)(count, reads, writes, errors, timeout);
    }
    if (!timeout) return pselect(count, reads, writes, errors, NULL, NULL);
    nanos length = plus(to_nanos(&(struct timespec){timeout->tv_sec, 0}), timeout->tv_usec * MICROSECOND);
    nanos deadline = length ? deadline_after(length) : 0;
    struct timespec span = to_timespec(length);
    int ready = pselect(count, reads, writes, errors, &span, NULL);
    span = to_timespec(ready == 0 ? 0 : later(0, deadline - clock_peek()));
    TIMESPEC_TO_TIMEVAL(timeout, &span);
    return ready;
}

struct epoll_wait {
    struct wait wait;
    int fd, capacity;
    struct epoll_event *events;
};

/* epoll's own timeout is in milliseconds, which is too coarse, so the waiting is done on its descriptor. */
static int attempt_epoll(struct wait *wait, const struct timespec *slice, const sigset_t *mask) {
    struct epoll_wait *call = (struct epoll_wait *)wait;
    if (REAL(ppoll)(&(struct pollfd){call->fd, POLLIN, 0}, 1, slice, mask) < 0) return -errno;
    int ready = REAL(epoll_pwait)(call->fd, call->events, call->capacity, 0, NULL);
    return ready < 0 ? -errno : ready;
}

static void classify_epoll(struct wait *wait) {
    char path[48], text[4096];
    snprintf(path, sizeof path, "/proc/self/fdinfo/%d", ((const struct epoll_wait *)wait)->fd);
    read_file(path, text, sizeof text);
    for (const char *entry = text; (entry = strstr(entry, "tfd:"));) classify(wait, atoi(entry += strlen("tfd:")));
}

static int wait_on_epoll(int fd, struct epoll_event *events, int capacity, const struct timespec *timeout, const sigset_t *mask) {
    struct epoll_wait call = {{.attempt = attempt_epoll, .mask = mask}, fd, capacity, events};
    return wait_on(&call.wait, timeout, classify_epoll);
}

EXPORT int epoll_pwait(int fd, struct epoll_event *events, int capacity, int millis, const sigset_t *mask) {
    const struct timespec *timeout = from_millis(millis, &(struct timespec){0, 0});
    return is_ours(timeout) ? wait_on_epoll(fd, events, capacity, timeout, mask) : REAL(epoll_pwait)(fd, events, capacity, millis, mask);
}

EXPORT int epoll_pwait2(int fd, struct epoll_event *events, int capacity, const struct timespec *timeout, const sigset_t *mask) {
    return is_ours(timeout) ? wait_on_epoll(fd, events, capacity, timeout, mask) : REAL(epoll_pwait2)(fd, events, capacity, timeout, mask);
}

EXPORT int epoll_wait(int fd, struct epoll_event *events, int capacity, int millis) {
    return epoll_pwait(fd, events, capacity, millis, NULL);
}

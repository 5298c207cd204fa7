/* timerfd on the manual clock. A timer that has expired has one byte in its FIFO, which makes it readable. */
#include "preload.h"

#include <sys/timerfd.h>

nanos timers_next_due(void) {
    nanos due = NEVER;
    /* Further expirations of a timer that has not been read wake nobody. */
    EACH_HANDLE(handle) {
        if (handle->kind == TIMER && !handle->timer.expirations) due = earlier(due, handle->timer.due);
    }
    return due;
}

void timers_fire(void) {
    EACH_HANDLE(handle) {
        nanos now = clock_peek();
        if (handle->kind != TIMER || handle->timer.due > now) continue;
        nanos interval = handle->timer.interval, count = interval ? 1 + (now - handle->timer.due) / interval : 1;
        handle->timer.due = interval ? plus(handle->timer.due, count * interval) : NEVER;
        handle->timer.expirations += (uint64_t)count;
        handle_post(handle, "", 1, 1, false);
    }
}

static uint64_t clear(struct handle *timer, int fd) {
    uint64_t expirations = timer->timer.expirations;
    char mark;
    timer->timer.expirations = 0;
    return expirations && read(fd, &mark, 1) == 1 ? expirations : 0;
}

long timer_take(struct handle *timer, int fd, void *bytes) {
    uint64_t expirations = clear(timer, fd);
    return !expirations ? -EAGAIN : copy_out(bytes, &expirations, sizeof expirations) ? -EFAULT : (long)sizeof expirations;
}

static int report(const struct handle *timer, struct itimerspec *theirs) {
    struct itimerspec setting = {to_timespec(timer->timer.interval),
                                 to_timespec(timer->timer.due == NEVER ? 0 : later(1, timer->timer.due - clock_peek()))};
    return copy_out(theirs, &setting, sizeof setting);
}

static int arm(struct handle *timer, int fd, int flags, const struct itimerspec *theirs, struct itimerspec *old) {
    struct itimerspec setting;
    if (copy_in(&setting, theirs, sizeof setting)) return -EFAULT;
    if (flags & ~(TFD_TIMER_ABSTIME | TFD_TIMER_CANCEL_ON_SET) || !is_valid(&setting.it_value) || !is_valid(&setting.it_interval)) {
        return -EINVAL;
    }
    clock_sync();
    if (old && report(timer, old)) return -EFAULT;
    nanos value = to_nanos(&setting.it_value);
    clear(timer, fd);
    timer->timer.interval = to_nanos(&setting.it_interval);
    timer->timer.due = value == 0 || value == NEVER ? NEVER
                       : flags & TFD_TIMER_ABSTIME  ? value - clock_offset(timer->timer.clock)
                                                    : plus(clock_peek(), value);
    timers_fire();
    return 0;
}

EXPORT int timerfd_create(int clock, int flags) {
    bool known = clock == CLOCK_MONOTONIC || clock == CLOCK_REALTIME || clock == CLOCK_BOOTTIME;
    if (!active() || !state->manual || !known || flags & ~(TFD_CLOEXEC | TFD_NONBLOCK)) return REAL(timerfd_create)(clock, flags);
    struct handle *timer;
    enter();
    int fd = handle_open(TIMER, flags, &timer);
    if (fd >= 0) {
        timer->timer.clock = clock;
        timer->timer.due = NEVER;
    }
    leave();
    return (int)to_libc(fd);
}

EXPORT int timerfd_settime(int fd, int flags, const struct itimerspec *setting, struct itimerspec *old) {
    struct handle *timer;
    if (kind_of(fd, &timer) != TIMER) return REAL(timerfd_settime)(fd, flags, setting, old);
    device_begin();
    return (int)device_end(arm(timer, fd, flags, setting, old));
}

EXPORT int timerfd_gettime(int fd, struct itimerspec *setting) {
    struct handle *timer;
    if (kind_of(fd, &timer) != TIMER) return REAL(timerfd_gettime)(fd, setting);
    device_begin();
    clock_sync();
    return (int)device_end(report(timer, setting));
}

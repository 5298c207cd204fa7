/* libc's functions on descriptors. */
#include "preload.h"

#include <poll.h>
#include <stdarg.h>
#include <sys/ioctl.h>
#include <sys/uio.h>

static long control(enum kind kind, struct handle *handle, int fd, unsigned request, void *argument) {
    if (kind == PWM_ATTRIBUTE || kind == TIMER) return -ENOTTY;
    if (kind == I2C_DEVICE) return i2c_ioctl(fd, request, argument);
    if (state->lost) return -ENODEV;
    if (kind == GPIO_CHIP) return gpio_chip_ioctl(handle, request, argument);
    return (kind == GPIO_LINES_V2 ? gpio_v2_ioctl : gpio_v1_ioctl)(handle, request, argument);
}

EXPORT int ioctl(int fd, unsigned long request, ...) {
    va_list rest;
    va_start(rest, request);
    void *argument = va_arg(rest, void *);
    va_end(rest);
    struct handle *handle = NULL;
    /* The kernel deals with these before any driver sees them. */
    bool for_any_file = request == FIOCLEX || request == FIONCLEX || request == FIONBIO;
    enum kind kind = for_any_file ? NOT_OURS : kind_of(fd, &handle);
    if (kind == NOT_OURS) return REAL(ioctl)(fd, request, argument);
    device_begin();
    return (int)device_end(control(kind, handle, fd, (unsigned)request, argument));
}

static size_t event_size(const struct handle *handle) {
    switch (handle->kind) {
    case GPIO_CHIP: return handle->chip.abi == 2 ? sizeof(struct gpio_v2_line_info_changed) : sizeof(struct gpioline_info_changed);
    case GPIO_EVENT_V1: return sizeof(struct gpioevent_data);
    case GPIO_LINES_V2: return sizeof(struct gpio_v2_line_event);
    case TIMER: return sizeof(uint64_t);
    default: return SIZE_MAX;
    }
}

static long take_events(struct handle *handle, int fd, void *bytes, size_t count) {
    size_t size = event_size(handle);
    int queued = 0;
    if (count < size) return -EINVAL;
    if (handle->kind == GPIO_CHIP) handles_reap();
    clock_sync();
    if (handle->kind == TIMER) return timer_take(handle, fd, bytes);
    if (state->lost) return -ENODEV;
    if (ioctl(fd, FIONREAD, &queued) != 0 || queued == 0) return -EAGAIN;
    ssize_t taken = read(fd, bytes, count - count % size);
    return taken < 0 ? -errno : taken;
}

/* Whether a read that a signal has interrupted goes on. Which signal it was is not known, so all handlers must agree. */
static bool handlers_restart(void) {
    for (int signal = 1; signal < NSIG; signal++) {
        struct sigaction action;
        bool handled = sigaction(signal, NULL, &action) == 0 && action.sa_handler != SIG_DFL && action.sa_handler != SIG_IGN;
        if (handled && !(action.sa_flags & SA_RESTART)) return false;
    }
    return true;
}

static ssize_t read_events(struct handle *handle, int fd, void *bytes, size_t count) {
    for (;;) {
        device_begin();
        ssize_t result = device_end(take_events(handle, fd, bytes, count));
        if (result >= 0 || errno != EAGAIN || fcntl(fd, F_GETFL) & O_NONBLOCK) return result;
        if (poll(&(struct pollfd){fd, POLLIN, 0}, 1, -1) < 0 && !handlers_restart()) return to_libc(-EINTR);
    }
}

static ssize_t move(int fd, void *bytes, size_t count, off_t offset, bool is_read) {
    struct handle *handle = NULL;
    enum kind kind = kind_of(fd, &handle);
    if ((fcntl(fd, F_GETFL) & O_ACCMODE) == (is_read ? O_WRONLY : O_RDONLY)) return to_libc(-EBADF);
    if (kind != I2C_DEVICE && kind != PWM_ATTRIBUTE) {
        if (!handle) return to_libc(-EBADF);
        return is_read ? read_events(handle, fd, bytes, count) : to_libc(kind == GPIO_CHIP || kind == TIMER ? -EINVAL : -EBADF);
    }
    device_begin();
    return device_end(kind == I2C_DEVICE ? i2c_move(fd, bytes, count, is_read)
                      : is_read          ? pwm_show(handle, bytes, count, offset)
                                         : pwm_store(handle, bytes, count));
}

/* To a driver that knows nothing of vectors, the kernel gives each part as a call of its own. */
static ssize_t move_parts(int fd, const struct iovec *parts, int count, bool is_read) {
    ssize_t total = 0;
    for (int i = 0; i < count; i++) {
        if (parts[i].iov_len == 0) continue;
        ssize_t moved = move(fd, parts[i].iov_base, parts[i].iov_len, -1, is_read);
        if (moved < 0) return total ? total : moved;
        total += moved;
        if ((size_t)moved < parts[i].iov_len) break;
    }
    return total;
}

static bool is_ours(int fd) { return kind_of(fd, &(struct handle *){NULL}) != NOT_OURS; }

EXPORT ssize_t read(int fd, void *bytes, size_t count) {
    return is_ours(fd) ? move(fd, bytes, count, -1, true) : REAL(read)(fd, bytes, count);
}

EXPORT ssize_t write(int fd, const void *bytes, size_t count) {
    return is_ours(fd) ? move(fd, (void *)bytes, count, -1, false) : REAL(write)(fd, bytes, count);
}

EXPORT ssize_t pread(int fd, void *bytes, size_t count, off_t offset) {
    return offset >= 0 && is_ours(fd) ? move(fd, bytes, count, offset, true) : REAL(pread)(fd, bytes, count, offset);
}
ALIAS(pread64, pread);

EXPORT ssize_t pwrite(int fd, const void *bytes, size_t count, off_t offset) {
    return offset >= 0 && is_ours(fd) ? move(fd, (void *)bytes, count, offset, false) : REAL(pwrite)(fd, bytes, count, offset);
}
ALIAS(pwrite64, pwrite);

EXPORT ssize_t readv(int fd, const struct iovec *parts, int count) {
    return count >= 0 && is_ours(fd) ? move_parts(fd, parts, count, true) : REAL(readv)(fd, parts, count);
}

EXPORT ssize_t writev(int fd, const struct iovec *parts, int count) {
    return count >= 0 && is_ours(fd) ? move_parts(fd, parts, count, false) : REAL(writev)(fd, parts, count);
}

/* The fortified forms. libc is left to report an overflow. */
EXPORT ssize_t __read_chk(int fd, void *bytes, size_t count, size_t capacity) {
    return count > capacity ? REAL(__read_chk)(fd, bytes, count, capacity) : read(fd, bytes, count);
}

EXPORT ssize_t __pread_chk(int fd, void *bytes, size_t count, off_t offset, size_t capacity) {
    return count > capacity ? REAL(__pread_chk)(fd, bytes, count, offset, capacity) : pread(fd, bytes, count, offset);
}
ALIAS(__pread64_chk, __pread_chk);

EXPORT off_t lseek(int fd, off_t offset, int whence) {
    struct handle *handle;
    enum kind kind = kind_of(fd, &handle);
    if (kind == I2C_DEVICE) return to_libc(-ESPIPE);
    if (kind != PWM_ATTRIBUTE) return REAL(lseek)(fd, offset, whence);
    off_t position = offset + (whence == SEEK_CUR ? handle->attribute.read : 0);
    return position < 0 ? to_libc(-EINVAL) : (handle->attribute.read = position);
}
ALIAS(lseek64, lseek);

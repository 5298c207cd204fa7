/* libc's streams, which would otherwise reach the kernel without passing through open(), read() and write(). */
#include "preload.h"

static int fd_of(void *cookie) { return (int)(intptr_t)cookie; }
static ssize_t read_stream(void *cookie, char *bytes, size_t count) { return read(fd_of(cookie), bytes, count); }
static int close_stream(void *cookie) { return close(fd_of(cookie)); }

static ssize_t write_stream(void *cookie, const char *bytes, size_t count) {
    return later(0, write(fd_of(cookie), bytes, count));
}

static int seek_stream(void *cookie, off64_t *offset, int whence) {
    return (*offset = lseek(fd_of(cookie), *offset, whence)) < 0 ? -1 : 0;
}

static int flags_of(const char *mode) {
    int access = strchr(mode, '+') ? O_RDWR : *mode == 'r' ? O_RDONLY : O_WRONLY;
    return access | (strchr(mode, 'e') ? O_CLOEXEC : 0);
}

EXPORT FILE *fdopen(int fd, const char *mode) {
    if (kind_of(fd, &(struct handle *){NULL}) == NOT_OURS) return REAL(fdopen)(fd, mode);
    FILE *stream = fopencookie((void *)(intptr_t)fd, mode, (cookie_io_functions_t){read_stream, write_stream, seek_stream, close_stream});
    /* For fileno(), which ioctl() and the streams of C++ need. */
    if (stream) stream->_fileno = fd;
    return stream;
}

EXPORT FILE *fopen(const char *path, const char *mode) {
    struct place place;
    locate(AT_FDCWD, path, &place);
    if (!place.ours) return REAL(fopen)(path, mode);
    int fd = open(path, flags_of(mode));
    FILE *stream = fd < 0 ? NULL : fdopen(fd, mode);
    if (!stream && fd >= 0) close(fd);
    return stream;
}
ALIAS(fopen64, fopen);

static bool is_on_attribute(FILE *stream) {
    return stream && active() && handles_exist(PWM_ATTRIBUTE, PWM_ATTRIBUTE) &&
           kind_of(stream->_fileno, &(struct handle *){NULL}) == PWM_ATTRIBUTE;
}

/* Standard output may have been pointed at a PWM attribute. This is where its writes take effect, or fail. */
static int collect(FILE *stream, int flushed) {
    enter();
    clock_sync();
    int error = pwm_collect();
    leave();
    if (error == 0) return flushed;
    stream->_flags |= _IO_ERR_SEEN;
    errno = -error;
    return EOF;
}

EXPORT int fflush(FILE *stream) {
    int flushed = REAL(fflush)(stream);
    return is_on_attribute(stream) ? collect(stream, flushed) : flushed;
}

EXPORT int fclose(FILE *stream) {
    int error = is_on_attribute(stream) && fflush(stream) != 0 ? errno : 0;
    int closed = REAL(fclose)(stream);
    return error ? (int)to_libc(-error) : closed;
}

/* The bench must have caught up with the program by the time that `exec` looks at it. */
__attribute__((destructor)) static void finish(void) {
    if (!active()) return;
    if (is_on_attribute(stdout)) fflush(stdout);
    if (state->promised <= state->now && !handles_exist(PWM_ATTRIBUTE, PWM_ATTRIBUTE)) return;
    enter();
    pwm_collect();
    clock_sync();
    leave();
}

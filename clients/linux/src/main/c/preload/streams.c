/* libc's streams, which would otherwise reach the kernel without passing through open(), read() and write(). */
#include "preload/library.h"

#include <stdarg.h>

/* In a FILE's flags. */
enum { UNBUFFERED = 2 };

static int fd_of(void *cookie) { return (int)(intptr_t)cookie; }
static ssize_t read_stream(void *cookie, char *bytes, size_t count) { return read(fd_of(cookie), bytes, count); }
static int close_stream(void *cookie) { return close(fd_of(cookie)); }

static ssize_t write_stream(void *cookie, const char *bytes, size_t count) {
    ssize_t written = write(fd_of(cookie), bytes, count);
    return written < 0 ? 0 : written;
}

static int seek_stream(void *cookie, off64_t *offset, int whence) {
    return (*offset = lseek(fd_of(cookie), *offset, whence)) < 0 ? -1 : 0;
}

static int flags_of(const char *mode) {
    int access = strchr(mode, '+') ? O_RDWR : *mode == 'r' ? O_RDONLY : O_WRONLY;
    return access | (strchr(mode, 'e') ? O_CLOEXEC : 0);
}

static bool is_ours(int fd) { return emulate(CALL(late_error, fd)) != PASS; }

EXPORT FILE *fdopen(int fd, const char *mode) {
    if (!is_ours(fd)) return REAL(fdopen)(fd, mode);
    FILE *stream = fopencookie((void *)(intptr_t)fd, mode,
                               (cookie_io_functions_t){read_stream, write_stream, seek_stream, close_stream});
    /* For fileno(), which ioctl() and the streams of C++ need. */
    if (stream) stream->_fileno = fd;
    return stream;
}

EXPORT FILE *fopen(const char *path, const char *mode) {
    long fd = emulate(CALL(openat, AT_FDCWD, path, flags_of(mode)));
    if (fd == PASS) return REAL(fopen)(path, mode);
    FILE *stream = to_libc(fd) < 0 ? NULL : fdopen((int)fd, mode);
    if (!stream && fd >= 0) close((int)fd);
    return stream;
}
ALIAS(fopen64, fopen);

/* Without a buffer, libc reads a stream like ours a byte at a time, and each byte would be a transfer. */
EXPORT size_t fread(void *bytes, size_t size, size_t count, FILE *stream) {
    if (!(stream->_flags & UNBUFFERED) || size == 0 || !is_ours(stream->_fileno))
        return REAL(fread)(bytes, size, count, stream);
    size_t total = 0;
    while (total < size * count) {
        ssize_t got = read(stream->_fileno, (char *)bytes + total, size * count - total);
        if (got <= 0) {
            stream->_flags |= got < 0 ? _IO_ERR_SEEN : _IO_EOF_SEEN;
            break;
        }
        total += (size_t)got;
    }
    return total / size;
}

EXPORT size_t __fread_chk(void *bytes, size_t room, size_t size, size_t count, FILE *stream) {
    return size * count > room ? REAL(__fread_chk)(bytes, room, size, count, stream)
                               : fread(bytes, size, count, stream);
}

/* What libc writes by itself arrives all the same. These are the places at which it can learn of an error. */
static int with_late_error(int fd, int result) {
    long error = emulate(CALL(late_error, fd));
    return error == PASS || error == 0 ? result : (int)to_libc(error);
}

EXPORT int fflush(FILE *stream) {
    int flushed = REAL(fflush)(stream), result = stream ? with_late_error(stream->_fileno, flushed) : flushed;
    if (result != flushed) stream->_flags |= _IO_ERR_SEEN;
    return result;
}

EXPORT int fclose(FILE *stream) {
    int error = stream == stdout && fflush(stream) != 0 ? errno : 0, closed = REAL(fclose)(stream);
    return error ? (int)to_libc(-error) : closed;
}

EXPORT int vdprintf(int fd, const char *format, va_list values) {
    return with_late_error(fd, REAL(vdprintf)(fd, format, values));
}

EXPORT int __vdprintf_chk(int fd, int level, const char *format, va_list values) {
    return with_late_error(fd, REAL(__vdprintf_chk)(fd, level, format, values));
}

#define WITH_VALUES(last, call) \
    va_list values;             \
    va_start(values, last);     \
    int result = call;          \
    va_end(values);             \
    return result

EXPORT int dprintf(int fd, const char *format, ...) { WITH_VALUES(format, vdprintf(fd, format, values)); }

EXPORT int __dprintf_chk(int fd, int level, const char *format, ...) {
    WITH_VALUES(format, __vdprintf_chk(fd, level, format, values));
}

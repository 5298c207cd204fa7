/* libc's functions that take a descriptor. */
#include "preload/library.h"

#include <stdarg.h>
#include <sys/epoll.h>
#include <sys/file.h>
#include <sys/ioctl.h>
#include <sys/sendfile.h>
#include <sys/socket.h>
#include <sys/uio.h>

#define SAME(type, name, parameters, ...) STAND_IN(type, name, parameters, CALL(name, __VA_ARGS__), __VA_ARGS__)

SAME(ssize_t, read, (int fd, void *bytes, size_t count), fd, bytes, count)
SAME(ssize_t, write, (int fd, const void *bytes, size_t count), fd, bytes, count)
SAME(ssize_t, pread64, (int fd, void *bytes, size_t count, off_t at), fd, bytes, count, at)
SAME(ssize_t, pwrite64, (int fd, const void *bytes, size_t count, off_t at), fd, bytes, count, at)
SAME(ssize_t, readv, (int fd, const struct iovec *parts, int count), fd, parts, count)
SAME(ssize_t, writev, (int fd, const struct iovec *parts, int count), fd, parts, count)
SAME(ssize_t, preadv, (int fd, const struct iovec *parts, int count, off_t at), fd, parts, count, at)
SAME(ssize_t, pwritev, (int fd, const struct iovec *parts, int count, off_t at), fd, parts, count, at)
SAME(ssize_t, preadv2, (int fd, const struct iovec *parts, int count, off_t at, int flags), fd, parts, count, at, flags)
SAME(ssize_t, pwritev2, (int fd, const struct iovec *parts, int count, off_t at, int flags), fd, parts, count, at,
     flags)
SAME(off_t, lseek, (int fd, off_t offset, int whence), fd, offset, whence)
SAME(int, fsync, (int fd), fd)
SAME(int, fdatasync, (int fd), fd)
SAME(int, ftruncate, (int fd, off_t size), fd, size)
SAME(int, flock, (int fd, int operation), fd, operation)
SAME(int, epoll_ctl, (int epoll, int operation, int fd, struct epoll_event *event), epoll, operation, fd, event)
SAME(ssize_t, sendfile, (int to, int from, off_t *at, size_t count), to, from, at, count)
SAME(ssize_t, splice, (int from, off_t *from_at, int to, off_t *to_at, size_t count, unsigned flags), from, from_at, to,
     to_at, count, flags)
SAME(int, setsockopt, (int fd, int level, int name, const void *value, socklen_t size), fd, level, name, value, size)
SAME(ssize_t, recvmsg, (int fd, struct msghdr *message, int flags), fd, message, flags)
STAND_IN(ssize_t, recv, (int fd, void *bytes, size_t count, int flags), CALL(recvfrom, fd, bytes, count, flags), fd,
         bytes, count, flags)
STAND_IN(int, connect, (int fd, __CONST_SOCKADDR_ARG peer, socklen_t size), CALL(connect, fd, peer.__sockaddr__, size),
         fd, peer, size)
ALIAS(pread, pread64);
ALIAS(pwrite, pwrite64);
ALIAS(preadv64, preadv);
ALIAS(pwritev64, pwritev);
ALIAS(preadv64v2, preadv2);
ALIAS(pwritev64v2, pwritev2);
ALIAS(lseek64, lseek);
ALIAS(ftruncate64, ftruncate);
ALIAS(sendfile64, sendfile);

EXPORT int ioctl(int fd, unsigned long request, ...) {
    va_list rest;
    va_start(rest, request);
    void *argument = va_arg(rest, void *);
    va_end(rest);
    return (int)EMULATE(CALL(ioctl, fd, request, argument), REAL(ioctl)(fd, request, argument));
}

/* The fortified forms. libc is left to report an overflow. */
EXPORT ssize_t __read_chk(int fd, void *bytes, size_t count, size_t room) {
    return count > room ? REAL(__read_chk)(fd, bytes, count, room) : read(fd, bytes, count);
}

EXPORT ssize_t __pread_chk(int fd, void *bytes, size_t count, off_t at, size_t room) {
    return count > room ? REAL(__pread_chk)(fd, bytes, count, at, room) : pread64(fd, bytes, count, at);
}
ALIAS(__pread64_chk, __pread_chk);

EXPORT ssize_t __recv_chk(int fd, void *bytes, size_t count, size_t room, int flags) {
    return count > room ? REAL(__recv_chk)(fd, bytes, count, room, flags) : recv(fd, bytes, count, flags);
}

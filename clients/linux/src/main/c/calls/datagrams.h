/* Messages on a local socket, each with one descriptor or none. They go by raw calls, since the library stands in for
 * libc's. */
#ifndef DATAGRAMS_H
#define DATAGRAMS_H

#include <string.h>
#include <sys/socket.h>
#include <sys/syscall.h>
#include <unistd.h>

#ifndef RAW
#define RAW syscall
#endif

union one_descriptor {
    struct cmsghdr header;
    char bytes[CMSG_SPACE(sizeof(int))];
};

/* `fd` is -1 for none. */
static inline long datagram_send(int socket, const void *bytes, size_t size, int fd, const void *to, unsigned to_size) {
    union one_descriptor extra;
    struct iovec content = {(void *)bytes, size};
    struct msghdr message = {(void *)to, to_size, &content, 1, &extra, fd < 0 ? 0 : sizeof extra, 0};
    memset(&extra, 0, sizeof extra);
    extra.header = (struct cmsghdr){.cmsg_len = CMSG_LEN(sizeof fd), .cmsg_level = SOL_SOCKET, .cmsg_type = SCM_RIGHTS};
    memcpy(CMSG_DATA(&extra.header), &fd, sizeof fd);
    return RAW(SYS_sendmsg, (long)socket, (long)&message, (long)MSG_NOSIGNAL, 0L, 0L, 0L);
}

/* `from` and `from_size` may be NULL. */
static inline long datagram_receive(int socket, void *bytes, size_t size, int *fd, void *from, unsigned *from_size) {
    union one_descriptor extra;
    struct iovec content = {bytes, size};
    struct msghdr message = {from, from ? *from_size : 0, &content, 1, &extra, sizeof extra, 0};
    long received = RAW(SYS_recvmsg, (long)socket, (long)&message, (long)MSG_CMSG_CLOEXEC, 0L, 0L, 0L);
    *fd = -1;
    if (received >= 0 && message.msg_controllen >= CMSG_LEN(sizeof *fd))
        memcpy(fd, CMSG_DATA(&extra.header), sizeof *fd);
    if (from) *from_size = message.msg_namelen;
    return received;
}

#endif

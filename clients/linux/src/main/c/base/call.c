#include "base/call.h"

#include <sys/uio.h>

enum { SMALLEST_PAGE = 4096 };

const struct way *way;

/* Some sandboxes forbid the quick way. */
static int copy(const struct call *call, void *ours, uint64_t theirs, size_t size, bool out) {
    struct iovec local = {ours, size}, remote = {(void *)theirs, size};
    if (size == 0) return 0;
    ssize_t copied = (out ? process_vm_writev : process_vm_readv)(call->thread->id, &local, 1, &remote, 1, 0);
    if (copied < 0 && (errno == EPERM || errno == ENOSYS)) {
        char path[32];
        snprintf(path, sizeof path, "/proc/%d/mem", call->thread->id);
        int fd = open(path, O_RDWR | O_CLOEXEC);
        copied = out ? pwrite(fd, ours, size, (off_t)theirs) : pread(fd, ours, size, (off_t)theirs);
        if (fd >= 0) close(fd);
    }
    return copied == (ssize_t)size ? 0 : -EFAULT;
}

int copy_in(const struct call *call, void *ours, uint64_t theirs, size_t size) {
    return copy(call, ours, theirs, size, false);
}

int copy_out(const struct call *call, uint64_t theirs, const void *ours, size_t size) {
    return copy(call, (void *)ours, theirs, size, true);
}

bool read_path(const struct call *call, uint64_t theirs, char path[PATH_MAX]) {
    for (size_t used = 0, size; used < PATH_MAX; used += size) {
        size = (size_t)earlier((nanos)(SMALLEST_PAGE - (theirs + used) % SMALLEST_PAGE), (nanos)(PATH_MAX - used));
        if (copy_in(call, path + used, theirs + used, size)) return false;
        if (memchr(path + used, '\0', size)) return true;
    }
    return false;
}

bool read_time(const struct call *call, uint64_t theirs, nanos *time) {
    struct timespec given;
    if (copy_in(call, &given, theirs, sizeof given) || !is_valid(&given)) return false;
    *time = to_nanos(&given);
    return true;
}

int write_time(const struct call *call, uint64_t theirs, nanos time) {
    struct timespec given = to_timespec(time);
    return copy_out(call, theirs, &given, sizeof given);
}

bool stat_fd(const struct call *call, int fd, struct stat *about) {
    char path[48];
    snprintf(path, sizeof path, "/proc/%d/fd/%d", call->thread->id, fd);
    return stat(path, about) == 0;
}

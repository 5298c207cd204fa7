/*
 * Open files. Each is a real descriptor for a file of its own in the session's folder, and is known by its inode, so
 * dup, fork and exec need no help. Those that carry events are FIFOs, which poll, select and epoll understand.
 * A lock on the open file shows whether any process still has it.
 */
#include "preload.h"

#include <sys/ioctl.h>

static const char *path_of(const struct handle *handle, char path[MAX_PATH]) {
    snprintf(path, MAX_PATH, "%s/open-%d", session, (int)(handle - state->handles));
    return path;
}

enum kind kind_of_inode(dev_t device, ino_t inode, struct handle **handle) {
    if (device != state->tree_device) return NOT_OURS;
    if (inode == state->i2c.inode) return I2C_DEVICE;
    EACH_HANDLE(each) {
        if (each->inode != inode) continue;
        *handle = each;
        return each->kind;
    }
    return NOT_OURS;
}

enum kind kind_of(int fd, struct handle **handle) {
    struct stat status;
    int error = errno;
    bool known = active() && REAL(fstat)(fd, &status) == 0;
    errno = error;
    return known ? kind_of_inode(status.st_dev, status.st_ino, handle) : NOT_OURS;
}

bool handles_exist(enum kind first, enum kind last) {
    EACH_HANDLE(handle) {
        if (handle->kind >= first && handle->kind <= last) return true;
    }
    return false;
}

int handle_open(enum kind kind, int flags, struct handle **opened) {
    char path[MAX_PATH];
    struct handle *handle = state->handles;
    struct stat status;
    handles_reap();
    while (handle < state->handles + MAX_HANDLES && handle->inode) handle++;
    if (handle == state->handles + MAX_HANDLES) return -ENFILE;

    unlink(path_of(handle, path));
    if (mknod(path, kind == PWM_ATTRIBUTE ? S_IFREG : S_IFIFO, 0) != 0 || chmod(path, 0666) != 0) return -errno;
    int access = kind == PWM_ATTRIBUTE ? (flags & O_ACCMODE) | O_APPEND : O_RDWR;
    int fd = open(path, access | (flags & (O_CLOEXEC | O_NONBLOCK)));
    if (fd < 0) return -errno;
    if (fcntl(fd, F_OFD_SETLK, &(struct flock){.l_type = F_WRLCK}) != 0 || fstat(fd, &status) != 0) {
        close(fd);
        return -EIO;
    }
    memset(handle, 0, sizeof *handle);
    handle->kind = kind;
    handle->inode = status.st_ino;
    if (handle == state->handles + state->handle_limit) state->handle_limit++;
    *opened = handle;
    return fd;
}

int handle_reopen(const struct handle *handle) {
    char path[MAX_PATH];
    return open(path_of(handle, path), O_RDWR | O_NONBLOCK | O_CLOEXEC);
}

void handle_post(const struct handle *handle, const void *event, size_t size, size_t capacity, bool drop_oldest) {
    char oldest[sizeof(struct gpio_v2_line_info_changed)];
    int queued = 0, fd = handle_reopen(handle);
    if (fd < 0) return;
    state->posts++;
    ioctl(fd, FIONREAD, &queued);
    if ((size_t)queued / size < capacity || (drop_oldest && read(fd, oldest, size) > 0)) {
        ssize_t written = write(fd, event, size);
        (void)written; /* An event that does not fit is lost, as in the kernel. */
    }
    close(fd);
}

/* Nothing tells us of the last close, as it may come with a process's death, so closed files are looked for. */
void handles_reap(void) {
    EACH_HANDLE(handle) {
        struct flock lock = {.l_type = F_WRLCK};
        int fd = handle_reopen(handle);
        if (fd < 0) continue;
        fcntl(fd, F_OFD_GETLK, &lock);
        close(fd);
        if (lock.l_type != F_UNLCK) continue;
        if (handle->kind == PWM_ATTRIBUTE) pwm_collect();
        if (handle->kind >= GPIO_HANDLE_V1 && handle->kind <= GPIO_LINES_V2) lines_release(handle);
        handle->inode = 0;
    }
}

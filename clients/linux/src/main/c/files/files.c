#include "files/files.h"

#include "base/control.h"
#include "time/bench.h"

#include <sys/epoll.h>
#include <sys/ioctl.h>
#include <sys/socket.h>

enum { LARGEST_PACKET = 8192 };

struct file *files;
static int watcher = -1;
static bool were_used;

int files_fd(void) { return watcher < 0 ? watcher = epoll_create1(EPOLL_CLOEXEC) : watcher; }

bool files_were_used(void) { return were_used; }

struct file *file_new(const struct file_type *type, size_t size, int flags, const char *name) {
    int ends[2];
    struct stat about;
    int kind = type->carrier == PACKETS ? SOCK_SEQPACKET : SOCK_STREAM;
    if (type->carrier == EVENTS ? pipe2(ends, O_CLOEXEC) : socketpair(AF_UNIX, kind | SOCK_CLOEXEC, 0, ends))
        return NULL;
    fcntl(ends[0], F_SETFL, flags & O_NONBLOCK);
    fcntl(ends[1], F_SETFL, O_NONBLOCK);
    fstat(ends[0], &about);
    struct file *file = allocate(size);
    *file = (struct file){.next = files,
                          .type = type,
                          .name = name ? copy_text(name) : NULL,
                          .access = flags & O_ACCMODE,
                          .lock = -1,
                          .end = ends[1],
                          .their_end = ends[0],
                          .device = about.st_dev,
                          .inode = about.st_ino};
    epoll_ctl(files_fd(), EPOLL_CTL_ADD, file->end, &(struct epoll_event){EPOLLIN, {.ptr = file}});
    were_used |= name != NULL;
    return files = file;
}

long file_give(struct file *file, struct call *call, bool close_on_exec, uint64_t address, const char *text) {
    if (*text) send(file->end, text, strlen(text), MSG_NOSIGNAL);
    /* A read that comes by no way in must not block. */
    if (file->type->carrier == PACKETS) shutdown(file->end, SHUT_WR);
    if (file->type->carrier == PACKETS_WITH_ALERT)
        setsockopt(file->their_end, SOL_SOCKET, SO_RCVTIMEO, &(struct timeval){0, 1}, sizeof(struct timeval));
    long result = way->give_fd(call, file->their_end, close_on_exec, address);
    close(file->their_end);
    file->their_end = -1;
    return result;
}

void file_discard(struct file *file) {
    struct file **link = &files;
    while (*link != file) link = &(*link)->next;
    *link = file->next;
    if (file->late_error) {
        note("a write to %s failed (%s), and libc has kept that from the program", file->name,
             strerror(-file->late_error));
    }
    if (file->type->release) file->type->release(file);
    int fds[] = {file->end, file->their_end, file->lock};
    for (size_t i = 0; i < COUNT(fds); i++) {
        if (fds[i] >= 0) close(fds[i]);
    }
    free(file->name);
    free(file);
}

static void take_packets(struct file *file) {
    static char bytes[LARGEST_PACKET];
    for (ssize_t count;
         (count = recv(file->end, bytes, file->type->most_bytes, 0)) > 0 || (count < 0 && errno == ECONNRESET);) {
        if (count < 0) continue;
        bench_begin_use();
        long result = file->access == O_RDONLY ? -EBADF : file->type->write(file, bytes, (size_t)count);
        bench_end_use();
        if (result < 0) file->late_error = (int)result;
    }
}

/* epoll gives the files in the order in which they became ready, which is that of the writes. */
void files_collect(void) {
    for (struct epoll_event event; files && epoll_wait(watcher, &event, 1, 0) == 1;) {
        struct file *file = event.data.ptr;
        if (file->type->carrier != EVENTS) take_packets(file);
        if (event.events & (EPOLLHUP | EPOLLERR)) file_discard(file);
    }
}

struct file *file_with(const struct stat *about) {
    struct file *file = files;
    while (file && (file->inode != about->st_ino || file->device != about->st_dev)) file = file->next;
    return file;
}

struct file *file_of(const struct call *call, int fd) {
    struct stat about;
    return files && stat_fd(call, fd, &about) ? file_with(&about) : NULL;
}

size_t file_queued(const struct file *file) {
    int bytes = 0;
    ioctl(file->end, FIONREAD, &bytes);
    return (size_t)bytes / file->event_size;
}

/* Keeping a reading end open here would hide the program's last close. */
size_t file_take(struct file *file, void *events, size_t size) {
    char path[32];
    snprintf(path, sizeof path, "/proc/self/fd/%d", file->end);
    int fd = open(path, O_RDONLY | O_NONBLOCK | O_CLOEXEC);
    ssize_t taken = read(fd, events, size);
    if (fd >= 0) close(fd);
    return (size_t)later(taken, 0);
}

void file_post(struct file *file, const void *event, size_t capacity, bool drops_oldest) {
    static char oldest[LARGEST_PACKET];
    if (file_queued(file) < capacity || (drops_oldest && file_take(file, oldest, file->event_size))) {
        ssize_t written = write(file->end, event, file->event_size);
        (void)written; /* An event that does not fit is lost, as in the kernel. */
    }
}

void file_alert(struct file *file) {
    if (send(file->end, "\n", 2, MSG_OOB | MSG_NOSIGNAL) < 0 && errno == EOPNOTSUPP) {
        note("this kernel cannot raise POLLPRI for %s, so edges there go unreported; use /dev/gpiochip0", file->name);
    }
}

/*
 * Each alert has brought a plain byte along. One is always left, so that the file stays readable, and nothing is sent
 * here, which an edge-triggered epoll would report.
 */
void file_clear_alert(struct call *call) {
    char byte;
    int fd = way->borrow_fd(call, INT_ARG(0));
    if (fd < 0) return;
    if (recv(fd, &byte, 1, MSG_OOB | MSG_DONTWAIT) > 0) recv(fd, &byte, 1, MSG_DONTWAIT);
    close(fd);
}

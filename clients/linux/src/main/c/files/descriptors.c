#include "files/descriptors.h"

#include "files/files.h"
#include "files/tree.h"
#include "time/bench.h"
#include "time/clocks.h"
#include "time/polls.h"
#include "time/scheduler.h"
#include "time/traps.h"
#include "time/waits.h"

#include <sys/file.h>
#include <sys/ioctl.h>
#include <sys/syscall.h>
#include <sys/uio.h>

enum { MOST_BYTES = 8192 };

static bool must_wait_for_turn(const struct call *call) {
    return is_virtual() && !call->has_turn && !scheduler_grants_turn(call->thread);
}

static void begin_use(void) {
    bench_begin_use();
    traps_begin_use();
}

static void end_use(struct thread *thread) {
    bench_end_use();
    traps_end_use(thread);
    thread->loose_looks = 0;
}

static bool is_read(long number) {
    return number == SYS_read || number == SYS_pread64 || number == SYS_readv || number == SYS_preadv ||
           number == SYS_preadv2;
}

static long move(struct file *file, struct call *call, struct iovec buffer, off_t *offset) {
    static char bytes[MOST_BYTES];
    size_t count = buffer.iov_len < file->type->most_bytes ? buffer.iov_len : file->type->most_bytes;
    if (!is_read(call->number))
        return copy_in(call, bytes, (uint64_t)buffer.iov_base, count) ? -EFAULT : file->type->write(file, bytes, count);
    if (file->type->carrier == PACKETS_WITH_ALERT) file_clear_alert(call);
    long result = file->type->read(file, bytes, count, *offset);
    if (result > 0 && copy_out(call, (uint64_t)buffer.iov_base, bytes, (size_t)result)) return -EFAULT;
    *offset += later(result, 0);
    return result;
}

/* Each buffer is a call of its own, as for any device that knows nothing of vectors. */
static long move_all(struct file *file, struct call *call) {
    static struct iovec buffers[IOV_MAX];
    long number = call->number, total = 0;
    bool is_plain = number == SYS_read || number == SYS_write || number == SYS_pread64 || number == SYS_pwrite64;
    bool has_offset = number != SYS_read && number != SYS_write && number != SYS_readv && number != SYS_writev &&
                      !((number == SYS_preadv2 || number == SYS_pwritev2) && (off_t)ARG(3) == -1);
    off_t own = (off_t)ARG(3), *offset = has_offset ? &own : &file->offset;
    if (*offset < 0 || (!is_plain && ARG(2) > IOV_MAX)) return -EINVAL;
    if (is_plain) return move(file, call, (struct iovec){(void *)ARG(1), ARG(2)}, offset);
    if (copy_in(call, buffers, ARG(1), ARG(2) * sizeof *buffers)) return -EFAULT;
    for (const struct iovec *buffer = buffers; buffer < buffers + ARG(2); buffer++) {
        long result = buffer->iov_len ? move(file, call, *buffer, offset) : 0;
        if (result < 0) return total ? total : result;
        total += result;
        if ((size_t)result < buffer->iov_len) break;
    }
    return total;
}

/* The kernel reads the pipe, unless it would take a part of an event. */
static long read_events(struct file *file, struct call *call) {
    static char events[MOST_BYTES];
    if (call->number != SYS_read) return PASS;
    if (ARG(2) < file->event_size) return -EINVAL;
    call->thread->awaits_event = true;
    if (look(call, on_transfer)) return PENDING;
    bench_now();
    if (file->type->before_read) file->type->before_read(file);
    size_t room = (size_t)earlier((nanos)ARG(2), MOST_BYTES),
           size = room % file->event_size ? file_take(file, events, room - room % file->event_size) : 0;
    if (size == 0) return bench_is_lost() && file->type->ioctl && !file_queued(file) ? -ENODEV : PASS;
    return copy_out(call, ARG(1), events, size) ? -EFAULT : (long)size;
}

long on_transfer(struct call *call) {
    struct file *file = file_of(call, INT_ARG(0));
    bool reads = is_read(call->number);
    if (!file) return reads ? on_receive(call) : PASS;
    if (file->type->carrier == EVENTS) return reads ? read_events(file, call) : -EINVAL;
    if (file->access == (reads ? O_WRONLY : O_RDONLY)) return -EBADF;
    if (must_wait_for_turn(call)) return wait_for_turn(call, 0, on_transfer);
    begin_use();
    long result = move_all(file, call);
    end_use(call->thread);
    return result;
}

long on_ioctl(struct call *call) {
    unsigned request = (unsigned)ARG(1);
    struct file *file =
        request == FIOCLEX || request == FIONCLEX || request == FIONBIO ? NULL : file_of(call, INT_ARG(0));
    if (!file) return PASS;
    if (!file->type->ioctl) return -ENOTTY;
    if (must_wait_for_turn(call)) return wait_for_turn(call, 0, on_ioctl);
    begin_use();
    long result = file->type->ioctl(file, call, request, ARG(2));
    end_use(call->thread);
    return result;
}

long on_lseek(struct call *call) {
    struct file *file = file_of(call, INT_ARG(0));
    if (!file || !file->type->can_seek) return PASS;
    off_t offset = (off_t)ARG(1) + (INT_ARG(2) == SEEK_CUR   ? file->offset
                                    : INT_ARG(2) == SEEK_END ? (off_t)file->type->most_bytes
                                                             : 0);
    return offset < 0 || (unsigned)ARG(2) > SEEK_END ? -EINVAL : (file->offset = offset);
}

/* Also ftruncate. Sysfs takes both, and does nothing. */
long on_fsync(struct call *call) {
    const struct file *file = file_of(call, INT_ARG(0));
    return file && file->type->can_seek ? 0 : PASS;
}

static long try_lock(struct wait *wait) {
    const struct call *call = &wait->call;
    files_collect();
    const struct file *file = file_of(call, INT_ARG(0));
    if (!file) return -EBADF;
    return flock(file->lock, INT_ARG(1) | LOCK_NB) == 0  ? 0
           : errno == EWOULDBLOCK && !(ARG(1) & LOCK_NB) ? PENDING
                                                         : -errno;
}

/* Each opening is a socket of its own, so the lock is taken on the node's real file, which they share. */
long on_flock(struct call *call) {
    static const struct wait_kind kind = {.check = try_lock, .interrupted = RESTART_IF_ASKED, .is_ours_alone = true};
    struct file *file = file_of(call, INT_ARG(0));
    if (!file || !file->name) return PASS;
    if (file->lock < 0) file->lock = open(tree_path(file->name), O_RDONLY | O_CLOEXEC);
    return wait_for(call, (struct wait){.kind = &kind, .deadline = NEVER});
}

/* A character device with no poll operation is refused. Sysfs files have one. */
long on_epoll_ctl(struct call *call) {
    const struct file *file = file_of(call, INT_ARG(2));
    return file && file->type->carrier == PACKETS && !file->type->can_seek ? -EPERM : PASS;
}

/* Every program falls back on read and write. */
long on_sendfile(struct call *call) { return file_of(call, INT_ARG(0)) || file_of(call, INT_ARG(1)) ? -EINVAL : PASS; }

long on_splice(struct call *call) { return file_of(call, INT_ARG(0)) || file_of(call, INT_ARG(2)) ? -EINVAL : PASS; }

long on_late_error(struct call *call) {
    struct file *file = file_of(call, INT_ARG(0));
    long error = file ? file->late_error : PASS;
    if (file) file->late_error = 0;
    return error;
}

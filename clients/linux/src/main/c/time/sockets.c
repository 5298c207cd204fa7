#include "time/sockets.h"

#include "base/control.h"
#include "time/bench.h"

#include <netinet/in.h>
#include <sys/socket.h>
#include <sys/xattr.h>

/* Nothing tells of a socket's end, so the oldest entry makes room. */
static struct known {
    ino_t inode;
    bool is_connected_by_name;
    nanos timeout;
} known[256];
static unsigned known_count;
static bool has_timeouts, has_client;
static int server_port;

static struct timespec began;

void sockets_set_up(int port) {
    server_port = port;
    clock_gettime(CLOCK_REALTIME_COARSE, &began);
}

bool is_inherited(const struct thread *thread, int fd, int ours) {
    struct stat theirs, own;
    return stat_fd(&(struct call){.thread = (struct thread *)thread}, fd, &theirs) && fstat(ours, &own) == 0 &&
           theirs.st_dev == own.st_dev && theirs.st_ino == own.st_ino;
}

/* Standard input, or a named pipe that was there before the run. */
static bool is_outer_pipe(const struct call *call, int fd, const char *target) {
    struct stat about;
    struct statx more;
    if (!stat_fd(call, fd, &about) || !S_ISFIFO(about.st_mode)) return false;
    return is_inherited(call->thread, fd, STDIN_FILENO) ||
           (*target == '/' && statx(AT_FDCWD, target, 0, STATX_BTIME, &more) == 0 && more.stx_mask & STATX_BTIME &&
            more.stx_btime.tv_sec * SECOND + more.stx_btime.tv_nsec < to_nanos(&began));
}

bool has_own_client(void) { return has_client; }

static struct known *find(ino_t inode) {
    for (size_t i = 0; i < COUNT(known); i++) {
        if (known[i].inode == inode) return &known[i];
    }
    return NULL;
}

static bool is_local(const struct call *call, int fd) {
    char path[48], protocol[32] = "";
    snprintf(path, sizeof path, "/proc/%d/fd/%d", call->thread->id, fd);
    return getxattr(path, "system.sockprotoname", protocol, sizeof protocol - 1) > 0 &&
           strncmp(protocol, "UNIX", 4) == 0;
}

/* NULL unless it is a local socket. */
static struct known *entry_for(const struct call *call, int fd) {
    struct stat about;
    if (!is_local(call, fd) || !stat_fd(call, fd, &about)) return NULL;
    struct known *entry = find(about.st_ino);
    if (!entry) *(entry = &known[known_count++ % COUNT(known)]) = (struct known){.inode = about.st_ino};
    return entry;
}

bool leads_outside(const struct call *call, int fd) {
    char target[PATH_MAX];
    if (!read_link(target, "/proc/%d/fd/%d", call->thread->id, fd)) return false;
    if (is_under(target, "/dev/pts") || strncmp(target, "/dev/tty", 8) == 0 || strcmp(target, "/dev/console") == 0)
        return true;
    if (strncmp(target, "socket:[", 8) != 0) return is_outer_pipe(call, fd, target);
    if (is_inherited(call->thread, fd, STDIN_FILENO)) return true;
    const struct known *entry = find(field_of(target, "[", 10));
    return entry ? entry->is_connected_by_name : !is_local(call, fd);
}

nanos receive_timeout(const struct call *call, int fd) {
    struct stat about;
    const struct known *entry =
        has_timeouts && stat_fd(call, fd, &about) && S_ISSOCK(about.st_mode) ? find(about.st_ino) : NULL;
    return entry && !entry->is_connected_by_name ? entry->timeout : 0;
}

/* The port has the same place in the addresses of both versions of IP. */
long on_connect(struct call *call) {
    struct sockaddr_in peer;
    struct known *entry = entry_for(call, INT_ARG(0));
    if (entry) entry->is_connected_by_name = true;
    if (!entry && copy_in(call, &peer, ARG(1), sizeof peer) == 0) has_client |= ntohs(peer.sin_port) == server_port;
    if (has_client) bench_share();
    return PASS;
}

long on_setsockopt(struct call *call) {
    struct timeval given;
    bool is_timeout = INT_ARG(1) == SOL_SOCKET && (INT_ARG(2) == SO_RCVTIMEO || INT_ARG(2) == SO_SNDTIMEO);
    struct known *entry = is_timeout ? entry_for(call, INT_ARG(0)) : NULL;
    if (!entry || copy_in(call, &given, ARG(3), sizeof given) || given.tv_usec < 0 ||
        given.tv_usec >= SECOND / MICROSECOND)
        return PASS;
    nanos timeout = to_nanos(&(struct timespec){later(given.tv_sec, 0), given.tv_usec * MICROSECOND});
    if (INT_ARG(2) == SO_RCVTIMEO && way->holds_waits) {
        entry->timeout = timeout;
        has_timeouts = true;
    } else if (timeout > 0 && !entry->is_connected_by_name) {
        note("'%s' has set %s on a local socket, which takes real time", name_of(call->thread),
             INT_ARG(2) == SO_RCVTIMEO ? "SO_RCVTIMEO" : "SO_SNDTIMEO");
    }
    return PASS;
}

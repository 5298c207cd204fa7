/* Joins the session that `blemu exec` has prepared: its shared state, the lock on that, and the way to the server. */
#include "preload.h"

#include <sys/file.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/uio.h>

/* How long a `blemu` command that the program has started may keep bench time still. */
#define COMMAND_HOLD (10 * SECOND)

struct state *state;
char session[MAX_PATH / 2];
PER_THREAD bool inside;

static PER_THREAD struct {
    sigset_t mask;
    int cancel_state, error;
} outer;

static struct {
    blemu client;
    pid_t process;
    ino_t inode;
} connection;

void *next_symbol(const char *name) {
    void *symbol = NULL;
#ifdef __x86_64__
    /* Before glibc 2.36, dlsym() gives these in their obsolete version. */
    if (strncmp(name, "pthread_cond_", 13) == 0 && !strstr(name, "clock")) symbol = dlvsym(RTLD_NEXT, name, "GLIBC_2.3.2");
    if (strcmp(name, "realpath") == 0) symbol = dlvsym(RTLD_NEXT, name, "GLIBC_2.3");
    if (strcmp(name, "glob") == 0) symbol = dlvsym(RTLD_NEXT, name, "GLIBC_2.27");
#endif
    return symbol ? symbol : dlsym(RTLD_NEXT, name);
}

/* Like a system call, what follows is not cut short by a signal handler or a cancellation. */
void enter(void) {
    sigset_t all, mask;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &mask);
    outer.mask = mask;
    outer.error = errno;
    pthread_setcancelstate(PTHREAD_CANCEL_DISABLE, &outer.cancel_state);
    inside = true;
    if (pthread_mutex_lock(&state->lock) == EOWNERDEAD) pthread_mutex_consistent(&state->lock);
    state->activity |= 1;
}

void leave(void) {
    state->activity++;
    pthread_mutex_unlock(&state->lock);
    inside = false;
    pthread_setcancelstate(outer.cancel_state, NULL);
    errno = outer.error;
    pthread_sigmask(SIG_SETMASK, &outer.mask, NULL);
}

void device_begin(void) {
    give_way();
    clock_rest();
    enter();
    pwm_collect();
    if (state->promised > state->now || state->cue != NEVER) clock_sync();
}

long device_end(long result) {
    /* A transfer takes bench time. That need be asked for only if something may have fallen due. */
    if (waits_exist() || lines_are_watched() || timers_next_due() != NEVER) clock_sync();
    leave();
    return to_libc(result);
}

long to_libc(long result) {
    if (result >= 0) return result;
    errno = (int)-result;
    return -1;
}

/* The program expects the lowest free numbers for its own files, and shells claim some by number. */
static void move_out_of_the_way(int *fd) {
    struct rlimit limit = {0, 0};
    getrlimit(RLIMIT_NOFILE, &limit);
    int moved = fcntl(*fd, F_DUPFD_CLOEXEC, limit.rlim_cur >= 1024 ? 900 : (int)limit.rlim_cur * 3 / 4);
    if (moved < 0) return;
    close(*fd);
    *fd = moved;
}

/* Each process has a connection of its own. The program may have closed it, or put another file in its place. */
blemu *server(void) {
    blemu *client = &connection.client;
    struct stat status;
    bool intact = connection.process && fstat(client->socket, &status) == 0 && S_ISSOCK(status.st_mode) &&
                  status.st_ino == connection.inode;
    if (intact && connection.process == getpid() && !state->lost) return client;
    if (!intact) client->socket = -1;
    blemu_close(client);
    connection.process = 0;
    if (state->lost || blemu_connect(client, state->server) != BLEMU_OK) return client;
    move_out_of_the_way(&client->socket);
    if ((*state->token && blemu_hello(client, state->token) != BLEMU_OK) ||
        blemu_use_bench(client, state->bench) != BLEMU_OK || fstat(client->socket, &status) != 0) {
        blemu_close(client);
        return client;
    }
    connection.process = getpid();
    connection.inode = status.st_ino;
    return client;
}

int answered(blemu_status status) {
    /* A bench that has been deleted refuses everything. */
    if (status == BLEMU_REFUSED && blemu_now(server(), NULL) == BLEMU_OK) return -EINVAL;
    if (status >= BLEMU_OK) return 0;
    if (!state->lost) {
        clock_lose_bench();
        /* Whoever waits for an edge must wake up to hear of it. */
        EACH_HANDLE(handle) {
            if (handle->kind >= GPIO_CHIP && handle->kind <= GPIO_LINES_V2) handle_post(handle, "", 1, SIZE_MAX, false);
        }
    }
    return -ENODEV;
}

/* Having the kernel do the copying turns a bad pointer into EFAULT. Some sandboxes forbid it. */
static int copy(void *to, const void *from, size_t size) {
    struct iovec local = {to, size}, remote = {(void *)from, size};
    if (size == 0) return 0;
    ssize_t copied = process_vm_readv(gettid(), &local, 1, &remote, 1, 0);
    if (copied == (ssize_t)size) return 0;
    if (copied >= 0 || errno == EFAULT || !to || !from) return -EFAULT;
    memcpy(to, from, size);
    return 0;
}

int copy_in(void *ours, const void *theirs, size_t size) { return copy(ours, theirs, size); }

int copy_out(void *theirs, const void *ours, size_t size) { return copy(theirs, ours, size); }

ssize_t read_file(const char *path, char *text, size_t capacity) {
    int fd = REAL(open)(path, O_RDONLY | O_CLOEXEC);
    ssize_t length = fd < 0 ? -1 : REAL(read)(fd, text, capacity - 1);
    if (fd >= 0) close(fd);
    text[length < 0 ? 0 : length] = '\0';
    return length;
}

#define SET_TEXT(field, text) snprintf(field, sizeof(field), "%s", text)

static int nack_errno(const char *name) {
    return strcmp(name, "ENXIO") == 0 ? ENXIO : strcmp(name, "EREMOTEIO") == 0 ? EREMOTEIO : EIO;
}

/* One line of the file that DeviceTree.java writes: a key and its values, with tabs between. */
static void configure(struct state *fresh, char *rest, unsigned *owned) {
    const char *key = strsep(&rest, "\t"), *value[4];
    for (unsigned i = 0; i < COUNT(value); i++) value[i] = rest ? strsep(&rest, "\t") : "";
    unsigned number = (unsigned)atoi(value[0]);
    if (strcmp(key, "server") == 0) {
        SET_TEXT(fresh->server, value[0]);
        SET_TEXT(fresh->bench, value[1]);
        SET_TEXT(fresh->token, value[2]);
    } else if (strcmp(key, "clock") == 0) {
        fresh->manual = strcmp(value[0], "manual") == 0;
        fresh->cue = atoll(value[1]);
    } else if (strcmp(key, "i2c") == 0) {
        snprintf(fresh->i2c.path, sizeof fresh->i2c.path, "/dev/i2c-%u", number);
        fresh->i2c.number = (int)number;
        fresh->i2c.address_nack = nack_errno(value[1]);
        fresh->i2c.data_nack = nack_errno(value[2]);
        fresh->i2c.smbus_only = strcmp(value[3], "smbus") == 0;
        fresh->i2c.timeout = SECOND;
    } else if (strcmp(key, "gpio") == 0) {
        fresh->gpio_major = number;
    } else if (strcmp(key, "line") == 0 && number < MAX_LINES) {
        SET_TEXT(fresh->lines[number].name, value[1]);
        SET_TEXT(fresh->lines[number].signal, value[2]);
        fresh->lines[number].drives_chip = strcmp(value[3], "input") == 0;
        if (number >= fresh->line_count) fresh->line_count = number + 1;
    } else if (strcmp(key, "pwm") == 0 && number < MAX_CHANNELS) {
        SET_TEXT(fresh->channels[number].signal, value[1]);
        if (number >= fresh->channel_count) fresh->channel_count = number + 1;
    } else if (strcmp(key, "path") == 0 && *owned < COUNT(fresh->owned)) {
        SET_TEXT(fresh->owned[*owned].path, value[0]);
        fresh->owned[(*owned)++].whole = strcmp(value[1], "whole") == 0;
    }
}

static void set_up(struct state *fresh) {
    static char text[64 * 1024];
    char path[MAX_PATH];
    unsigned owned = 0;
    snprintf(path, sizeof path, "%s/config", session);
    if (read_file(path, text, sizeof text) <= 0) return;
    for (char *rest = text; rest;) configure(fresh, strsep(&rest, "\n"), &owned);
    for (unsigned i = 0; i < MAX_LINES; i++) fresh->lines[i].flags = GPIO_V2_LINE_FLAG_INPUT;

    struct stat device;
    snprintf(path, sizeof path, "%s/tree%s", session, fresh->i2c.path);
    if (stat(path, &device) != 0) return;
    fresh->tree_device = device.st_dev;
    fresh->i2c.inode = device.st_ino;

    pthread_mutexattr_t attributes;
    pthread_mutexattr_init(&attributes);
    pthread_mutexattr_setpshared(&attributes, PTHREAD_PROCESS_SHARED);
    pthread_mutexattr_setrobust(&attributes, PTHREAD_MUTEX_ROBUST);
    pthread_mutex_init(&fresh->lock, &attributes);
    fresh->ready = true;
}

static struct state *map_state(void) {
    char path[MAX_PATH];
    snprintf(path, sizeof path, "%s/state", session);
    int fd = open(path, O_RDWR | O_CLOEXEC);
    if (fd < 0) return NULL;
    while (flock(fd, LOCK_EX) != 0 && errno == EINTR) {
    }
    struct state *mapped = ftruncate(fd, sizeof *mapped) != 0
                               ? MAP_FAILED
                               : mmap(NULL, sizeof *mapped, PROT_READ | PROT_WRITE, MAP_SHARED, fd, 0);
    if (mapped != MAP_FAILED && !mapped->ready) set_up(mapped);
    flock(fd, LOCK_UN);
    close(fd);
    return mapped != MAP_FAILED && mapped->ready ? mapped : NULL;
}

static bool is_named(const char *path, const char *name) { return strcmp(basename(path), name) == 0; }

/* The launcher, or its JVM. Their sleeps and timers are no part of the program, and must not move the bench. */
static bool is_blemu_itself(int count, char **arguments) {
    if (count > 1 && is_named(arguments[0], "sh")) return is_named(arguments[1], "blemu");
    for (int i = 1; i < count && is_named(arguments[0], "java"); i++) {
        if (is_named(arguments[i], "blemu.jar") || strcmp(arguments[i], "dev.blemu.cli.Main") == 0) return true;
    }
    return false;
}

static void after_fork(void) {
    if (state) process_join(getpid(), 0);
}

__attribute__((constructor)) static void join_session(int count, char **arguments) {
    const char *folder = getenv("BLEMU_SESSION");
    int error = errno;
    if (!folder || strlen(folder) >= sizeof session) return;
    strcpy(session, folder);
    state = map_state();
    if (!state) {
        /* Going on would send the program to the machine's real devices. */
        dprintf(STDERR_FILENO, "blemu: %s cannot reach its bench, because 'blemu exec' has ended\n",
                program_invocation_short_name);
        _exit(3);
    }
    if (is_blemu_itself(count, arguments)) {
        process_join(getpid(), COMMAND_HOLD);
        unsetenv("BLEMU_SESSION");
        state = NULL;
    }
    after_fork();
    pthread_atfork(NULL, NULL, after_fork);
    errno = error;
}

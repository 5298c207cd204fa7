/*
 * The library that `blemu exec` preloads. The libc_*.c files stand in for libc's functions and decide whether a call is
 * ours; the others play the kernel's part. Those return a negative errno on failure, as the kernel's code does.
 *
 * What a kernel would hold for all processes is in one shared mapping, `struct state`, under one lock.
 */
#ifndef PRELOAD_H
#define PRELOAD_H

#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <linux/gpio.h>
#include <pthread.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

#include "../client/blemu.h"

#define EXPORT __attribute__((visibility("default")))
#define PER_THREAD __thread __attribute__((tls_model("initial-exec")))
/* A second name for a function. With 64-bit words, open64() and its like are the plain functions. */
#define ALIAS(name, target) EXPORT extern __typeof__(target) alias_##name __asm__(#name) __attribute__((alias(#target)))
/* The function that ours stands in front of. */
#define REAL(name)                                          \
    ({                                                      \
        static void *_Atomic found;                         \
        if (!found) found = next_symbol(#name);             \
        (__typeof__(&name))found;                           \
    })
#define COUNT(array) (sizeof(array) / sizeof(array)[0])

typedef int64_t nanos;
#define NEVER INT64_MAX
#define MICROSECOND ((nanos)1000)
#define MILLISECOND (1000 * MICROSECOND)
#define SECOND (1000 * MILLISECOND)

static inline nanos earlier(nanos a, nanos b) { return a < b ? a : b; }
static inline nanos later(nanos a, nanos b) { return a > b ? a : b; }
static inline nanos plus(nanos time, nanos span) { return span >= NEVER - later(time, 0) ? NEVER : time + span; }
static inline struct timespec to_timespec(nanos time) { return (struct timespec){time / SECOND, time % SECOND}; }
static inline bool is_valid(const struct timespec *t) { return t && t->tv_sec >= 0 && t->tv_nsec >= 0 && t->tv_nsec < SECOND; }
static inline nanos to_nanos(const struct timespec *t) {
    return t->tv_sec >= NEVER / SECOND ? NEVER : t->tv_sec * SECOND + t->tv_nsec;
}

enum { MAX_PATH = 512, MAX_SIGNAL = 96, MAX_LINES = 256, MAX_CHANNELS = 64, MAX_HANDLES = 256, MAX_WAITERS = 1024 };
enum { MAX_PROCESSES = 1024, I2C_MAJOR = 89 };

enum kind { NOT_OURS, I2C_DEVICE, GPIO_CHIP, GPIO_HANDLE_V1, GPIO_EVENT_V1, GPIO_LINES_V2, PWM_ATTRIBUTE, TIMER };

/* An open file of ours, other than the I2C device. See handles.c. */
struct handle {
    _Atomic ino_t inode;
    enum kind kind;
    union {
        struct {
            int abi;
            bool watched[MAX_LINES];
        } chip;
        struct {
            uint32_t count, capacity, sequence;
            uint32_t offsets[GPIO_V2_LINES_MAX];
        } lines;
        struct {
            int channel, name;
            off_t collected, read;
        } attribute;
        struct {
            clockid_t clock;
            nanos due, interval;
            uint64_t expirations;
        } timer;
    };
};

struct line {
    char name[GPIO_MAX_NAME_SIZE], consumer[GPIO_MAX_NAME_SIZE], signal[MAX_SIGNAL];
    bool drives_chip; /* The chip's pin is an input. */
    int owner;        /* The handle's index plus 1, or 0. */
    uint64_t flags;   /* As version 2 of the interface has them. */
    uint32_t debounce_us, sequence;
    bool driven, raw, level; /* What is put out; what was last seen; and that, debounced. */
    nanos steady_at;
};

struct channel {
    char signal[MAX_SIGNAL];
    bool exported, enabled, inversed;
    uint64_t period, duty;
};

struct waiter {
    _Atomic pid_t thread;
    _Atomic nanos deadline, heartbeat;
    _Atomic uint64_t ticket;
};

struct state {
    bool ready;
    pthread_mutex_t lock;
    _Atomic uint64_t activity; /* Odd while the lock is held. */

    char server[300], bench[72], token[1024];
    _Atomic bool lost;
    dev_t tree_device;
    struct {
        char path[64];
        bool whole;
    } owned[16];

    struct {
        char path[32];
        int number, address_nack, data_nack;
        bool smbus_only;
        ino_t inode;
        unsigned long retries;
        nanos timeout;
    } i2c;
    unsigned gpio_major, line_count, channel_count;
    struct line lines[MAX_LINES];
    struct channel channels[MAX_CHANNELS];
    _Atomic unsigned handle_limit; /* No handle from here on has ever been used. */
    struct handle handles[MAX_HANDLES];

    /* Times are on the program's monotonic clock, except for the script's cue, which is in bench time. */
    bool manual;
    _Atomic nanos now, promised, wall_offset, busy_since, busy_seen;
    nanos origin, epoch, cue;
    uint64_t tickets, posts;
    _Atomic unsigned waiter_limit, process_limit;
    _Atomic uint64_t joins;
    struct waiter waiters[MAX_WAITERS];
    _Atomic pid_t processes[MAX_PROCESSES];
    _Atomic nanos holds_until[MAX_PROCESSES];
};

/* session.c: the mapping, its lock and the connection. Between enter() and leave(), libc's functions are its own. */
extern struct state *state;
extern char session[MAX_PATH / 2];
extern PER_THREAD bool inside;
static inline bool active(void) { return state && !inside; }
void *next_symbol(const char *name);
void enter(void);
void leave(void);
blemu *server(void);
/* Gives 0, or -EINVAL for a refusal, or -ENODEV once the server has gone. */
int answered(blemu_status status);
/* Brackets a call on a device. device_end() turns a negative errno into libc's -1. */
void device_begin(void);
long device_end(long result);
long to_libc(long result);
int copy_in(void *ours, const void *theirs, size_t size);
int copy_out(void *theirs, const void *ours, size_t size);
ssize_t read_file(const char *path, char *text, size_t capacity);

/* handles.c */
enum kind kind_of(int fd, struct handle **handle);
enum kind kind_of_inode(dev_t device, ino_t inode, struct handle **handle);
int handle_open(enum kind kind, int flags, struct handle **handle);
int handle_reopen(const struct handle *handle);
void handle_post(const struct handle *handle, const void *event, size_t size, size_t capacity, bool drop_oldest);
void handles_reap(void);
bool handles_exist(enum kind first, enum kind last);
#define EACH_HANDLE(each) \
    for (struct handle *each = state->handles; each < state->handles + state->handle_limit; each++) \
        if (each->inode)

/* paths.c */
struct place {
    bool ours;
    enum kind device;
    const char *name; /* As the program knows it. */
    char real[MAX_PATH];
};
const char *locate(int directory, const char *path, struct place *place);
const char *without_tree(const char *path);
dev_t device_number(enum kind device);
int place_open(const struct place *place, int flags);

/* i2c.c */
long i2c_ioctl(int fd, unsigned request, void *argument);
long i2c_move(int fd, void *bytes, size_t count, bool is_read);

/* gpio_lines.c, and the ioctls of gpio_chip.c, gpio_v1.c and gpio_v2.c */
struct line_config {
    uint64_t flags;
    uint32_t debounce_us;
    bool value;
};
int lines_check_flags(uint64_t flags);
int lines_request(enum kind kind, const uint32_t *offsets, const struct line_config *configs, uint32_t count,
                  const char *consumer, uint32_t capacity, int *fd_out);
int lines_configure(const struct handle *handle, const struct line_config *configs);
int lines_get(const struct handle *handle, uint64_t mask, uint64_t *bits);
int lines_set(const struct handle *handle, uint64_t mask, uint64_t bits);
void lines_release(const struct handle *handle);
bool lines_are_watched(void);
nanos lines_next_due(void);
void lines_sample(void);
long gpio_chip_ioctl(struct handle *chip, unsigned request, void *argument);
void gpio_chip_notify(uint32_t offset, uint32_t change);
long gpio_v1_ioctl(struct handle *handle, unsigned request, void *argument);
uint32_t gpio_v1_info_flags(uint64_t flags);
long gpio_v2_ioctl(struct handle *handle, unsigned request, void *argument);

/* pwm.c */
bool pwm_is_attribute(const char *name);
int pwm_open(const struct place *place, int flags);
long pwm_store(const struct handle *attribute, const void *bytes, size_t count);
long pwm_show(struct handle *attribute, void *bytes, size_t count, off_t offset);
int pwm_collect(void);

/* clock.c: the program's clocks. clock_read() takes the lock itself. */
static inline bool is_virtual(void) { return state->manual && !state->lost; }
nanos wall_time(void);
nanos clock_peek(void);
nanos clock_read(void);
void clock_rest(void);
nanos clock_offset(clockid_t clock);
void clock_sync(void);
void clock_step(nanos target);
void clock_pass(nanos span);
void clock_lose_bench(void);

/* timers.c */
nanos timers_next_due(void);
void timers_fire(void);
long timer_take(struct handle *timer, int fd, void *bytes);

/* waits.c */
struct wait {
    nanos deadline;
    bool on_outside; /* It waits for something beyond the program, which takes real time. */
    bool on_device;  /* It waits for an edge or a timer, which take bench time. */
    /* Blocks for up to `slice` of real time, with `mask` as the signal mask. Gives 0 if it is to be tried again. */
    int (*attempt)(struct wait *wait, const struct timespec *slice, const sigset_t *mask);
    const sigset_t *mask;
};
bool waits_are_ours(bool has_timeout);
bool waits_exist(void);
nanos deadline_after(nanos span);
int wait_for(struct wait *wait);
int sleep_until(nanos deadline);
void give_way(void);
bool is_waiter(pid_t thread);

/* idle.c */
enum others { IDLE, RUNNING, HOLDING };
void process_join(pid_t process, nanos hold);
bool process_is_ours(pid_t process);
bool thread_is_gone(pid_t thread);
enum others look_at_others(void);

#endif

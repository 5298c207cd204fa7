/*
 * The supervisor of `blemu exec`: it starts the program, and answers its system calls about devices and time.
 *
 *   blemu-supervisor FOLDER SESSION FILE NAME [ARGUMENT...]
 *
 * SESSION holds the socket to blemu, and lies in FOLDER, which is removed here if blemu has gone. The layers, of which
 * each uses only those after it, are calls/ (the two ways in), devices/, files/ (descriptors and paths), time/ and
 * base/.
 */
#include "base/control.h"
#include "calls/by_preload.h"
#include "calls/by_seccomp.h"
#include "calls/escapes.h"
#include "calls/lifecycle.h"
#include "devices/gpio_chip.h"
#include "devices/gpio_lines.h"
#include "devices/gpio_sysfs.h"
#include "devices/i2c.h"
#include "devices/pwm.h"
#include "devices/timerfd.h"
#include "files/files.h"
#include "files/tree.h"
#include "program.h"
#include "time/activity.h"
#include "time/bench.h"
#include "time/scheduler.h"
#include "time/sockets.h"
#include "time/timers.h"
#include "time/traps.h"
#include "time/waits.h"

#include <ftw.h>

enum { FOLDER = 1, SESSION, FILE_TO_RUN, ARGUMENTS };
enum { CALLS, SIGNALS, CONTROL, FILES, SOURCES };
/* Threads that have ended are forgotten at the latest after this many calls, before their ids come round again. */
enum { CALLS_PER_REFRESH = 2000 };

static struct {
    const char *folder, *session;
    bool has_end, tries_seccomp, may_preload, gpio_reverts, pwm_delays, addresses_are_busy;
} run;

static int remove_entry(const char *path, const struct stat *about, int kind, struct FTW *place) {
    (void)about, (void)kind, (void)place;
    remove(path);
    return 0;
}

__attribute__((noreturn)) static void finish(bool has_blemu) {
    if (has_blemu && program_status() >= 0) files_collect();
    if (has_blemu) bench_flush();
    bool by_signal = program_ended_by_signal();
    int killed = program_kill_all(), error = program_start_error();
    if (has_blemu && !error && !files_were_used() && !has_own_client() && !has_run_blemu()) control_send("unused");
    if (!has_blemu ||
        !(error ? control_send("failed\t%s", strerror(error))
                : control_send("ended\t%d\t%d\t%s", program_status(), killed, by_signal ? "signal" : ""))) {
        nftw(run.folder, remove_entry, 8, FTW_DEPTH | FTW_PHYS);
    }
    _exit(0);
}

static void take_order(const struct message *order) {
    if (!order || strcmp(order->fields[0], "end") == 0) finish(order != NULL);
    if (strcmp(order->fields[0], "signal") == 0) program_signal(atoi(order->fields[1]), *order->fields[2]);
}

static int nack_errno(const char *name) {
    return strcmp(name, "ENXIO") == 0 ? ENXIO : strcmp(name, "EREMOTEIO") == 0 ? EREMOTEIO : EIO;
}

/* One of the lines that RunSettings.java writes. */
static void configure(const char *key, const char *const *value) {
    if (strcmp(key, "server") == 0) {
        bench_connect(value[0], value[1], value[2], strcmp(value[3], "manual") == 0, atoll(value[4]));
        sockets_set_up(atoi(strrchr(value[0], ':') + 1));
    } else if (strcmp(key, "private") == 0) {
        bench_make_private(run.session);
    } else if (strcmp(key, "trap") == 0) {
        traps_add(atoll(value[0]));
    } else if (strcmp(key, "until") == 0) {
        run.has_end = true;
    } else if (strcmp(key, "intercept") == 0) {
        run.tries_seccomp = strcmp(value[0], "preload") != 0;
        run.may_preload = strcmp(value[0], "syscall") != 0;
    } else if (strcmp(key, "quirk") == 0) {
        run.addresses_are_busy |= strcmp(value[0], "address-busy") == 0;
        run.gpio_reverts |= strcmp(value[0], "gpio-reverts") == 0;
        run.pwm_delays |= strcmp(value[0], "pwm-export-delay") == 0;
    } else if (strcmp(key, "i2c") == 0) {
        i2c_set_up(atoi(value[0]), nack_errno(value[1]), nack_errno(value[2]), strcmp(value[3], "smbus") == 0);
    } else if (strcmp(key, "chip") == 0) {
        i2c_add_chip((unsigned)atoi(value[0]), value[1], run.addresses_are_busy);
    } else if (strcmp(key, "line") == 0) {
        lines_add(value[0], value[1], strcmp(value[2], "output") != 0, strcmp(value[2], "open-drain") == 0);
    } else if (strcmp(key, "pwm") == 0) {
        pwm_add(value[0]);
    }
}

static void forget_waits(struct thread *thread) {
    waits_abandon(thread, 0);
    if (thread->process->is_blemu) bench_may_have_moved();
}

/* The tree is open to whoever knows the session's secret name, so that the program may change its user. */
static void set_up(const char *session) {
    mode_t mask = umask(0);
    tree_set_up(session);
    for (struct message line; control_read(&line) || (finish(false), false);
         configure(line.fields[0], line.fields + 1)) {
        if (strcmp(line.fields[0], "start") == 0) break;
    }
    if (line_count > 0) gpio_chip_set_up(run.gpio_reverts);
    if (line_count > 0) gpio_sysfs_set_up();
    pwm_set_up(run.pwm_delays);
    timers_set_up();
    timerfd_set_up();
    tasks_on_gone(forget_waits);
    scheduler_set_up(run.has_end, check_for_escape);
    umask(mask);
}

/* Gives the descriptor on which the calls come. */
static int start(char **arguments) {
    const char *refused = NULL;
    int calls = run.tries_seccomp
                    ? program_start(arguments[FILE_TO_RUN], arguments + ARGUMENTS, arguments[SESSION], true, &refused)
                    : -1;
    way = calls >= 0 ? &BY_SECCOMP : &BY_PRELOAD;
    if (calls < 0 && run.may_preload) {
        if (refused) {
            note("this machine refuses the supervisor (%s: %s), so the program gets the preload library, which reaches "
                 "less;"
                 " --intercept preload chooses that without this warning",
                 refused, strerror(errno));
        }
        refused = "bind";
        calls = preload_listen(arguments[SESSION]);
        if (calls >= 0 &&
            program_start(arguments[FILE_TO_RUN], arguments + ARGUMENTS, arguments[SESSION], false, &refused) < 0)
            calls = -1;
    }
    if (calls < 0) {
        control_send("%s\t%s: %s", run.may_preload ? "failed" : "refused", refused, strerror(errno));
        _exit(0);
    }
    umask(0);
    return calls;
}

/* Besides its own, it watches the descriptors that held calls wait for. */
static struct pollfd *await(const struct pollfd own[SOURCES], nanos pause) {
    static struct pollfd *all;
    static size_t capacity;
    size_t count = SOURCES;
    EACH_WAIT(wait) count += wait->fd_count;
    if (count > capacity && !(all = realloc(all, (capacity = 2 * count) * sizeof *all))) abort();
    struct pollfd *next = mempcpy(all, own, SOURCES * sizeof *own);
    EACH_WAIT(wait) {
        for (size_t i = 0; i < wait->fd_count; i++) *next++ = wait->is_noisy ? (struct pollfd){-1, 0, 0} : wait->fds[i];
    }
    struct timespec span = to_timespec(pause);
    if (ppoll(all, count, pause == NEVER ? NULL : &span, NULL) <= 0) memset(all, 0, count * sizeof *all);
    next = all + SOURCES;
    EACH_WAIT(wait) {
        bool is_ready = false;
        for (size_t i = 0; i < wait->fd_count; i++) is_ready |= (next++)->revents != 0;
        if (is_ready) wait_heard(wait);
    }
    return all;
}

int main(int count, char **arguments) {
    if (count <= ARGUMENTS) return 2;
    run.folder = arguments[FOLDER];
    run.session = arguments[SESSION];
    int signals = program_prepare();
    if (!control_connect(arguments[SESSION], take_order)) finish(false);
    set_up(arguments[SESSION]);
    struct pollfd own[SOURCES] = {
        {start(arguments), POLLIN, 0}, {signals, POLLIN, 0}, {control_fd(), POLLIN, 0}, {files_fd(), POLLIN, 0}};
    for (unsigned calls = 0;;) {
        const struct pollfd *ready = await(own, scheduler_run());
        if (ready[FILES].revents) files_collect();
        if (ready[CALLS].revents & POLLIN) (way == &BY_SECCOMP ? seccomp_serve : preload_serve)();
        if (ready[CALLS].revents & POLLIN && ++calls % CALLS_PER_REFRESH == 0) tasks_refresh();
        if (ready[CONTROL].revents) control_serve();
        if (ready[SIGNALS].revents) activity_expect_change();
        if (ready[SIGNALS].revents && !program_serve(run.has_end)) finish(true);
    }
}

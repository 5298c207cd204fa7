#include "devices/timerfd.h"

#include "files/files.h"
#include "time/bench.h"
#include "time/schedule.h"

#include <sys/timerfd.h>

struct timerfd {
    struct file file;
    struct schedule schedule;
    /* Expirations since one was posted. They wake nobody anew, and are added when that is read. */
    uint64_t missed;
};

static void add_missed(struct file *file) {
    uint64_t count, *missed = &((struct timerfd *)file)->missed;
    if (*missed && file_take(file, &count, sizeof count)) file_post(file, &(uint64_t){count + *missed}, 1, false);
    *missed = 0;
}

static const struct file_type TIMERFD = {.carrier = EVENTS, .before_read = add_missed};

static struct schedule *schedule_of(struct file *file) { return &((struct timerfd *)file)->schedule; }

/* One that has not been read can wake nobody anew. */
static nanos next_due(void) {
    nanos due = NEVER;
    EACH_FILE(file, &TIMERFD) {
        if (schedule_of(file)->due < due && !file_queued(file)) due = schedule_of(file)->due;
    }
    return due;
}

static bool fire(void) {
    bool fired = false;
    EACH_FILE(file, &TIMERFD) {
        uint64_t count = schedule_expire(schedule_of(file));
        if (count == 0) continue;
        if (file_queued(file)) {
            ((struct timerfd *)file)->missed += count;
        } else {
            file_post(file, &count, 1, false);
            fired = true;
        }
    }
    return fired;
}

static bool is_armed(void) {
    EACH_FILE(file, &TIMERFD) {
        if (schedule_of(file)->due != NEVER) return true;
    }
    return false;
}

void timerfd_set_up(void) {
    static struct source source = {.next_due = next_due, .fire = fire, .is_armed = is_armed};
    bench_add_source(&source);
}

/* The kernel is asked whether it takes this clock and these flags. */
long on_timerfd_create(struct call *call) {
    int trial = timerfd_create(INT_ARG(0), INT_ARG(1));
    if (trial < 0) return PASS;
    close(trial);
    struct file *file = file_new(&TIMERFD, sizeof(struct timerfd), INT_ARG(1) & TFD_NONBLOCK, NULL);
    if (!file) return -errno;
    file->event_size = sizeof(uint64_t);
    *schedule_of(file) = (struct schedule){INT_ARG(0), NEVER, 0};
    return file_give(file, call, ARG(1) & TFD_CLOEXEC, 0, "");
}

long on_timerfd_settime(struct call *call) {
    uint64_t unread;
    struct file *file = file_of(call, INT_ARG(0));
    if (!file || file->type != &TIMERFD || INT_ARG(1) & ~(TFD_TIMER_ABSTIME | TFD_TIMER_CANCEL_ON_SET)) return PASS;
    int result = schedule_exchange(schedule_of(file), call, ARG(2), ARG(3), ARG(1) & TFD_TIMER_ABSTIME);
    if (result == 0 && file_queued(file)) file_take(file, &unread, sizeof unread);
    if (result == 0) ((struct timerfd *)file)->missed = 0;
    fire();
    return result;
}

long on_timerfd_gettime(struct call *call) {
    struct file *file = file_of(call, INT_ARG(0));
    return file && file->type == &TIMERFD ? schedule_report(schedule_of(file), call, ARG(1)) : PASS;
}

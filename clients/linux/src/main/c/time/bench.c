/*
 * CUE. blemu's script acts at a bench time, its cue. The bench is never moved past that, and the program stands still
 * until blemu has answered with the next one, so the script acts at the same time in every run. A script that is
 * watching the bench answers with EVERY_STEP. It is then called before each use of a device, and it moves the bench in
 * our place.
 */
#include "time/bench.h"

#include "base/control.h"
#include "time/pipeline.h"

#define EVERY_STEP (-1)
/* The monotonic clock at bench time 0. It is fixed, so that a program's arithmetic rounds the same way in each run. */
#define BOOT_TIME (10 * SECOND)
/* The most that one request lets pass, so that a server which has hung is noticed. */
#define LONGEST_STEP (10 * SECOND)

/* A longer wait may be more work than the server allows one request, so its answer must be seen at once. */
#define LONGEST_DEFERRED (100 * MILLISECOND)

#define EACH_SOURCE(each) for (struct source *each = sources; each; each = each->next)

static blemu client;
static const char *own_session, *public_address;
static struct source *sources;
static bool is_manual, is_private, is_lost, is_stale, has_fired;
static nanos origin = BOOT_TIME, now = BOOT_TIME, epoch, cue;

static nanos real_date(void) {
    struct timespec date;
    clock_gettime(CLOCK_REALTIME, &date);
    return to_nanos(&date);
}

blemu *bench(void) { return &client; }

bool bench_is_lost(void) { return is_lost; }

bool is_virtual(void) { return is_manual; }

void bench_add_source(struct source *source) {
    source->next = sources;
    sources = source;
}

int answered(blemu_status status) {
    /* A bench that has been deleted refuses everything. */
    if (status == BLEMU_REFUSED && blemu_now(&client, NULL) == BLEMU_OK) return -EINVAL;
    if (status >= BLEMU_OK) return 0;
    is_lost = true;
    cue = NEVER;
    return -ENODEV;
}

/* A reset or a restore turns the bench's clock back, and must not turn the program's. */
static void observe(blemu_status status, const uint64_t *bench_time) {
    is_stale = false;
    if (answered(status) < 0) return;
    origin = later(origin, now - (nanos)*bench_time);
    now = origin + (nanos)*bench_time;
}

static void ask_the_time(void) {
    uint64_t bench_time = 0;
    observe(blemu_now(&client, &bench_time), &bench_time);
}

void bench_make_private(const char *session) { own_session = session; }

void bench_connect(const char *address, const char *name, const char *token, bool manual, nanos first_cue) {
    is_manual = manual;
    cue = manual ? first_cue : NEVER;
    is_private = own_session && manual;
    public_address = copy_text(address);
    is_lost = !(own_session ? pipeline_connect(&client, own_session) : blemu_connect(&client, address) == BLEMU_OK) ||
              (*token && blemu_hello(&client, token) != BLEMU_OK) || blemu_use_bench(&client, name) != BLEMU_OK;
    if (client.socket >= 0) fcntl(client.socket, F_SETFD, FD_CLOEXEC);
    if (is_lost) blemu_close(&client);
    ask_the_time();
    epoch = real_date() / SECOND * SECOND - now;
}

void bench_flush(void) {
    if (pipeline_has_waits() && !is_lost) ask_the_time();
}

/* The server's port takes a while to answer its first client, which must not be mistaken for a wait of the program. */
void bench_share(void) {
    blemu first;
    if (!is_private) return;
    if (blemu_connect(&first, public_address) == BLEMU_OK) blemu_now(&first, NULL);
    blemu_close(&first);
    bench_flush();
    is_private = false;
}

nanos bench_time_at(nanos time) { return time - origin; }

nanos bench_peek(void) { return is_manual ? now : wall_time(); }

nanos clock_offset(clockid_t clock) {
    switch (clock) {
    case CLOCK_MONOTONIC:
    case CLOCK_MONOTONIC_RAW:
    case CLOCK_MONOTONIC_COARSE:
    case CLOCK_BOOTTIME:
    case CLOCK_BOOTTIME_ALARM: return 0;
    case CLOCK_REALTIME:
    case CLOCK_REALTIME_COARSE:
    case CLOCK_REALTIME_ALARM:
    case CLOCK_TAI: return is_manual ? epoch : real_date() - wall_time();
    default: return -1;
    }
}

static void run_sources(void) {
    EACH_SOURCE(source) has_fired |= source->fire();
}

bool bench_fire(void) {
    run_sources();
    bool fired = has_fired;
    has_fired = false;
    return fired;
}

static void cue_script(nanos wanted) {
    bench_flush();
    cue = control_cue(wanted - origin);
    ask_the_time();
    run_sources();
}

nanos bench_cue(void) { return cue == EVERY_STEP ? NEVER : plus(origin, cue); }

static void do_what_is_due(void) {
    run_sources();
    while (bench_cue() <= now) cue_script(now);
}

void bench_may_have_moved(void) { is_stale = is_manual; }

nanos bench_now(void) {
    if (is_stale) {
        if (is_private && !is_lost) {
            observe(BLEMU_OK, &(uint64_t){pipeline_time()});
        } else {
            ask_the_time();
        }
        do_what_is_due();
    }
    return bench_peek();
}

nanos bench_next_due(void) {
    nanos due = NEVER;
    EACH_SOURCE(source) due = earlier(due, source->next_due());
    return due;
}

bool bench_has_timers(void) {
    EACH_SOURCE(source) {
        if (source->is_armed()) return true;
    }
    return false;
}

bool bench_watches_pins(void) {
    EACH_SOURCE(source) {
        if (source->watches_pins && source->watches_pins()) return true;
    }
    return false;
}

void bench_step(nanos target) {
    uint64_t bench_time = 0;
    target = earlier(earlier(target, bench_next_due()), earlier(bench_cue(), now + LONGEST_STEP));
    if (is_lost) {
        now = later(now, target);
    } else if (cue == EVERY_STEP) {
        cue_script(target);
    } else if (target > now && is_private && target - now <= LONGEST_DEFERRED && !bench_watches_pins() &&
               pipeline_defer(target - now)) {
        now = target;
    } else if (target > now) {
        observe((bench_watches_pins() ? blemu_advance_to_pin : blemu_advance)(&client, (uint64_t)(target - now),
                                                                              &bench_time),
                &bench_time);
    }
    do_what_is_due();
}

void bench_pass(nanos span) {
    for (nanos target = bench_now() + span; is_manual && now < target;) bench_step(target);
}

void bench_begin_use(void) {
    if (cue == EVERY_STEP) cue_script(now);
    if (cue != NEVER) bench_now();
}

/* A transfer takes bench time, which need be asked for at once only if something may have fallen due. */
void bench_end_use(void) {
    bench_may_have_moved();
    if (bench_watches_pins() || bench_has_timers()) bench_now();
}

/* The program's clocks, which follow the bench, and everything that falls due as the bench moves. */
#include "preload.h"

#include <sys/socket.h>
#include <sys/un.h>

/* The monotonic clock at bench time 0. It is fixed, so that a program's arithmetic rounds the same way in each run. */
#define BOOT_TIME (10 * SECOND)
/* The most that one request lets pass, so that a server which has hung is noticed. */
#define LONGEST_STEP (10 * SECOND)
/* The cue of a script that is watching the bench, and may have something to do at any moment. */
#define EVERY_STEP (-1)

/*
 * A thread that keeps reading the clock is waiting on it, so from then on each reading takes time. Scattered readings
 * must stay free: an interpreter makes hundreds as it starts, and not the same number in each run.
 */
enum { FRESH_READINGS = 8, TIGHT_READINGS = 200, FREE_READINGS = 20000, FINE_READINGS = 1000, READINGS_PER_SYNC = 1024 };
#define FINE_STEP MICROSECOND
#define COARSE_STEP (10 * MICROSECOND)
/* Readings that are closer than this in real time leave no room for anyone else to have moved the bench. */
#define TIGHT_LOOP (20 * MICROSECOND)

static PER_THREAD uint64_t readings, tight_readings, spins;
static PER_THREAD nanos last_reading;

static nanos real_clock(clockid_t clock) {
    struct timespec now;
    REAL(clock_gettime)(clock, &now);
    return to_nanos(&now);
}

nanos wall_time(void) { return real_clock(CLOCK_MONOTONIC); }

/* The monotonic clock, as of the last word from the server. */
nanos clock_peek(void) { return is_virtual() ? later(state->now, state->promised) : wall_time() + state->wall_offset; }

/* What a clock shows on top of the monotonic one, or -1 for a clock that is left alone. */
nanos clock_offset(clockid_t clock) {
    switch (clock) {
    case CLOCK_MONOTONIC:
    case CLOCK_MONOTONIC_RAW:
    case CLOCK_MONOTONIC_COARSE:
    case CLOCK_BOOTTIME: return 0;
    case CLOCK_REALTIME:
    case CLOCK_REALTIME_COARSE:
    case CLOCK_TAI: return state->manual ? state->epoch : real_clock(CLOCK_REALTIME) - wall_time();
    default: return -1;
    }
}

static void start_clocks(nanos bench_time) {
    if (state->origin) return;
    state->origin = BOOT_TIME;
    state->now = BOOT_TIME + bench_time;
    state->epoch = real_clock(CLOCK_REALTIME) / SECOND * SECOND - state->now;
}

/* From here on the clocks run at the pace of real time, and sleeps are real. */
void clock_lose_bench(void) {
    start_clocks(0);
    if (state->manual) state->wall_offset = clock_peek() - wall_time();
    state->lost = true;
}

static void observe(blemu_status status, uint64_t bench_time) {
    if (answered(status) < 0) {
        if (!state->lost) clock_lose_bench();
        return;
    }
    start_clocks((nanos)bench_time);
    /* A reset or a restore turns the bench's clock back, and must not turn the program's. */
    state->origin = later(state->origin, state->now - (nanos)bench_time);
    state->now = state->origin + (nanos)bench_time;
}

static void ask_the_time(void) {
    uint64_t bench_time = 0;
    blemu_status status = blemu_now(server(), &bench_time);
    observe(status, bench_time);
}

/*
 * Lets the script of `exec --script` play up to its next wait. It answers with the bench time at which that ends, or with
 * EVERY_STEP. In that mode it also moves the bench towards `wanted`, as far as it can without missing anything.
 */
static void cue_script(nanos wanted) {
    struct sockaddr_un address = {.sun_family = AF_UNIX};
    int fd = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0);
    nanos next, bench_time = wanted - state->origin;
    bool cued = snprintf(address.sun_path, sizeof address.sun_path, "%s/cue", session) < (int)sizeof address.sun_path &&
                connect(fd, (struct sockaddr *)&address, sizeof address) == 0 &&
                send(fd, &bench_time, sizeof bench_time, MSG_NOSIGNAL) == sizeof bench_time &&
                recv(fd, &next, sizeof next, MSG_WAITALL) == sizeof next;
    if (fd >= 0) close(fd);
    state->cue = cued ? next : NEVER;
    ask_the_time();
}

static void do_what_is_due(void) {
    lines_sample();
    while (is_virtual() && state->cue != EVERY_STEP && plus(state->origin, state->cue) <= state->now) {
        cue_script(state->now);
        lines_sample();
    }
    timers_fire();
}

/* Moves the bench towards `target`, and stops at the first thing that could wake somebody. */
void clock_step(nanos target) {
    uint64_t bench_time = 0;
    target = earlier(earlier(target, state->now + LONGEST_STEP), earlier(timers_next_due(), lines_next_due()));
    nanos span = earlier(target, plus(state->origin, state->cue)) - state->now;
    if (state->cue == EVERY_STEP) {
        cue_script(target);
    } else if (span > 0) {
        blemu_status status = (lines_are_watched() ? blemu_advance_to_pin : blemu_advance)(server(), (uint64_t)span, &bench_time);
        observe(status, bench_time);
    }
    do_what_is_due();
}

/* Learns the bench's time, and brings the bench up to what the program has been told. */
void clock_sync(void) {
    if (is_virtual()) ask_the_time();
    if (is_virtual() && state->cue == EVERY_STEP) cue_script(state->now);
    do_what_is_due();
    while (is_virtual() && state->now < state->promised) clock_step(state->promised);
}

void clock_pass(nanos span) {
    if (is_virtual()) ask_the_time();
    if (is_virtual()) state->promised = clock_peek() + span;
    clock_sync();
}

void clock_rest(void) { readings = tight_readings = spins = 0; }

nanos clock_read(void) {
    if (!is_virtual()) return clock_peek();
    bool tight = wall_time() - last_reading <= TIGHT_LOOP;
    tight_readings = tight ? tight_readings + 1 : 0;
    bool spinning = ++readings > FREE_READINGS || tight_readings > TIGHT_READINGS || spins > 0;
    spins += spinning;
    if (spinning) give_way();
    enter();
    if (tight_readings < FRESH_READINGS || readings % READINGS_PER_SYNC == 1) {
        pwm_collect();
        clock_sync();
    }
    if (spinning && is_virtual()) state->promised = clock_peek() + (spins > FINE_READINGS ? COARSE_STEP : FINE_STEP);
    nanos now = clock_peek();
    leave();
    last_reading = wall_time();
    return now;
}

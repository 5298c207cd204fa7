/* The connection to the bench, and its time as the program's monotonic clock shows it. */
#ifndef BENCH_H
#define BENCH_H

#include "base/common.h"

#include "blemu.h"

/* Something that falls due as the bench moves: a timer, or an edge. */
struct source {
    struct source *next;
    /* It is asked while every thread is blocked, before the bench moves. */
    nanos (*next_due)(void);
    /* Acts on what is due by bench_peek(), and says whether that may have woken a thread. */
    bool (*fire)(void);
    /* Whether anything is set that could fall due. */
    bool (*is_armed)(void);
    /* Whether the bench must stop at each change of a pin. May be NULL. */
    bool (*watches_pins)(void);
};

/* `cue` is the bench time at which the script next has something to do. */
void bench_connect(const char *address, const char *name, const char *token, bool manual, nanos cue);
/* Before connecting: the server is blemu's own, so it need not hear of a wait until the program or the script looks. */
void bench_make_private(const char *session);
/* Tells it of those waits. */
void bench_flush(void);
/* The program is about to use the bench by itself, so it is private no more. */
void bench_share(void);
void bench_add_source(struct source *source);
blemu *bench(void);
/* Gives 0, or -EINVAL for a refusal, or -ENODEV once the server has gone. */
int answered(blemu_status status);
bool bench_is_lost(void);
/* Whether the program's time is the bench's, and not the machine's. */
bool is_virtual(void);

/* The time as last heard of. */
nanos bench_peek(void);
/* The time, after asking the server if anything may have moved the bench. This runs the script and the sources that are
 * due. */
nanos bench_now(void);
void bench_may_have_moved(void);
/* What the bench's own clock shows at a time of the monotonic one. */
nanos bench_time_at(nanos time);
/* What a clock shows on top of the monotonic one, or -1 for a clock that is left alone. */
nanos clock_offset(clockid_t clock);

/* The script's cue on the monotonic clock, or NEVER. */
nanos bench_cue(void);
nanos bench_next_due(void);
bool bench_has_timers(void);
bool bench_watches_pins(void);
/* Runs the sources, and says whether any has fired since the last call. */
bool bench_fire(void);
/* Moves the bench towards `target`, up to the first thing that could wake a thread. */
void bench_step(nanos target);
/* A call on a device takes this long. */
void bench_pass(nanos span);
/* These bracket a use of the bench by a device. */
void bench_begin_use(void);
void bench_end_use(void);

#endif

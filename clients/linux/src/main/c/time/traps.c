#include "time/traps.h"

#include "time/bench.h"

#include <signal.h>
#include <sys/syscall.h>

static nanos *times, began;
static size_t count, next;

void traps_add(nanos bench_time) {
    if (!(times = realloc(times, (count + 1) * sizeof *times))) abort();
    times[count++] = bench_time;
}

void traps_begin_use(void) {
    if (next < count) began = bench_time_at(bench_now());
}

/* The signal would kill a thread that is not being debugged, and a blocked one would come in the wrong place. */
static void trap(const struct thread *thread, size_t index) {
    struct status status = status_of(thread->id);
    siginfo_t info = {.si_signo = SIGTRAP, .si_code = SI_QUEUE, .si_errno = (int)index};
    if (status.tracer && !(status.blocked & signal_bit(SIGTRAP)))
        syscall(SYS_rt_tgsigqueueinfo, thread->process->id, thread->id, SIGTRAP, &info);
}

void traps_end_use(const struct thread *thread) {
    if (next == count) return;
    for (nanos ended = bench_time_at(bench_now()); next < count && times[next] <= ended; next++) {
        if (times[next] > began) trap(thread, next);
    }
}

#include "time/activity.h"

#include "base/control.h"
#include "time/sockets.h"

#include <sys/syscall.h>
#include <sys/wait.h>

/* A thread that has used this much processor time without blocking is given up on. The machine's load has no say in
 * that. */
#define RUNAWAY_CPU (2 * SECOND)
/* All are given up on after this much real time without a moment's rest, as when a shell starts one command after
 * another. */
#define RUNAWAY_WALL (20 * SECOND)
/* Processor times are read only once the run has been busy for this long. */
#define ACCOUNTING_DELAY (50 * MILLISECOND)

static bool may_have_changed = true;
static nanos busy_since = NEVER, last_survey;

void activity_expect_change(void) { may_have_changed = true; }

void activity_rest(struct thread *thread) {
    thread->cpu_when_busy = NEVER;
    thread->is_runaway = false;
}

bool activity_rests_alone(struct thread *thread) {
    if (may_have_changed || !way->holds_waits || threads->next) return false;
    activity_rest(thread);
    busy_since = NEVER;
    return true;
}

static void account(struct thread *thread) {
    nanos cpu = cpu_time_of(thread);
    thread->cpu_when_busy = earlier(thread->cpu_when_busy, cpu);
    if (cpu - thread->cpu_when_busy < RUNAWAY_CPU) return;
    thread->is_runaway = true;
    note("a thread of '%s' computed for %d s without blocking, so bench time stopped waiting for it and followed real "
         "time;"
         " this run may not repeat exactly",
         name_of(thread), (int)(RUNAWAY_CPU / SECOND));
}

enum place { ON_A_PROCESSOR, WRITING_OUTPUT, ELSEWHERE };

/* A thread shows the state S from the moment at which it prepares to block, and may then go on after all. This file is
 * exact. */
static enum place place_of(const struct thread *thread) {
    long number;
    unsigned fd;
    const char *text = read_file(NULL, "/proc/%d/task/%d/syscall", thread->id, thread->id);
    if (*text == 'r') return ON_A_PROCESSOR;
    bool writes = sscanf(text, "%ld %x", &number, &fd) == 2 && (number == SYS_write || number == SYS_writev);
    return writes && (is_inherited(thread, (int)fd, STDOUT_FILENO) || is_inherited(thread, (int)fd, STDERR_FILENO))
               ? WRITING_OUTPUT
               : ELSEWHERE;
}

/* A process turns into a zombie just before its parent is woken. The kernel does both under a lock that this call takes
 * too. */
static void await_wake_of_parent(void) { waitid(P_ALL, 0, &(siginfo_t){0}, WEXITED | WNOHANG | WNOWAIT); }

struct scan {
    bool running, changed, runaway, holding, debugged, writing;
};

static struct scan scan(bool accounts, void (*on_blocked)(struct thread *)) {
    struct scan found = {.changed = (may_have_changed || !way->holds_waits) && tasks_refresh()};
    EACH_THREAD(thread) {
        if (thread->is_held) continue;
        enum place place = place_of(thread);
        struct status status = status_of(thread->id);
        if (strchr("ZX", status.state)) {
            thread_forget(thread);
            await_wake_of_parent();
            may_have_changed = found.changed = true;
            continue;
        }
        bool blocked = place != ON_A_PROCESSOR && strchr("STt", status.state),
             same = status.switches == thread->switches;
        thread->switches = status.switches;
        thread->is_checked &= same;
        if (thread->process->is_blemu) {
            found.holding |= wall_time() < thread->process->holds_until;
        } else if (blocked && same) {
            activity_rest(thread);
            if (!thread->is_checked && status.state == 'S') on_blocked(thread);
            thread->is_checked = true;
            found.writing |= place == WRITING_OUTPUT && status.state == 'S';
            found.debugged |= status.state == 't';
        } else {
            if (accounts && !thread->is_runaway) account(thread);
            found.runaway |= thread->is_runaway;
            found.running |= !blocked && !thread->is_runaway;
            found.changed |= !thread->is_runaway;
        }
        if (found.running && !accounts) break;
    }
    return found;
}

void glance(void (*on_blocked)(struct thread *)) { scan(false, on_blocked); }

/*
 * One look is not enough, because a thread that it has passed may be woken by one that it has yet to reach. So a look
 * counts only if no thread has run since the one before. A thread whose call has not been taken yet looks blocked too.
 */
enum activity survey(void (*on_blocked)(struct thread *)) {
    nanos now = wall_time();
    /* If nobody has looked for a while, the threads may well have rested in between. */
    busy_since = now - last_survey > SECOND ? now : earlier(busy_since, now);
    last_survey = now;
    bool accounts = now - busy_since > ACCOUNTING_DELAY;
    struct scan found = scan(accounts, on_blocked);
    if (found.changed && !found.running) found = scan(accounts, on_blocked);
    /* A slow reader of the output takes no bench time, however long it takes. */
    if (found.writing) busy_since = now;
    if (found.writing || found.running || found.changed || (!found.runaway && way->has_calls())) {
        if (now - busy_since < RUNAWAY_WALL) return BUSY;
        note("the program was busy for %d s without a pause, so bench time stopped waiting for it and followed real "
             "time;"
             " this run may not repeat exactly",
             (int)(RUNAWAY_WALL / SECOND));
        return RUNAWAY;
    }
    busy_since = NEVER;
    may_have_changed = found.runaway || found.holding;
    return found.holding ? HELD_BY_BLEMU : found.debugged ? AT_BREAKPOINT : found.runaway ? RUNAWAY : IDLE;
}

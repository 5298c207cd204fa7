#include "calls/lifecycle.h"

#include "base/control.h"
#include "calls/vdso.h"
#include "files/places.h"
#include "time/activity.h"
#include "time/bench.h"

#include <signal.h>
#include <sys/prctl.h>
#include <sys/syscall.h>

/* How long a blemu command that the program has started may keep bench time still. */
#define COMMAND_HOLD (10 * SECOND)

static bool has_run;

bool has_run_blemu(void) { return has_run; }

static bool is_named(const char *path, const char *name) { return strcmp(basename(path), name) == 0; }

/* The launcher, or its JVM. Their sleeps and timers are no part of the program, and must not move the bench. */
static bool is_blemu_itself(const struct thread *thread) {
    size_t size;
    const char *first = read_file(&size, "/proc/%d/cmdline", thread->id);
    for (const char *next = first + strlen(first) + 1; next < first + size; next += strlen(next) + 1) {
        if (is_named(first, "sh")) return is_named(next, "blemu");
        if (is_named(first, "java") && (is_named(next, "blemu.jar") || strcmp(next, "dev.blemu.cli.Main") == 0))
            return true;
    }
    return false;
}

/*
 * Nothing tells whether an exec has worked, but every libc and runtime makes one of the calls of on_start() before it
 * reads a clock, or else another of ours. All that is done here can be done twice.
 */
void lifecycle_before(struct call *call) {
    struct thread *thread = call->thread;
    struct process *process = thread->process;
    bool starts = call->number == SYS_set_tid_address;
#ifdef SYS_arch_prctl
    starts |= call->number == SYS_arch_prctl && thread->id == process->id;
#endif
    if (process->is_blemu || !(starts || thread->is_replacing_image)) return;
    thread->is_replacing_image = false;
    activity_expect_change();
    if (is_blemu_itself(thread)) {
        process->is_blemu = has_run = true;
        bench_share();
        process->holds_until = wall_time() + COMMAND_HOLD;
        return;
    }
    int patched = way->holds_waits && is_virtual() ? vdso_patch(thread->id) : 0;
    if (patched < 0)
        note("the clocks of '%s' cannot be reached (%s), so they show real time", name_of(thread), strerror(-patched));
    if (patched > 0 || (starts && !way->holds_waits)) {
        process->images++;
        thread->has_spun = false;
    }
}

long on_start(struct call *call) {
    (void)call;
    return PASS;
}

long on_clone(struct call *call) {
    (void)call;
    activity_expect_change();
    return PASS;
}

long on_execve(struct call *call) {
    struct place place;
    bool is_at = call->number == SYS_execveat;
    if (locate(call, is_at ? INT_ARG(0) : AT_FDCWD, ARG(is_at), true, &place))
        return access(place.real, F_OK) == 0 ? -EACCES : -errno;
    call->thread->is_replacing_image = true;
    return PASS;
}

/* Its children will be orphans, and can no longer get its working folder from it. */
long on_exit_group(struct call *call) {
    call->thread->process->has_exited = true;
    if (call->thread->process->folder) tasks_refresh();
    activity_expect_change();
    return PASS;
}

/* A process that cannot be dumped cannot be read from here either, and its calls would reach the machine's own devices.
 */
long on_prctl(struct call *call) { return INT_ARG(0) == PR_SET_DUMPABLE && ARG(1) == 0 && geteuid() != 0 ? 0 : PASS; }

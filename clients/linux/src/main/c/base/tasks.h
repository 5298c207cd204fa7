/* The processes and threads of the run, as /proc shows them. All descend from this process, which adopts the orphans.
 */
#ifndef TASKS_H
#define TASKS_H

#include "base/common.h"

struct process {
    struct process *next;
    pid_t id;
    unsigned threads;
    /* It changes when the process goes, so it tells a process from a later one with the same id. */
    uint64_t serial;
    /* blemu itself, which the program has started. Its calls are left alone, and for a while it keeps the bench still.
     */
    bool is_blemu;
    nanos holds_until;
    /* The signals whose handlers are meant to interrupt a blocking call. */
    uint64_t interrupting;
    /* How often it has replaced its program. */
    unsigned images;
    /* Its working folder, where the kernel could not be told of it; or NULL. */
    char *folder;
    /* It has asked to end. */
    bool has_exited;
    /* Opened when first needed; -1 until then. */
    int pidfd;
};

struct thread {
    struct thread *next;
    pid_t id;
    struct process *process;
    bool is_replacing_image;
    /* It is in a call that has been taken and not yet answered. */
    bool is_held;
    /* Its last call was one that may wait for an edge. */
    bool awaits_event;
    /* What time/activity.c has seen of it. */
    uint64_t switches;
    nanos cpu_when_busy;
    bool is_runaway, is_checked;
    /* How often it has looked at the time: with no other call between, and with no time passing in a wait. See
     * time/clocks.c. */
    unsigned tight_looks, loose_looks;
    bool has_spun;
    nanos spun, looked_at;
    /* When it last had its turn at the bench. */
    uint64_t last_turn;
    /* A wait that a signal without a handler has broken off, and that the kernel will ask for again. */
    struct {
        long number;
        uint64_t first_argument;
        nanos deadline;
    } resumed;
};

struct status {
    /* As in proc(5), and X for a thread that has gone. */
    char state;
    pid_t process, parent, tracer;
    /* Sets of signals, with signal 1 in bit 0. */
    uint64_t pending, shared_pending, blocked, caught;
    uint64_t switches;
    /* It has other ids for processes and threads than we do. */
    bool has_own_pids;
};

static inline uint64_t signal_bit(int number) { return (uint64_t)1 << (number - 1); }

extern struct thread *threads;
#define EACH_THREAD(each) for (struct thread *each = threads, *after; each && (after = each->next, true); each = after)

/* `handler` hears of each thread just before it is forgotten. */
void tasks_on_gone(void (*handler)(struct thread *));
/* NULL if it has gone. */
struct thread *thread_of(pid_t id);
void thread_forget(struct thread *thread);
struct status status_of(pid_t thread);
/* The processor time that it has used. */
nanos cpu_time_of(const struct thread *thread);
/* Its program's name, for a note. It lasts until the next file is read. */
const char *name_of(const struct thread *thread);
/* Whether a process other than the first has gone, and was not seen to ask for that. */
bool any_may_have_been_killed(void);
bool process_lives(uint64_t serial);
/* Finds the threads that have begun, and forgets those that have ended. Says whether there was any. */
bool tasks_refresh(void);

#endif

#include "base/tasks.h"

#include "base/control.h"

#include <dirent.h>

struct thread *threads;
static struct process *processes;
static pid_t first_process;
static bool lost_one;
static void (*on_gone)(struct thread *);

void tasks_on_gone(void (*handler)(struct thread *)) { on_gone = handler; }

struct status status_of(pid_t thread) {
    const char *text = read_file(NULL, "/proc/%d/task/%d/status", thread, thread), *state = strstr(text, "\nState:\t");
    const char *ids = strstr(text, "\nNSpid:\t");
    int inner_id;
    return (struct status){.has_own_pids = ids && sscanf(ids, " NSpid: %*d %d", &inner_id) == 1,
                           .state = state ? state[strlen("\nState:\t")] : 'X',
                           .process = (pid_t)field_of(text, "\nTgid:", 10),
                           .parent = (pid_t)field_of(text, "\nPPid:", 10),
                           .tracer = (pid_t)field_of(text, "\nTracerPid:", 10),
                           .pending = field_of(text, "\nSigPnd:", 16),
                           .shared_pending = field_of(text, "\nShdPnd:", 16),
                           .blocked = field_of(text, "\nSigBlk:", 16),
                           .caught = field_of(text, "\nSigCgt:", 16),
                           .switches = field_of(text, "\nvoluntary_ctxt_switches:", 10)};
}

nanos cpu_time_of(const struct thread *thread) {
    const char *rest = strrchr(read_file(NULL, "/proc/%d/task/%d/stat", thread->id, thread->id), ')');
    long user = 0, system = 0;
    if (rest) sscanf(rest, ") %*c %*s %*s %*s %*s %*s %*s %*s %*s %*s %*s %ld %ld", &user, &system);
    return (user + system) * (SECOND / sysconf(_SC_CLK_TCK));
}

const char *name_of(const struct thread *thread) {
    return strsep(&(char *){read_file(NULL, "/proc/%d/comm", thread->process->id)}, "\n");
}

static struct process *find_process(pid_t id) {
    struct process *process = processes;
    while (process && process->id != id) process = process->next;
    return process;
}

bool any_may_have_been_killed(void) { return lost_one; }

bool process_lives(uint64_t serial) {
    struct process *process = processes;
    while (process && process->serial != serial) process = process->next;
    return process != NULL;
}

static struct process *add_process(const struct status *status) {
    static uint64_t serials;
    struct thread *parent = status->parent > 1 && status->parent != getpid() ? thread_of(status->parent) : NULL;
    struct process *process = allocate(sizeof *process);
    *process = (struct process){.next = processes, .id = status->process, .serial = ++serials, .pidfd = -1};
    if (!first_process) first_process = process->id;
    if (status->has_own_pids && !(parent && status_of(parent->id).has_own_pids)) {
        note("the program has made a PID namespace, in which blemu cannot follow every timer and wait");
    }
    if (parent) {
        process->interrupting = parent->process->interrupting;
        process->is_blemu = parent->process->is_blemu;
        process->holds_until = parent->process->holds_until;
        process->folder = parent->process->folder ? copy_text(parent->process->folder) : NULL;
    }
    return processes = process;
}

static struct thread *find_thread(pid_t id) {
    struct thread *thread = threads;
    while (thread && thread->id != id) thread = thread->next;
    return thread;
}

struct thread *thread_of(pid_t id) {
    struct thread *thread = find_thread(id);
    if (thread) return thread;
    struct status status = status_of(id);
    if (strchr("ZX", status.state)) return NULL;
    struct process *process = find_process(status.process);
    if (!process) process = add_process(&status);
    process->threads++;
    thread = allocate(sizeof *thread);
    *thread =
        (struct thread){.next = threads, .id = id, .process = process, .switches = UINT64_MAX, .cpu_when_busy = NEVER};
    return threads = thread;
}

void thread_forget(struct thread *thread) {
    struct process *process = thread->process, **place = &processes;
    struct thread **link = &threads;
    on_gone(thread);
    while (*link != thread) link = &(*link)->next;
    *link = thread->next;
    free(thread);
    if (--process->threads > 0) return;
    while (*place != process) place = &(*place)->next;
    *place = process->next;
    lost_one |= !process->has_exited && process->id != first_process;
    if (process->pidfd >= 0) close(process->pidfd);
    free(process->folder);
    free(process);
}

static bool find_threads(pid_t process);

static bool find_children(pid_t thread) {
    char *children = copy_text(read_file(NULL, "/proc/%d/task/%d/children", thread, thread));
    bool found = false;
    for (char *rest = children; rest;) {
        pid_t child = atoi(strsep(&rest, " "));
        if (child > 0) found |= find_threads(child);
    }
    free(children);
    return found;
}

static bool find_threads(pid_t process) {
    char path[32];
    bool found = false;
    snprintf(path, sizeof path, "/proc/%d/task", process);
    DIR *folder = opendir(path);
    for (struct dirent *entry; folder && (entry = readdir(folder));) {
        pid_t id = atoi(entry->d_name);
        if (id <= 0) continue;
        found |= !find_thread(id) && thread_of(id);
        found |= find_children(id);
    }
    if (folder) closedir(folder);
    return found;
}

bool tasks_refresh(void) {
    bool changed = find_children(getpid());
    EACH_THREAD(thread) {
        char path[64];
        snprintf(path, sizeof path, "/proc/%d/task/%d", thread->process->id, thread->id);
        if (access(path, F_OK) == 0) continue;
        thread_forget(thread);
        changed = true;
    }
    return changed;
}

/*
 * Finds out whether all the program's other threads are blocked. The kernel is asked, through /proc, because a thread
 * can block in far more ways than a library could stand in for.
 */
#include "preload.h"

#include <dirent.h>

static int slot_of(pid_t process) {
    for (unsigned i = 0; i < state->process_limit; i++) {
        if (state->processes[i] == process) return (int)i;
    }
    return -1;
}

bool process_is_ours(pid_t process) { return process > 0 && slot_of(process) >= 0; }

static void forget(unsigned slot, pid_t process) {
    state->holds_until[slot] = 0;
    atomic_compare_exchange_strong(&state->processes[slot], &process, 0);
}

/* For the first `hold` of its life, the process keeps bench time still even while it is blocked. */
void process_join(pid_t process, nanos hold) {
    int slot = slot_of(process), error = errno;
    for (unsigned i = 0; slot < 0 && i < MAX_PROCESSES; i++) {
        pid_t tenant = state->processes[i], none = 0;
        if (tenant && kill(tenant, 0) != 0 && errno == ESRCH) forget(i, tenant);
        if (!atomic_compare_exchange_strong(&state->processes[i], &none, process)) continue;
        slot = (int)i;
        state->joins++;
        for (unsigned limit = state->process_limit; limit <= i;) atomic_compare_exchange_weak(&state->process_limit, &limit, i + 1);
    }
    if (slot >= 0 && hold) state->holds_until[slot] = wall_time() + hold;
    errno = error;
}

/* Gives the thread's state letter, or X if it is gone, and how often it has blocked. */
static char state_of(pid_t thread, uint64_t *switches) {
    char path[64], text[4096];
    snprintf(path, sizeof path, "/proc/%d/task/%d/status", thread, thread);
    read_file(path, text, sizeof text);
    const char *letter = strstr(text, "\nState:\t"), *count = strstr(text, "\nvoluntary_ctxt_switches:");
    *switches = count ? strtoull(strchr(count, ':') + 1, NULL, 10) : 0;
    return letter ? letter[strlen("\nState:\t")] : 'X';
}

bool thread_is_gone(pid_t thread) { return strchr("ZX", state_of(thread, &(uint64_t){0})); }

/* A child that is still being loaded has not yet joined by itself. */
static void adopt_children(pid_t thread) {
    char path[64], text[4096], *next;
    snprintf(path, sizeof path, "/proc/%d/task/%d/children", thread, thread);
    read_file(path, text, sizeof text);
    for (char *rest = text;; rest = next) {
        pid_t child = (pid_t)strtol(rest, &next, 10);
        if (child <= 0 || *next != ' ') return;
        if (slot_of(child) < 0 && !thread_is_gone(child)) process_join(child, 0);
    }
}

struct survey {
    pid_t self;
    bool running, holding;
    uint64_t fingerprint; /* It changes if any thread has come, gone or run. */
};

static bool survey_thread(struct survey *survey, pid_t thread) {
    uint64_t switches = 0;
    char letter = thread == survey->self ? 'S' : state_of(thread, &switches);
    if (thread != survey->self) {
        survey->running |= letter == 'R' || letter == 'D';
        /* A waiter wakes up all the time, and cannot do anything without taking the lock. */
        survey->fingerprint = survey->fingerprint * 1000003 + ((uint64_t)thread << 32) + (is_waiter(thread) ? 0 : switches);
    }
    if (!survey->running) adopt_children(thread);
    return letter != 'Z' && letter != 'X';
}

/* Says whether the process is alive. opendir() would allocate, which a signal handler's sleep must not. */
static bool survey_process(struct survey *survey, pid_t process) {
    _Alignas(struct dirent64) char entries[1024];
    char path[32];
    bool alive = false;
    snprintf(path, sizeof path, "/proc/%d/task", process);
    int fd = REAL(open)(path, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (fd < 0) return errno != ENOENT && errno != ESRCH;
    for (ssize_t size; !survey->running && (size = getdents64(fd, entries, sizeof entries)) > 0;) {
        for (ssize_t at = 0; at < size && !survey->running;) {
            const char *entry = entries + at;
            unsigned short length;
            memcpy(&length, entry + offsetof(struct dirent64, d_reclen), sizeof length);
            pid_t thread = atoi(entry + offsetof(struct dirent64, d_name));
            if (thread > 0) alive |= survey_thread(survey, thread);
            at += length;
        }
    }
    close(fd);
    return alive;
}

static struct survey survey_all(void) {
    struct survey survey = {.self = gettid()};
    for (unsigned i = 0; i < state->process_limit; i++) survey.holding |= state->holds_until[i] > wall_time() && !thread_is_gone(state->processes[i]);
    for (unsigned i = 0; i < state->process_limit && !survey.running && !survey.holding; i++) {
        pid_t process = state->processes[i];
        if (process && !survey_process(&survey, process)) forget(i, process);
    }
    return survey;
}

/* One look is not enough: a thread that it has passed may be woken by one that it has yet to reach. */
enum others look_at_others(void) {
    int cancel_state;
    uint64_t joined = state->joins;
    pthread_setcancelstate(PTHREAD_CANCEL_DISABLE, &cancel_state);
    struct survey first = survey_all(), second = first;
    if (first.fingerprint && !first.running && !first.holding) second = survey_all();
    pthread_setcancelstate(cancel_state, NULL);
    if (second.holding) return HOLDING;
    return second.running || second.fingerprint != first.fingerprint || state->joins != joined ? RUNNING : IDLE;
}

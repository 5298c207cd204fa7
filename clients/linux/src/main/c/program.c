#include "program.h"

#include "calls/by_seccomp.h"
#include "calls/datagrams.h"

#include <signal.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/signalfd.h>
#include <sys/wait.h>

enum { CANNOT_RUN = 126, SIGNALLED = 128 };

static pid_t program, blemu;
static int status = -1, signals = -1, news = -1;
static bool was_signalled;
static sigset_t original_mask;
static struct rlimit original_files;

int program_prepare(void) {
    sigset_t all;
    blemu = getppid();
    sigfillset(&all);
    sigprocmask(SIG_SETMASK, &all, &original_mask);
    signal(SIGCHLD, SIG_DFL);
    prctl(PR_SET_CHILD_SUBREAPER, 1);
    /* Each open file of each process has its other end here. */
    getrlimit(RLIMIT_NOFILE, &original_files);
    setrlimit(RLIMIT_NOFILE, &(struct rlimit){original_files.rlim_max, original_files.rlim_max});
    return signals = signalfd(-1, &all, SFD_CLOEXEC | SFD_NONBLOCK);
}

/* blemu hands over the variables for the library under other names, so that they do not act on this process. */
static void adopt_variable(const char *name, bool wanted) {
    char carrier[64];
    snprintf(carrier, sizeof carrier, "BLEMU_FALLBACK_%s", name);
    if (wanted && getenv(carrier)) setenv(name, getenv(carrier), 1);
    unsetenv(carrier);
}

/* Tells the parent of the listener, and later of an exec that has failed. Sending is not among the calls that are
 * taken. */
static void become_program(const char *file, char **arguments, const char *session, bool by_seccomp, int parent,
                           pid_t supervisor) {
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    if (getppid() != supervisor) _exit(CANNOT_RUN);
    adopt_variable("LD_PRELOAD", !by_seccomp);
    adopt_variable("ASAN_OPTIONS", !by_seccomp);
    if (!by_seccomp) setenv("BLEMU_SESSION", session, 1);
    setrlimit(RLIMIT_NOFILE, &original_files);
    sigprocmask(SIG_SETMASK, &original_mask, NULL);
    int listener = by_seccomp ? seccomp_install() : -1, error = by_seccomp && listener < 0 ? -listener : 0;
    datagram_send(parent, &error, sizeof error, listener, NULL, 0);
    if (error == 0) execvp(file, arguments);
    error = errno;
    datagram_send(parent, &error, sizeof error, -1, NULL, 0);
    _exit(CANNOT_RUN);
}

int program_start(const char *file, char **arguments, const char *session, bool by_seccomp, const char **refused) {
    int ends[2], error = ECHILD, listener;
    pid_t supervisor = getpid();
    *refused = "fork";
    if (socketpair(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC, 0, ends) != 0 || (program = fork()) < 0) return -1;
    if (program == 0) become_program(file, arguments, session, by_seccomp, ends[1], supervisor);
    close(ends[1]);
    datagram_receive(news = ends[0], &error, sizeof error, &listener, NULL, NULL);
    errno = error;
    *refused = error ? "seccomp" : by_seccomp ? seccomp_take_over(listener, program, ends[1]) : NULL;
    if (*refused) {
        error = errno;
        kill(program, SIGKILL);
        waitpid(program, NULL, 0);
        if (listener >= 0) close(listener);
        close(news);
        program = 0;
        errno = error;
        return -1;
    }
    /* A signal to blemu's whole process group must reach the program, and spare this process. */
    setpgid(0, 0);
    prctl(PR_SET_TIMERSLACK, 1);
    return by_seccomp ? listener : 0;
}

/* Says whether any child is left. */
static bool reap(void) {
    for (;;) {
        int result;
        pid_t ended = waitpid(-1, &result, WNOHANG);
        if (ended <= 0) return ended == 0;
        /* Once the program has ended well, the status is that of the first process that it left behind to fail. */
        if (status < 0 ? ended != program : status != 0) continue;
        was_signalled = WIFSIGNALED(result);
        status = was_signalled ? SIGNALLED + WTERMSIG(result) : WEXITSTATUS(result);
    }
}

bool program_serve(bool waits_for_all) {
    for (struct signalfd_siginfo received; read(signals, &received, sizeof received) > 0;) {
        /* What the program sends to its parent is meant for blemu. */
        bool is_own = received.ssi_signo == SIGCHLD || (pid_t)received.ssi_pid == getpid();
        if (!is_own && getppid() == blemu) kill(blemu, (int)received.ssi_signo);
    }
    return reap() && (status < 0 || (waits_for_all && status == 0));
}

/* Gives how many it has reached. With `waits`, it waits for each to end. */
static int signal_children(int number, bool waits) {
    int reached = 0;
    char *children = copy_text(read_file(NULL, "/proc/self/task/%d/children", getpid()));
    for (char *rest = children; rest;) {
        pid_t child = atoi(strsep(&rest, " "));
        if (child <= 0 || kill(child, number) != 0) continue;
        reached++;
        if (waits) waitpid(child, NULL, 0);
    }
    free(children);
    return reached;
}

void program_signal(int number, bool from_terminal) {
    if (status >= 0) {
        signal_children(number, false);
    } else if (program > 0 && (!from_terminal || getpgid(program) != getpgid(blemu))) {
        kill(program, number);
    }
}

/* Parents die before their children, so that no shell goes on to its next command. */
int program_kill_all(void) {
    int total = 0;
    reap();
    if (status < 0 && program > 0 && kill(program, SIGKILL) == 0) waitpid(program, NULL, 0);
    for (int killed = 1; killed && reap(); total += killed) killed = signal_children(SIGKILL, true);
    return total;
}

int program_status(void) { return status; }

/* A shell exits with 128 plus the signal that has killed its child. A driver's -ETIMEDOUT is 146 all by itself. */
bool program_ended_by_signal(void) {
    static const int harmless[] = {SIGCHLD, SIGCONT, SIGSTOP, SIGTSTP, SIGTTIN, SIGTTOU, SIGURG, SIGWINCH};
    bool could_kill = status > SIGNALLED && status <= SIGNALLED + SIGSYS;
    for (size_t i = 0; i < COUNT(harmless); i++) could_kill &= status != SIGNALLED + harmless[i];
    if (could_kill) tasks_refresh();
    return was_signalled || (could_kill && any_may_have_been_killed());
}

int program_start_error(void) {
    int error = 0;
    return program > 0 && recv(news, &error, sizeof error, MSG_DONTWAIT) == sizeof error ? error : 0;
}

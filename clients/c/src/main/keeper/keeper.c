/*
 * Stands between blemu and the program of `blemu exec`, and sees to it that no process of the run outlives blemu. Java
 * cannot: it does nothing after SIGKILL, and it loses sight of a daemon. Orphans are handed to this process instead of
 * init, and it learns of blemu's end when their socket closes.
 *
 *   blemu-keeper FOLDER SESSION program|all FILE NAME [ARGUMENT...]
 *
 * The run ends when the program does or, with "all", when every process has or the program fails. Each byte on the socket
 * SESSION/keeper is a signal to pass on, or 0 to end the run. At the end the keeper sends a struct report, and exits with
 * the program's status. If blemu has gone, it removes FOLDER.
 */
#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <ftw.h>
#include <poll.h>
#include <signal.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/signalfd.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <sys/wait.h>
#include <unistd.h>

enum { FOLDER = 1, SESSION, MODE, FILE_TO_RUN, ARGUMENTS };
enum { CANNOT_RUN = 126, SIGNALLED = 128 };
/* Marks a signal that has gone to all of blemu's process group already. */
enum { FROM_TERMINAL = 0x80 };

struct report {
    int32_t start_error; /* The errno if the program could not be started, or 0. */
    int32_t killed;      /* How many processes were left at the end. */
    int32_t exited;      /* Whether the program ended by itself. */
};

static pid_t program;
static int status;
static struct report report;

static int connect_to_blemu(const char *session) {
    struct sockaddr_un address = {.sun_family = AF_UNIX};
    int fd = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0);
    bool fits = snprintf(address.sun_path, sizeof address.sun_path, "%s/keeper", session) < (int)sizeof address.sun_path;
    return fits && connect(fd, (struct sockaddr *)&address, sizeof address) == 0 ? fd : -1;
}

/* Gives 0 once the program runs, or else an errno. */
static int start(char **arguments, const sigset_t *mask) {
    int errors[2], error = 0;
    pid_t keeper = getpid();
    if (pipe2(errors, O_CLOEXEC) != 0 || (program = fork()) < 0) return errno;
    if (program == 0) {
        prctl(PR_SET_PDEATHSIG, SIGKILL);
        if (getppid() != keeper) _exit(CANNOT_RUN);
        setenv("BLEMU_SESSION", arguments[SESSION], 1);
        sigprocmask(SIG_SETMASK, mask, NULL);
        execvp(arguments[FILE_TO_RUN], arguments + ARGUMENTS);
        error = errno;
        _exit(write(errors[1], &error, sizeof error) < 0 ? 1 : CANNOT_RUN);
    }
    /* A signal to blemu's whole process group must reach the program, and spare the keeper. */
    setpgid(0, 0);
    close(errors[1]);
    if (read(errors[0], &error, sizeof error) != sizeof error) error = 0;
    close(errors[0]);
    return error;
}

static pid_t parent_of(pid_t process) {
    char path[32], text[512];
    int parent = 0;
    snprintf(path, sizeof path, "/proc/%d/stat", process);
    int fd = open(path, O_RDONLY | O_CLOEXEC);
    ssize_t length = fd < 0 ? -1 : read(fd, text, sizeof text - 1);
    if (fd >= 0) close(fd);
    text[length < 0 ? 0 : length] = '\0';
    const char *name_end = strrchr(text, ')');
    return name_end && sscanf(name_end, ") %*c %d", &parent) == 1 ? parent : 0;
}

/* Gives how many it has reached. With `reap`, it waits for each to end. */
static int signal_children(int number, bool reap) {
    int reached = 0;
    DIR *processes = opendir("/proc");
    for (struct dirent *entry; processes && (entry = readdir(processes));) {
        pid_t process = atoi(entry->d_name);
        if (process <= 0 || parent_of(process) != getpid() || kill(process, number) != 0) continue;
        reached++;
        if (reap) waitpid(process, NULL, 0);
    }
    if (processes) closedir(processes);
    return reached;
}

/* Collects those that have ended, and says whether any child is left. */
static bool reap(void) {
    for (;;) {
        int result;
        pid_t ended = waitpid(-1, &result, WNOHANG);
        if (ended <= 0) return ended == 0;
        /* Once the program has ended well, the status is that of the last process that it left behind. */
        if (report.exited ? status != 0 : ended != program) continue;
        report.exited = true;
        status = WIFSIGNALED(result) ? SIGNALLED + WTERMSIG(result) : WEXITSTATUS(result);
    }
}

/* Parents die before their children, so that no shell goes on to its next command. */
static void kill_all(void) {
    if (!report.exited && program > 0 && kill(program, SIGKILL) == 0) waitpid(program, NULL, 0);
    for (int killed = 1; killed && reap(); report.killed += killed) killed = signal_children(SIGKILL, true);
}

/* Runs until the run ends, and says whether blemu is still there. */
static bool keep(int blemu, int signals, bool waits_for_all) {
    struct pollfd sources[] = {{.fd = blemu, .events = POLLIN}, {.fd = signals, .events = POLLIN}};
    pid_t parent = getppid();
    while (reap() && !(report.exited && (!waits_for_all || status != 0))) {
        struct signalfd_siginfo received;
        unsigned char number;
        if (poll(sources, 2, -1) < 0) continue;
        /* What the program sends to its parent is meant for blemu. */
        if (sources[1].revents && read(signals, &received, sizeof received) > 0 && received.ssi_signo != SIGCHLD &&
            getppid() == parent) {
            kill(parent, (int)received.ssi_signo);
        }
        if (!sources[0].revents) continue;
        if (recv(blemu, &number, 1, 0) != 1) return false;
        if (number == 0) break;
        if (report.exited) {
            signal_children(number & ~FROM_TERMINAL, false);
        } else if (!(number & FROM_TERMINAL) || getpgid(program) != getpgid(parent)) {
            kill(program, number & ~FROM_TERMINAL);
        }
    }
    return true;
}

static int remove_entry(const char *path, const struct stat *about, int kind, struct FTW *place) {
    (void)about, (void)kind, (void)place;
    remove(path);
    return 0;
}

int main(int count, char **arguments) {
    sigset_t all, original;
    if (count <= ARGUMENTS) return CANNOT_RUN;
    sigfillset(&all);
    sigprocmask(SIG_SETMASK, &all, &original);
    signal(SIGCHLD, SIG_DFL);
    prctl(PR_SET_CHILD_SUBREAPER, 1);
    int signals = signalfd(-1, &all, SFD_CLOEXEC), blemu = connect_to_blemu(arguments[SESSION]);
    bool has_blemu = blemu >= 0;
    if (has_blemu) {
        report.start_error = signals < 0 ? errno : start(arguments, &original);
        if (!report.start_error) has_blemu = keep(blemu, signals, strcmp(arguments[MODE], "all") == 0);
        kill_all();
    }
    if (!has_blemu || send(blemu, &report, sizeof report, MSG_NOSIGNAL) != sizeof report) {
        nftw(arguments[FOLDER], remove_entry, 8, FTW_DEPTH | FTW_PHYS);
        return CANNOT_RUN;
    }
    if (report.start_error) dprintf(blemu, "%s", strerror(report.start_error));
    return status;
}

#include "calls/by_preload.h"

#include "calls/datagrams.h"
#include "calls/message.h"
#include "calls/table.h"
#include "time/scheduler.h"
#include "time/waits.h"

static int listener = -1;

int preload_listen(const char *session) {
    struct sockaddr_un address = {.sun_family = AF_UNIX};
    snprintf(address.sun_path, sizeof address.sun_path, "%.90s/" CALL_SOCKET, session);
    listener = socket(AF_UNIX, SOCK_DGRAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0);
    return bind(listener, (struct sockaddr *)&address, sizeof address) == 0 && chmod(address.sun_path, 0666) == 0
               ? listener
               : -1;
}

static bool has_calls(void) { return poll(&(struct pollfd){listener, POLLIN, 0}, 1, 0) > 0; }

static void send_answer(struct call *call, struct answer answer) {
    answer.fd_address = call->given_address;
    answer.fd_closes_on_exec = call->given_closes_on_exec;
    datagram_send(listener, &answer, sizeof answer, call->given_fd, &call->sender, call->sender_size);
    if (call->given_fd >= 0) close(call->given_fd);
    if (call->first_fd >= 0) close(call->first_fd);
    call->given_fd = call->first_fd = -1;
}

static void answer(struct call *call, long result) {
    send_answer(call, (struct answer){.kind = call->thread->process->is_blemu ? ANSWER_LEAVE
                                              : result == PASS                ? ANSWER_PASS
                                                                              : ANSWER_RESULT,
                                      .value = result});
}

static long give_fd(struct call *call, int fd, bool close_on_exec, uint64_t address) {
    call->given_fd = fcntl(fd, F_DUPFD_CLOEXEC, 0);
    call->given_closes_on_exec = close_on_exec;
    call->given_address = address;
    return call->given_fd < 0 ? -errno : 0;
}

static int borrow_fd(struct call *call, int fd) {
    return fd == INT_ARG(0) ? fcntl(call->first_fd, F_DUPFD_CLOEXEC, 0) : -1;
}

static void begin_wait(struct call *call, uint64_t ticket) {
    send_answer(call, (struct answer){.kind = ANSWER_WAIT, .value = (int64_t)ticket});
}

/* libc goes back into a lock's wait after a signal, and then reads the timeout anew. */
static void break_wait(struct call *call) {
    siginfo_t info = {.si_signo = WAKE_SIGNAL, .si_code = SI_QUEUE};
    info.si_value.sival_int = SYS_wait_returned;
    if (call->far_time) write_time(call, call->far_time, 0);
    syscall(SYS_rt_tgsigqueueinfo, call->thread->process->id, call->thread->id, WAKE_SIGNAL, &info);
}

const struct way BY_PRELOAD = {false, has_calls, answer, give_fd, borrow_fd, begin_wait, break_wait};

void preload_serve(void) {
    struct question question;
    struct call call = {.given_fd = -1, .sender_size = sizeof call.sender};
    if (datagram_receive(listener, &question, sizeof question, &call.first_fd, &call.sender, &call.sender_size) !=
        sizeof question)
        return;
    call.thread = thread_of((pid_t)question.thread);
    call.number = question.number;
    call.frame = question.frame;
    call.far_time = question.far_time;
    memcpy(call.args, question.args, sizeof call.args);
    if (!call.thread) {
        send_answer(&call, (struct answer){.kind = ANSWER_PASS});
    } else if (call.number == SYS_wait_returned) {
        answer(&call, wait_returned(&call, call.args[0], (long)call.args[1]));
        scheduler_heard_call(false);
    } else {
        dispatch(&call);
    }
}

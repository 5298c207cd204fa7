/* libc's clocks, sleeps and waits for descriptors. */
#include "preload/library.h"

#include <poll.h>
#include <sys/epoll.h>
#include <sys/select.h>
#include <sys/sysinfo.h>
#include <sys/time.h>
#include <sys/times.h>
#include <threads.h>

enum { SET_SIZE = 8, THOUSAND = 1000, MILLION = 1000000 };

STAND_IN(int, clock_gettime, (clockid_t clock, struct timespec *now), CALL(clock_gettime, clock, now), clock, now)
STAND_IN(int, gettimeofday, (struct timeval * now, void *zone), CALL(gettimeofday, now, zone), now, zone)
STAND_IN(clock_t, times, (struct tms * used), CALL(times, used), used)
STAND_IN(int, sysinfo, (struct sysinfo * about), CALL(sysinfo, about), about)
STAND_IN(int, clock_settime, (clockid_t clock, const struct timespec *now), CALL(clock_settime, clock), clock, now)
STAND_IN(int, settimeofday, (const struct timeval *now, const struct timezone *zone), CALL(settimeofday, now), now,
         zone)
STAND_IN(int, nanosleep, (const struct timespec *span, struct timespec *left), CALL(nanosleep, span, left), span, left)

EXPORT time_t time(time_t *result) {
    struct timespec now;
    clock_gettime(CLOCK_REALTIME, &now);
    return result ? *result = now.tv_sec : now.tv_sec;
}

EXPORT int timespec_get(struct timespec *now, int base) {
    return base == TIME_UTC && clock_gettime(CLOCK_REALTIME, now) == 0 ? base : REAL(timespec_get)(now, base);
}

EXPORT int clock_nanosleep(clockid_t clock, int flags, const struct timespec *time, struct timespec *left) {
    long result = emulate(CALL(clock_nanosleep, clock, flags, time, left));
    return result == PASS ? REAL(clock_nanosleep)(clock, flags, time, left) : (int)-result;
}

EXPORT unsigned sleep(unsigned seconds) {
    struct timespec left = {seconds, 0};
    return nanosleep(&left, &left) == 0 ? 0 : (unsigned)left.tv_sec;
}

EXPORT int usleep(useconds_t micros) {
    return nanosleep(&(struct timespec){micros / MILLION, micros % MILLION * (long)THOUSAND}, NULL);
}

EXPORT int thrd_sleep(const struct timespec *span, struct timespec *left) {
    int error = clock_nanosleep(CLOCK_REALTIME, 0, span, left);
    return error == 0 ? 0 : error == EINTR ? -1 : -2;
}

/* libc hides that the kernel tells tkill from kill. */
EXPORT int sigtimedwait(const sigset_t *set, siginfo_t *info, const struct timespec *span) {
    long result = emulate(CALL(rt_sigtimedwait, set, info, span, SET_SIZE));
    if (result > 0 && info && info->si_code == SI_TKILL) info->si_code = SI_USER;
    return result == PASS ? REAL(sigtimedwait)(set, info, span) : (int)to_libc(result);
}

/* The kernel writes the time that is left, which libc keeps from the caller. */
#define COPY(span) ((span) ? &(struct timespec){(span)->tv_sec, (span)->tv_nsec} : NULL)

STAND_IN(int, ppoll, (struct pollfd * fds, nfds_t count, const struct timespec *span, const sigset_t *mask),
         CALL(ppoll, fds, count, COPY(span), mask, SET_SIZE), fds, count, span, mask)
STAND_IN(int, epoll_pwait, (int fd, struct epoll_event *events, int most, int millis, const sigset_t *mask),
         CALL(epoll_pwait, fd, events, most, millis, mask, SET_SIZE), fd, events, most, millis, mask)
STAND_IN(int, epoll_wait, (int fd, struct epoll_event *events, int most, int millis),
         CALL(epoll_pwait, fd, events, most, millis), fd, events, most, millis)

/* glibc has had this only since 2.35. */
EXPORT int epoll_pwait2(int fd, struct epoll_event *events, int most, const struct timespec *span,
                        const sigset_t *mask) {
    return (int)syscall(SYS_epoll_pwait2, (long)fd, events, (long)most, span, mask, (long)SET_SIZE);
}

EXPORT int poll(struct pollfd *fds, nfds_t count, int millis) {
    struct timespec span = {millis / THOUSAND, millis % THOUSAND * (long)MILLION};
    return (int)EMULATE(CALL(ppoll, fds, count, millis < 0 ? NULL : &span), REAL(poll)(fds, count, millis));
}

EXPORT int pselect(int count, fd_set *reads, fd_set *writes, fd_set *errors, const struct timespec *span,
                   const sigset_t *mask) {
    long masking[2] = {(long)mask, SET_SIZE};
    return (int)EMULATE(CALL(pselect6, count, reads, writes, errors, COPY(span), masking),
                        REAL(pselect)(count, reads, writes, errors, span, mask));
}

EXPORT int select(int count, fd_set *reads, fd_set *writes, fd_set *errors, struct timeval *span) {
    struct timespec left = {span ? span->tv_sec + span->tv_usec / MILLION : 0,
                            span ? span->tv_usec % MILLION * THOUSAND : 0};
    long result = span && (span->tv_sec < 0 || span->tv_usec < 0)
                      ? PASS
                      : emulate(CALL(pselect6, count, reads, writes, errors, span ? &left : NULL));
    if (result != PASS && span) *span = (struct timeval){left.tv_sec, left.tv_nsec / THOUSAND};
    return result == PASS ? REAL(select)(count, reads, writes, errors, span) : (int)to_libc(result);
}

/* The fortified forms. libc is left to report an overflow. */
EXPORT int __poll_chk(struct pollfd *fds, nfds_t count, int millis, size_t room) {
    return room / sizeof *fds < count ? REAL(__poll_chk)(fds, count, millis, room) : poll(fds, count, millis);
}

EXPORT int __ppoll_chk(struct pollfd *fds, nfds_t count, const struct timespec *span, const sigset_t *mask,
                       size_t room) {
    return room / sizeof *fds < count ? REAL(__ppoll_chk)(fds, count, span, mask, room) : ppoll(fds, count, span, mask);
}

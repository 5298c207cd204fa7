/* When a timer of any kind falls due. */
#ifndef SCHEDULE_H
#define SCHEDULE_H

#include "base/call.h"

/* `due` is NEVER while it is not armed. */
struct schedule {
    clockid_t clock;
    nanos due, interval;
};

struct itimerspec schedule_get(const struct schedule *schedule);
/* Gives 0 or -EINVAL. */
int schedule_set(struct schedule *schedule, const struct itimerspec *setting, bool absolute);
/* The same with the caller's memory. `old` may be 0. */
int schedule_exchange(struct schedule *schedule, const struct call *call, uint64_t new, uint64_t old, bool absolute);
int schedule_report(const struct schedule *schedule, const struct call *call, uint64_t theirs);
/* Counts the expirations up to now, and moves on past them. */
uint64_t schedule_expire(struct schedule *schedule);

#endif

#include "time/schedule.h"

#include "time/bench.h"

struct itimerspec schedule_get(const struct schedule *schedule) {
    nanos now = bench_now();
    return (struct itimerspec){to_timespec(schedule->interval),
                               to_timespec(schedule->due == NEVER ? 0 : later(1, schedule->due - now))};
}

int schedule_set(struct schedule *schedule, const struct itimerspec *setting, bool absolute) {
    if (!is_valid(&setting->it_value) || !is_valid(&setting->it_interval)) return -EINVAL;
    nanos value = to_nanos(&setting->it_value), now = bench_now();
    schedule->interval = to_nanos(&setting->it_interval);
    schedule->due = value == 0 || value == NEVER ? NEVER
                    : absolute                   ? value - clock_offset(schedule->clock)
                                                 : plus(now, value);
    return 0;
}

int schedule_exchange(struct schedule *schedule, const struct call *call, uint64_t new, uint64_t old, bool absolute) {
    struct itimerspec setting, before = schedule_get(schedule);
    int result = copy_in(call, &setting, new, sizeof setting);
    if (result == 0) result = schedule_set(schedule, &setting, absolute);
    return result == 0 && old ? copy_out(call, old, &before, sizeof before) : result;
}

int schedule_report(const struct schedule *schedule, const struct call *call, uint64_t theirs) {
    struct itimerspec setting = schedule_get(schedule);
    return copy_out(call, theirs, &setting, sizeof setting);
}

uint64_t schedule_expire(struct schedule *schedule) {
    nanos now = bench_peek();
    if (schedule->due > now) return 0;
    nanos missed = schedule->interval ? (now - schedule->due) / schedule->interval : 0;
    schedule->due = schedule->interval ? plus(schedule->due + missed * schedule->interval, schedule->interval) : NEVER;
    return (uint64_t)missed + 1;
}

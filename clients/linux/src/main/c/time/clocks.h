/* The calls that read a clock or sleep. */
#ifndef CLOCKS_H
#define CLOCKS_H

#include "base/call.h"

handler on_clock_gettime, on_gettimeofday, on_time, on_times, on_sysinfo, on_set_time;
handler on_nanosleep, on_clock_nanosleep, on_sigtimedwait;

/*
 * The call only looks whether a time or an event has come. If its thread does little else, it is waiting in a loop, and
 * each look must take some bench time. This gives PENDING if `again` is to get the call after that, and else 0.
 */
long look(struct call *call, handler *again);

#endif

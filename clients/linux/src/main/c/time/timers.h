/* The timers that send a signal: alarm, setitimer and timer_create. Those on processor time stay in the kernel. */
#ifndef TIMERS_H
#define TIMERS_H

#include "base/call.h"

void timers_set_up(void);

handler on_alarm, on_setitimer, on_getitimer;
handler on_timer_create, on_timer_settime, on_timer_gettime, on_timer_getoverrun, on_timer_delete;

#endif

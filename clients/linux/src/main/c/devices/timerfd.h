/* timerfd. Its pipe holds one count of expirations, or nothing. */
#ifndef TIMERFD_H
#define TIMERFD_H

#include "base/call.h"

void timerfd_set_up(void);

handler on_timerfd_create, on_timerfd_settime, on_timerfd_gettime;

#endif

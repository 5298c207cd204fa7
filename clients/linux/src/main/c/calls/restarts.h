/*
 * A signal that comes in the moment before the supervisor takes a call would fail it with EINTR, even a call such as
 * stat or a transfer. So every handler gets SA_RESTART. When one that did not ask for it returns, and the call that is
 * about to be made again is really blocking, that call is given its EINTR after all.
 */
#ifndef RESTARTS_H
#define RESTARTS_H

#include "base/call.h"

handler on_sigaction, on_sigreturn;

#endif

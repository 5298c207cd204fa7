/*
 * Futex waits with a timeout, which every lock, condition variable and runtime is built on. Those without one stay in
 * the kernel. A held wait is in no queue of the kernel's, so each wake comes here first. It may wake more threads than
 * it asked for, which futex(2) allows.
 */
#ifndef FUTEXES_H
#define FUTEXES_H

#include "base/call.h"

handler on_futex;

#endif

/* Looks at a thread that is blocked in the kernel, and tells the user if it has got round the way in. */
#ifndef ESCAPES_H
#define ESCAPES_H

#include "base/call.h"

void check_for_escape(struct thread *thread);

#endif

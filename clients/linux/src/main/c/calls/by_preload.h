/* The way in where seccomp is refused: a preloaded library sends the calls that the program makes through libc. */
#ifndef BY_PRELOAD_H
#define BY_PRELOAD_H

#include "base/call.h"

extern const struct way BY_PRELOAD;

/* Gives the socket on which the calls come, or -1. */
int preload_listen(const char *session);
/* Takes one call. The socket must be readable. */
void preload_serve(void);

#endif

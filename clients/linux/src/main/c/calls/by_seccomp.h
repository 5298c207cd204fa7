/* The usual way in: a seccomp filter hands the program's system calls to this process. See seccomp_unotify(2). */
#ifndef BY_SECCOMP_H
#define BY_SECCOMP_H

#include "base/call.h"

extern const struct way BY_SECCOMP;

/* Runs in the program's process, before its exec. Gives the listener, or a negative errno. */
int seccomp_install(void);
/* Tries all that this way needs on the new process, which still has `its_fd` open. Gives NULL, or what has failed with
 * errno. */
const char *seccomp_take_over(int listener, pid_t process, int its_fd);
/* Takes one call. The listener must be readable. */
void seccomp_serve(void);

#endif

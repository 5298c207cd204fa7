/*
 * The program, and every process that it starts. None may outlive blemu, which Java cannot see to: it does nothing
 * after SIGKILL, and it loses sight of a daemon. So orphans are handed to this process instead of init.
 */
#ifndef PROGRAM_H
#define PROGRAM_H

#include "base/common.h"

/* Blocks every signal, and gives a descriptor on which they arrive. */
int program_prepare(void);
/*
 * Starts `file`. With `by_seccomp` it gives the listener, or -1 and in `refused` the step that has failed with errno.
 * Otherwise the program gets the preload library, and this gives 0.
 */
int program_start(const char *file, char **arguments, const char *session, bool by_seccomp, const char **refused);
/* Takes the signals that have come, and collects the processes that have ended. Says whether the run goes on. */
bool program_serve(bool waits_for_all);
/* `from_terminal` says that blemu's whole process group has had it already. */
void program_signal(int number, bool from_terminal);
/* Kills all that is left, and gives how many there were besides the program. */
int program_kill_all(void);
/* The program's exit status, or -1 if it has not ended by itself. */
int program_status(void);
/* Whether that status stands for a signal. */
bool program_ended_by_signal(void);
/* Why its exec has failed, or 0. */
int program_start_error(void);

#endif

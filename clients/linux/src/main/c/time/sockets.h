/* What is known of the program's sockets: which lead out of the run, and which have a timeout for receiving. */
#ifndef SOCKETS_H
#define SOCKETS_H

#include "base/call.h"

/* `port` is the server's. */
void sockets_set_up(int port);
/* Whether the program has connected to the server by itself. */
bool has_own_client(void);
/* Whether a thread's descriptor is the standard stream with the number `ours` that the run was given. */
bool is_inherited(const struct thread *thread, int fd, int ours);
/* A terminal, a network socket, a local socket that has been connected by name, or a pipe from outside the run. */
bool leads_outside(const struct call *call, int fd);
/* The SO_RCVTIMEO of a socket within the run, or 0. */
nanos receive_timeout(const struct call *call, int fd);

handler on_connect, on_setsockopt;

#endif

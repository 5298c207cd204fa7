/* What is known of the program's sockets: which lead out of the run, and which have a timeout for receiving. */
#ifndef SOCKETS_H
#define SOCKETS_H

#include "base/call.h"

/* `port` is the server's. */
void sockets_set_up(int port);
/* Whether the program has connected to the server by itself. */
bool has_own_client(void);
/* A terminal, a network socket, or a local socket that has been connected by name. */
bool leads_outside(const struct call *call, int fd);
/* The SO_RCVTIMEO of a socket within the run, or 0. */
nanos receive_timeout(const struct call *call, int fd);

handler on_connect, on_setsockopt;

#endif

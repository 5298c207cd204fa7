/*
 * Saves round trips to a server that nobody else uses. A wait is kept back and goes out ahead of the next request, and
 * each request takes a question for the time along. The server gets the same waits as it would one by one.
 */
#ifndef PIPELINE_H
#define PIPELINE_H

#include "base/common.h"

#include "blemu.h"

/* Connects a client to the socket that blemu has put in the session folder for this. */
bool pipeline_connect(blemu *client, const char *session);
/* Keeps a wait back. Gives false if no more can be kept. */
bool pipeline_defer(nanos span);
bool pipeline_has_waits(void);
/* The bench time after the last request and the waits that have been kept back since. */
uint64_t pipeline_time(void);

#endif

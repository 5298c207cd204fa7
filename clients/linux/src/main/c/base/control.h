/*
 * The socket to the `blemu exec` that has started this process. Both sides send lines, with tabs between the fields.
 *
 *   From blemu: the settings, up to "start"; "cue TIME" in answer to a cue; "signal NUMBER [terminal]"; "end".
 *   To blemu:   "cue TIME"; "note TEXT"; "unused" if the program has not touched the bench; and last "failed TEXT",
 * "refused TEXT" or "ended STATUS KILLED [signal]".
 */
#ifndef CONTROL_H
#define CONTROL_H

#include "base/common.h"

enum { MAX_FIELDS = 6 };

/* The fields that a line lacks are empty. They last until the next line is read. */
struct message {
    const char *fields[MAX_FIELDS];
};

/* A connection to a socket in the session folder, or -1. */
int connect_within(const char *session, const char *name);
/* `on_order` gets each line that is no answer, and NULL once blemu has gone. It does not return from that. */
bool control_connect(const char *session, void (*on_order)(const struct message *));
int control_fd(void);
/* Waits for the next line, and gives false if blemu has gone. */
bool control_read(struct message *message);
/* Takes the orders that have come. */
void control_serve(void);
__attribute__((format(printf, 1, 2))) bool control_send(const char *format, ...);
/* Lets blemu's script play, and gives its next cue. See CUE in time/bench.c. */
nanos control_cue(nanos wanted);
/* Tells the user something at the end of the run. The same text is told once. */
__attribute__((format(printf, 1, 2))) void note(const char *format, ...);

#endif

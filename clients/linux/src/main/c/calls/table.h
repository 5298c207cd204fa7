/* The closed set of system calls that are answered here, and the handler of each. */
#ifndef TABLE_H
#define TABLE_H

#include "base/call.h"

struct entry {
    long number;
    handler *handle;
    /* It is left alone on the realtime clock. */
    bool is_about_time;
};

/* Ends with an entry that has no handler. */
extern const struct entry TABLE[];

/* Handles a call that has been taken from a way in, and answers it unless it waits. */
void dispatch(struct call *call);

#endif

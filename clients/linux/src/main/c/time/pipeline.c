/* The frames are those of protocol-spec/SPEC.md. */
#include "time/pipeline.h"

#include "base/control.h"

#include <sched.h>
#include <sys/socket.h>

enum { MAGIC = 0xB1, VERSION = 1, ADVANCE = 0x40, NOW = 0x41, FLAG_ERROR = 0x40 };
enum { LENGTH_AT = 2, OPERATION_AT = 10, FLAGS_AT = 11, HEADER = 12 };
enum { MOST_WAITS = 64, CHUNK = 4096 };

/* Waking a core that has gone to sleep costs more than a request does, so it is kept awake this long for the reply. */
#define SPIN (100 * MICROSECOND)

struct buffer {
    uint8_t *bytes;
    size_t used, capacity;
};

static int server = -1;
static struct buffer out, in;
static unsigned waits;
static uint64_t bench_time;
/* What the client has yet to take of its reply. */
static size_t reply_start, reply_end;

static uint8_t *room(struct buffer *buffer, size_t size) {
    if (buffer->used + size > buffer->capacity &&
        !(buffer->bytes = realloc(buffer->bytes, buffer->capacity = 2 * (buffer->used + size))))
        abort();
    return buffer->bytes + buffer->used;
}

static uint64_t number_at(size_t at, unsigned width) {
    uint64_t value = 0;
    while (width-- > 0) value = value << 8 | in.bytes[at + width];
    return value;
}

static long gather(void *context, const uint8_t *bytes, size_t length) {
    (void)context;
    memcpy(room(&out, length), bytes, length);
    out.used += length;
    return (long)length;
}

static void add_frame(uint8_t operation, uint64_t value, uint8_t width) {
    uint8_t frame[HEADER + sizeof value] = {MAGIC, VERSION, [LENGTH_AT] = width, [OPERATION_AT] = operation};
    for (unsigned i = 0; i < width; i++) frame[HEADER + i] = (uint8_t)(value >> 8 * i);
    gather(NULL, frame, HEADER + width);
}

static long receive(void) {
    for (nanos end = wall_time() + SPIN; wall_time() < end; sched_yield()) {
        long count = recv(server, room(&in, CHUNK), CHUNK, MSG_DONTWAIT);
        if (count >= 0 || errno != EAGAIN) return count;
    }
    return recv(server, room(&in, CHUNK), CHUNK, 0);
}

/* Gives the end of the frame that starts at `at`, or 0 if it does not come. */
static size_t await_frame(size_t at) {
    while (in.used < at + HEADER || in.used < at + HEADER + number_at(at + LENGTH_AT, 4)) {
        long count = receive();
        if (count <= 0) return 0;
        in.used += (size_t)count;
    }
    return at + HEADER + number_at(at + LENGTH_AT, 4);
}

static bool exchange(void) {
    add_frame(NOW, 0, 0);
    for (size_t sent = 0; sent < out.used;) {
        long count = send(server, out.bytes + sent, out.used - sent, MSG_NOSIGNAL);
        if (count <= 0) return false;
        sent += (size_t)count;
    }
    out.used = in.used = reply_start = 0;
    for (; waits > 0; waits--) {
        size_t end = await_frame(reply_start);
        if (end == 0) return false;
        if (in.bytes[reply_start + FLAGS_AT] & FLAG_ERROR)
            note("the bench could not follow one of the program's sleeps, so its time is behind the program's");
        reply_start = end;
    }
    if (!(reply_end = await_frame(reply_start)) || !await_frame(reply_end)) return false;
    if (!(in.bytes[reply_end + FLAGS_AT] & FLAG_ERROR)) bench_time = number_at(reply_end + HEADER, sizeof bench_time);
    return true;
}

/* The client asks for its reply only when its request is complete. The server is in blemu, so it needs no timeout. */
static long deliver(void *context, uint8_t *bytes, size_t capacity, uint32_t timeout_ms) {
    (void)context, (void)timeout_ms;
    if (reply_start == reply_end && !exchange()) return 0;
    size_t count = (size_t)earlier((nanos)capacity, (nanos)(reply_end - reply_start));
    memcpy(bytes, in.bytes + reply_start, count);
    reply_start += count;
    return (long)count;
}

bool pipeline_connect(blemu *client, const char *session) {
    blemu_attach(client, (blemu_transport){gather, deliver, NULL});
    return (server = connect_within(session, "bench")) >= 0;
}

bool pipeline_defer(nanos span) {
    if (waits == MOST_WAITS) return false;
    add_frame(ADVANCE, (uint64_t)span, sizeof span);
    bench_time += (uint64_t)span;
    waits++;
    return true;
}

bool pipeline_has_waits(void) { return waits > 0; }

uint64_t pipeline_time(void) { return bench_time; }

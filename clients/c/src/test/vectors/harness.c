/*
 * Plays the golden vectors to the client, through a transport that moves a few bytes at a time.
 * CClientTest turns each vector into a call and its expected results, in steps.inc.
 */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "blemu.h"

static struct {
    uint8_t bytes[4096];
    size_t length, position;
} sent, reply, golden;

/* Where the calls put their results. */
static uint8_t byte, length, data[8][2 * BLEMU_BLOCK_MAX];
static uint16_t word;
static uint64_t nanos;
static blemu_value values[8];
static blemu_message messages[8];

static long send_some(void *context, const uint8_t *bytes, size_t count) {
    (void)context;
    count = count > 5 ? 5 : count;
    memcpy(sent.bytes + sent.length, bytes, count);
    sent.length += count;
    return (long)count;
}

static long receive_one(void *context, uint8_t *bytes, size_t capacity, uint32_t timeout_ms) {
    (void)context, (void)capacity, (void)timeout_ms;
    if (reply.position == reply.length) return 0;
    *bytes = reply.bytes[reply.position++];
    return 1;
}

static size_t from_hex(const char *hex, uint8_t *bytes) {
    size_t count = 0;
    for (char *end; *hex; hex = end) bytes[count++] = (uint8_t)strtoul(hex, &end, 16);
    return count;
}

static blemu_status play(blemu *client, blemu_status (*call)(blemu *), uint32_t id) {
    blemu_attach(client, (blemu_transport){send_some, receive_one, NULL});
    client->id = id - 1;
    sent.length = reply.position = 0;
    return call(client);
}

static void require(int holds, const char *name, const char *what) {
    if (!holds) exit(printf("%s: %s\n", name, what) > 0);
}

static void step(const char *name, uint32_t id, const char *request, const char *answer, blemu_status (*call)(blemu *),
                 int (*as_expected)(blemu *, blemu_status)) {
    blemu client;
    golden.length = from_hex(request, golden.bytes);
    size_t whole = reply.length = from_hex(answer, reply.bytes);
    blemu_status status = play(&client, call, id);
    require(sent.length == golden.length && memcmp(sent.bytes, golden.bytes, sent.length) == 0, name, "the request differs");
    require(as_expected(&client, status) && reply.position == whole, name, "the reply is misread");

    for (reply.length = 0; reply.length < whole; reply.length++) {
        require(play(&client, call, id) == BLEMU_DISCONNECTED && *client.error, name, "a reply that is cut short is taken");
        require(call(&client) == BLEMU_DISCONNECTED, name, "a broken connection is used again");
    }
    /* The sanitizers watch what a damaged reply does. */
    for (size_t bit = 0; bit < 8 * whole; bit++) {
        reply.bytes[bit / 8] ^= (uint8_t)(1 << bit % 8);
        status = play(&client, call, id);
        int in_identity = bit / 8 < 2 || (bit / 8 >= 6 && bit / 8 < 11);
        require(!in_identity || status == BLEMU_DISCONNECTED, name, "the reply to another request is taken");
        reply.bytes[bit / 8] ^= (uint8_t)(1 << bit % 8);
    }
    printf("ok\n");
}

#include "steps.inc"

/* See blemu.h. The frames are those of protocol-spec/SPEC.md. */
#if !defined(BLEMU_NO_SOCKETS) && !defined(_POSIX_C_SOURCE) && !defined(_GNU_SOURCE) && !defined(__APPLE__)
#define _POSIX_C_SOURCE 200809L
#endif

#include "blemu.h"

#include <stdio.h>
#include <string.h>

#ifndef BLEMU_NO_SOCKETS
#include <arpa/inet.h>
#include <errno.h>
#include <fcntl.h>
#include <netdb.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <stdlib.h>
#include <sys/socket.h>
#include <sys/time.h>
#include <unistd.h>
#endif

enum { MAGIC = 0xB1, VERSION = 1, FLAG_PEC = 0x01, FLAG_ERROR = 0x40, FLAG_REPLY = 0x80, NUMBER_TAG = 0 };
enum { HELLO = 0x01, USE, RESET, TRANSFER = 0x20,
    BUS_START,
    BUS_WRITE,
    BUS_READ,
    BUS_STOP, SET = 0x30, GET, ADVANCE = 0x40, NOW, ADVANCE_TO_PIN };
enum {
    QUICK = 0x10, READ_BYTE, WRITE_BYTE, READ_BYTE_DATA, WRITE_BYTE_DATA, READ_WORD_DATA, WRITE_WORD_DATA, PROCESS_CALL,
    READ_BLOCK, WRITE_BLOCK, BLOCK_PROCESS_CALL, READ_I2C_BLOCK, WRITE_I2C_BLOCK
};
#define DEFAULT_TIMEOUT_MS 10000u
#define LONGEST_WAIT_MS 0x7FFFFFFFu
#define LONGEST_TEXT 0xFFFFu

/* ---- The stream. Once it has broken these do nothing, so a call checks only at its end. ---- */

static blemu_status hang_up(blemu *c, const char *why) {
    if (c->connected) {
        snprintf(c->error, sizeof c->error, "%s", why);
        c->connected = 0;
    }
    return BLEMU_DISCONNECTED;
}

static blemu_status garbled(blemu *c) { return hang_up(c, "the peer does not answer as a blemu server does"); }

static blemu_status refuse(blemu *c, const char *why) {
    if (!c->connected) return BLEMU_DISCONNECTED;
    snprintf(c->error, sizeof c->error, "%s", why);
    return BLEMU_REFUSED;
}

static void flush(blemu *c) {
    for (size_t sent = 0; c->connected && sent < c->end;) {
        long count = c->transport.send(c->transport.context, c->buffer + sent, c->end - sent);
        if (count <= 0) hang_up(c, "the connection to the server was lost");
        sent += (size_t)count;
    }
    c->start = c->end = 0;
}

static void put(blemu *c, uint64_t value, unsigned width) {
    for (; width > 0; width--, value >>= 8) {
        if (c->end == sizeof c->buffer) flush(c);
        c->buffer[c->end++] = (uint8_t)value;
    }
}

static void put_bytes(blemu *c, const void *bytes, size_t length, unsigned length_width) {
    put(c, length, length_width);
    for (size_t i = 0; i < length; i++) put(c, ((const uint8_t *)bytes)[i], 1);
}

static uint8_t take_byte(blemu *c) {
    if (c->unread == 0) garbled(c);
    if (c->connected && c->start == c->end) {
        long count = c->transport.receive(c->transport.context, c->buffer, sizeof c->buffer, c->wait_ms);
        if (count <= 0) hang_up(c, "the server has gone, or does not answer");
        c->start = 0;
        c->end = count > 0 ? (size_t)count : 0;
    }
    if (!c->connected) return 0;
    c->unread--;
    return c->buffer[c->start++];
}

static uint64_t take(blemu *c, unsigned width) {
    uint64_t value = 0;
    for (unsigned i = 0; i < width; i++) value |= (uint64_t)take_byte(c) << (8 * i);
    return value;
}

static void take_bytes(blemu *c, uint8_t *bytes, size_t length) {
    for (size_t i = 0; i < length; i++) bytes[i] = take_byte(c);
}

static void take_text(blemu *c, char *text, size_t capacity) {
    size_t kept = 0;
    for (uint64_t left = take(c, 2); left > 0; left--) {
        char next = (char)take_byte(c);
        if (c->connected && kept + 1 < capacity) text[kept++] = next;
    }
    if (c->connected && capacity > 0) text[kept] = '\0';
}

/* ---- Frames ---- */

static void begin(blemu *c, uint8_t operation, unsigned flags, size_t length) {
    c->start = c->end = 0;
    c->operation = operation;
    c->wait_ms = c->timeout_ms;
    put(c, MAGIC, 1);
    put(c, VERSION, 1);
    put(c, length, 4);
    put(c, ++c->id, 4);
    put(c, operation, 1);
    put(c, flags, 1);
}

/* Skips what is left of the reply, to which a later server may have added. */
static blemu_status end(blemu *c, blemu_status status) {
    while (c->connected && c->unread > 0) take_byte(c);
    return c->connected ? status : BLEMU_DISCONNECTED;
}

/* Sends the request, and reads its reply as far as the results. */
static blemu_status exchange(blemu *c) {
    flush(c);
    c->unread = 12;
    if (take(c, 1) != MAGIC || take(c, 1) != VERSION) return garbled(c);
    uint32_t length = (uint32_t)take(c, 4);
    if (take(c, 4) != c->id || take(c, 1) != c->operation) return garbled(c);
    unsigned flags = take_byte(c);
    if (!(flags & FLAG_REPLY)) return garbled(c);
    c->unread = length;
    c->error[0] = '\0';
    if (flags & FLAG_ERROR) {
        take(c, 4);
        take_text(c, c->error, sizeof c->error);
        return BLEMU_REFUSED;
    }
    unsigned status = c->operation >= QUICK && c->operation <= TRANSFER ? take_byte(c) : 0;
    if (status > BLEMU_PEC_ERROR) return garbled(c);
    if (status != BLEMU_OK) {
        c->failed_message = (unsigned)take(c, 1);
        c->failed_byte = (unsigned)take(c, 2);
    }
    if (status != BLEMU_OK && c->connected) {
        snprintf(c->error, sizeof c->error, "%s at message %u, byte %u", blemu_status_name((blemu_status)status),
                 c->failed_message, c->failed_byte);
    }
    return c->connected ? (blemu_status)status : BLEMU_DISCONNECTED;
}

/* A request of one text, or of two. */
static blemu_status with_texts(blemu *c, uint8_t operation, const char *first, const char *second) {
    if (strlen(first) > LONGEST_TEXT || (second && strlen(second) > LONGEST_TEXT)) return refuse(c, "a text is too long");
    begin(c, operation, 0, 2 + strlen(first) + (second ? 2 + strlen(second) : 0));
    put_bytes(c, first, strlen(first), 2);
    if (second) put_bytes(c, second, strlen(second), 2);
    return end(c, exchange(c));
}

void blemu_attach(blemu *c, blemu_transport transport) {
    memset(c, 0, sizeof *c);
    c->timeout_ms = DEFAULT_TIMEOUT_MS;
    c->socket = -1;
    c->transport = transport;
    c->connected = 1;
}

void blemu_close(blemu *c) {
    hang_up(c, "the client is closed");
#ifndef BLEMU_NO_SOCKETS
    if (c->socket >= 0) close(c->socket);
#endif
    c->socket = -1;
}

const char *blemu_status_name(blemu_status status) {
    static const char *const names[] = {"disconnected",     "refused", "ok",       "address-nack", "data-nack",
                                        "arbitration-lost", "timeout", "bus-busy", "pec-error"};
    return status >= BLEMU_DISCONNECTED && status <= BLEMU_PEC_ERROR ? names[status - BLEMU_DISCONNECTED] : "unknown";
}

blemu_status blemu_hello(blemu *c, const char *token) { return with_texts(c, HELLO, token ? token : "", NULL); }

blemu_status blemu_use_bench(blemu *c, const char *name) { return with_texts(c, USE, name, NULL); }

blemu_status blemu_reset(blemu *c) {
    begin(c, RESET, 0, 0);
    return end(c, exchange(c));
}

/* ---- The bus ---- */

/* Sends the address, then `width` bytes of `fields`, then a block if the operation has one. */
static blemu_status smbus(blemu *c, uint8_t operation, unsigned address, uint32_t fields, unsigned width,
                          const uint8_t *block, uint8_t length) {
    int has_block = operation == WRITE_BLOCK || operation == BLOCK_PROCESS_CALL || operation == WRITE_I2C_BLOCK;
    int has_pec = (address & BLEMU_PEC) && operation != QUICK && operation < READ_I2C_BLOCK;
    if ((address & ~BLEMU_PEC) > 0xFF) return refuse(c, "an address has 7 bits");
    begin(c, operation, has_pec ? FLAG_PEC : 0, 1 + width + (has_block ? 1u + length : 0));
    put(c, address, 1);
    put(c, fields, width);
    if (has_block) put_bytes(c, block, length, 1);
    return exchange(c);
}

static blemu_status end_with_byte(blemu *c, blemu_status status, uint8_t *value) {
    if (status == BLEMU_OK) *value = take_byte(c);
    return end(c, status);
}

static blemu_status end_with_word(blemu *c, blemu_status status, uint16_t *value) {
    if (status == BLEMU_OK) *value = (uint16_t)take(c, 2);
    return end(c, status);
}

static blemu_status end_with_block(blemu *c, blemu_status status, uint8_t *data, uint8_t *length) {
    if (status == BLEMU_OK) take_bytes(c, data, *length = take_byte(c));
    return end(c, status);
}

static uint32_t pair(uint8_t reg, uint16_t value) { return reg | (uint32_t)value << 8; }

blemu_status blemu_quick(blemu *c, unsigned address, int read) {
    return end(c, smbus(c, QUICK, address, read != 0, 1, NULL, 0));
}

blemu_status blemu_read_byte(blemu *c, unsigned address, uint8_t *value) {
    return end_with_byte(c, smbus(c, READ_BYTE, address, 0, 0, NULL, 0), value);
}

blemu_status blemu_write_byte(blemu *c, unsigned address, uint8_t value) {
    return end(c, smbus(c, WRITE_BYTE, address, value, 1, NULL, 0));
}

blemu_status blemu_read_byte_data(blemu *c, unsigned address, uint8_t reg, uint8_t *value) {
    return end_with_byte(c, smbus(c, READ_BYTE_DATA, address, reg, 1, NULL, 0), value);
}

blemu_status blemu_write_byte_data(blemu *c, unsigned address, uint8_t reg, uint8_t value) {
    return end(c, smbus(c, WRITE_BYTE_DATA, address, pair(reg, value), 2, NULL, 0));
}

blemu_status blemu_read_word_data(blemu *c, unsigned address, uint8_t reg, uint16_t *value) {
    return end_with_word(c, smbus(c, READ_WORD_DATA, address, reg, 1, NULL, 0), value);
}

blemu_status blemu_write_word_data(blemu *c, unsigned address, uint8_t reg, uint16_t value) {
    return end(c, smbus(c, WRITE_WORD_DATA, address, pair(reg, value), 3, NULL, 0));
}

blemu_status blemu_process_call(blemu *c, unsigned address, uint8_t reg, uint16_t value, uint16_t *answer) {
    return end_with_word(c, smbus(c, PROCESS_CALL, address, pair(reg, value), 3, NULL, 0), answer);
}

blemu_status blemu_read_block_data(blemu *c, unsigned address, uint8_t reg, uint8_t *data, uint8_t *length) {
    return end_with_block(c, smbus(c, READ_BLOCK, address, reg, 1, NULL, 0), data, length);
}

blemu_status blemu_write_block_data(blemu *c, unsigned address, uint8_t reg, const uint8_t *data, uint8_t length) {
    return end(c, smbus(c, WRITE_BLOCK, address, reg, 1, data, length));
}

blemu_status blemu_block_process_call(blemu *c, unsigned address, uint8_t reg, const uint8_t *data, uint8_t length,
                                      uint8_t *answer, uint8_t *answer_length) {
    return end_with_block(c, smbus(c, BLOCK_PROCESS_CALL, address, reg, 1, data, length), answer, answer_length);
}

blemu_status blemu_read_i2c_block_data(blemu *c, unsigned address, uint8_t reg, uint8_t *data, uint8_t length) {
    blemu_status status = smbus(c, READ_I2C_BLOCK, address, pair(reg, length), 2, NULL, 0);
    if (status == BLEMU_OK && take_byte(c) != length) return garbled(c);
    if (status == BLEMU_OK) take_bytes(c, data, length);
    return end(c, status);
}

blemu_status blemu_write_i2c_block_data(blemu *c, unsigned address, uint8_t reg, const uint8_t *data, uint8_t length) {
    return end(c, smbus(c, WRITE_I2C_BLOCK, address, reg, 1, data, length));
}

blemu_status blemu_transfer(blemu *c, blemu_message *messages, uint8_t count) {
    size_t length = 1;
    unsigned reads = 0;
    for (unsigned i = 0; i < count; i++) {
        reads += messages[i].flags & BLEMU_READ;
        length += 4u + (messages[i].flags & BLEMU_READ ? 0u : messages[i].length);
    }
    begin(c, TRANSFER, 0, length);
    put(c, count, 1);
    for (unsigned i = 0; i < count; i++) {
        put(c, pair(messages[i].address, messages[i].flags), 2);
        if (messages[i].flags & BLEMU_READ) {
            put(c, messages[i].length, 2);
        } else {
            put_bytes(c, messages[i].data, messages[i].length, 2);
        }
    }
    blemu_status status = exchange(c);
    if (status == BLEMU_OK && take_byte(c) != reads) return garbled(c);
    for (unsigned i = 0; status == BLEMU_OK && i < count; i++) {
        blemu_message *message = &messages[i];
        if (!(message->flags & BLEMU_READ)) continue;
        uint32_t got = (uint32_t)take(c, 2);
        uint32_t most = message->length + (message->flags & BLEMU_BLOCK ? BLEMU_BLOCK_MAX : 0u);
        if (got < message->length || got > most) return garbled(c);
        take_bytes(c, message->data, message->length = (uint16_t)got);
    }
    return end(c, status);
}

/* ---- Signals and time ---- */

/* `byte` goes with a write or a read, and `answer` comes back from one. A failure's place is not sent, as the caller knows it. */
static blemu_status step(blemu *c, uint8_t operation, uint8_t byte, uint8_t *answer, uint64_t *time) {
    unsigned width = operation == BUS_WRITE || operation == BUS_READ;
    begin(c, operation, 0, width + 8);
    put(c, byte, width);
    put(c, time ? *time : 0, 8);
    blemu_status status = exchange(c);
    if (status != BLEMU_OK) return end(c, status);
    unsigned code = take_byte(c);
    uint8_t received = (uint8_t)take(c, width);
    uint64_t now = take(c, 8);
    if (code > BLEMU_PEC_ERROR) return garbled(c);
    if (answer && c->connected) *answer = received;
    if (time && c->connected) *time = now;
    if (code != BLEMU_OK && c->connected) snprintf(c->error, sizeof c->error, "%s", blemu_status_name((blemu_status)code));
    return end(c, (blemu_status)code);
}

blemu_status blemu_bus_start(blemu *c, uint64_t *time) { return step(c, BUS_START, 0, NULL, time); }

blemu_status blemu_bus_write(blemu *c, uint8_t value, uint64_t *time) { return step(c, BUS_WRITE, value, NULL, time); }

blemu_status blemu_bus_read(blemu *c, int ack, uint8_t *value, uint64_t *time) {
    return step(c, BUS_READ, ack != 0, value, time);
}

blemu_status blemu_bus_stop(blemu *c, uint64_t *time) { return step(c, BUS_STOP, 0, NULL, time); }

blemu_status blemu_set(blemu *c, const char *signal, const char *value) { return with_texts(c, SET, signal, value); }

blemu_status blemu_get_values(blemu *c, const char *const *signals, blemu_value *values, uint8_t count) {
    size_t length = 2;
    for (unsigned i = 0; i < count; i++) {
        if (strlen(signals[i]) > LONGEST_TEXT) return refuse(c, "a text is too long");
        for (unsigned before = 0; before < i; before++) {
            if (strcmp(signals[before], signals[i]) == 0) return refuse(c, "a signal is named twice");
        }
        length += 2 + strlen(signals[i]);
    }
    begin(c, GET, 0, length);
    put(c, count, 2);
    for (unsigned i = 0; i < count; i++) put_bytes(c, signals[i], strlen(signals[i]), 2);
    blemu_status status = exchange(c);
    if (status == BLEMU_OK && take(c, 2) != count) return garbled(c);
    for (unsigned i = 0; status == BLEMU_OK && i < count; i++) {
        memset(&values[i], 0, sizeof *values);
        take_text(c, NULL, 0);
        if (take_byte(c) == NUMBER_TAG) {
            uint64_t bits = take(c, 8);
            memcpy(&values[i].number, &bits, sizeof bits);
        } else {
            take_text(c, values[i].word, sizeof values[i].word);
        }
    }
    return end(c, status);
}

blemu_status blemu_get(blemu *c, const char *signal, double *number) {
    blemu_value value;
    blemu_status status = blemu_get_values(c, &signal, &value, 1);
    if (status == BLEMU_OK && *value.word) return refuse(c, "the signal is a word; use blemu_get_values");
    if (status == BLEMU_OK) *number = value.number;
    return status;
}

static blemu_status on_clock(blemu *c, uint8_t operation, uint64_t nanos, uint64_t *now) {
    unsigned width = operation == NOW ? 0 : 8;
    uint64_t wait_ms = c->timeout_ms + nanos / 1000000;
    begin(c, operation, 0, width);
    put(c, nanos, width);
    c->wait_ms = wait_ms < LONGEST_WAIT_MS ? (uint32_t)wait_ms : LONGEST_WAIT_MS;
    blemu_status status = exchange(c);
    if (status == BLEMU_OK && now) *now = take(c, 8);
    return end(c, status);
}

blemu_status blemu_now(blemu *c, uint64_t *now) { return on_clock(c, NOW, 0, now); }

blemu_status blemu_advance(blemu *c, uint64_t nanos, uint64_t *now) { return on_clock(c, ADVANCE, nanos, now); }

blemu_status blemu_advance_to_pin(blemu *c, uint64_t nanos, uint64_t *now) {
    return on_clock(c, ADVANCE_TO_PIN, nanos, now);
}

/* ---- TCP ---- */
#ifndef BLEMU_NO_SOCKETS

#ifndef MSG_NOSIGNAL
#define MSG_NOSIGNAL 0 /* SO_NOSIGPIPE does its job there. */
#endif

static long tcp_send(void *context, const uint8_t *bytes, size_t length) {
    long count;
    do count = (long)send(((blemu *)context)->socket, bytes, length, MSG_NOSIGNAL);
    while (count < 0 && errno == EINTR);
    return count;
}

static long tcp_receive(void *context, uint8_t *bytes, size_t capacity, uint32_t timeout_ms) {
    struct pollfd input = {((blemu *)context)->socket, POLLIN, 0};
    int ready;
    do ready = poll(&input, 1, (int)(timeout_ms < LONGEST_WAIT_MS ? timeout_ms : LONGEST_WAIT_MS));
    while (ready < 0 && errno == EINTR);
    return ready > 0 ? (long)recv(input.fd, bytes, capacity, 0) : -1;
}

/* Gives 0, or an errno. */
static int dial(blemu *c, const struct sockaddr *peer, socklen_t size) {
    struct timeval patience = {DEFAULT_TIMEOUT_MS / 1000, 0};
    int on = 1, fd = socket(peer->sa_family, SOCK_STREAM, 0);
    if (fd < 0) return errno;
    fcntl(fd, F_SETFD, FD_CLOEXEC);
    setsockopt(fd, SOL_SOCKET, SO_SNDTIMEO, &patience, sizeof patience);
    setsockopt(fd, IPPROTO_TCP, TCP_NODELAY, &on, sizeof on);
#ifdef SO_NOSIGPIPE
    setsockopt(fd, SOL_SOCKET, SO_NOSIGPIPE, &on, sizeof on);
#endif
    int error;
    do error = connect(fd, peer, size) == 0 || errno == EISCONN ? 0 : errno;
    while (error == EINTR || error == EALREADY);
    if (error) close(fd);
    c->socket = error ? -1 : fd;
    return error == EINPROGRESS ? ETIMEDOUT : error;
}

/* Gives NULL, or what has gone wrong. */
static const char *reach(blemu *c, const char *host, const char *port) {
    struct sockaddr_in numeric;
    struct addrinfo hints, *found;
    int error = 0;
    memset(&numeric, 0, sizeof numeric);
    memset(&hints, 0, sizeof hints);
    numeric.sin_family = AF_INET;
    numeric.sin_port = htons((uint16_t)atoi(port));
    hints.ai_socktype = SOCK_STREAM;
    /* The resolver allocates, so it is left out of the usual case. */
    if (inet_pton(AF_INET, host, &numeric.sin_addr) == 1) {
        error = dial(c, (struct sockaddr *)&numeric, sizeof numeric);
    } else if (getaddrinfo(host, port, &hints, &found) == 0) {
        for (struct addrinfo *each = found; each && c->socket < 0; each = each->ai_next) {
            error = dial(c, each->ai_addr, each->ai_addrlen);
        }
        freeaddrinfo(found);
    } else {
        return "no such host";
    }
    return error ? strerror(error) : NULL;
}

static int is_number(const char *text) { return *text && text[strspn(text, "0123456789")] == '\0'; }

blemu_status blemu_connect(blemu *c, const char *address) {
    blemu_transport tcp = {tcp_send, tcp_receive, c};
    char host[128];
    blemu_attach(c, tcp);
    c->connected = 0;
    int bracketed = address[0] == '[';
    size_t length = is_number(address) ? 0 : strcspn(address + bracketed, bracketed ? "]" : ":");
    const char *port = address + bracketed + length;
    port += bracketed && *port == ']';
    port = *port == '\0' ? "17061" : port + (*port == ':');
    if (length >= sizeof host || !is_number(port) || strlen(port) > 5 || atol(port) < 1 || atol(port) > 0xFFFF) {
        snprintf(c->error, sizeof c->error, "'%.100s' is not HOST:PORT, like 127.0.0.1:17061", address);
        return BLEMU_DISCONNECTED;
    }
    snprintf(host, sizeof host, "%.*s", length ? (int)length : 9, length ? address + bracketed : "127.0.0.1");
    const char *problem = reach(c, host, port);
    if (problem) snprintf(c->error, sizeof c->error, "no blemu server at %s:%.5s (%.80s)", host, port, problem);
    c->connected = !problem;
    return problem ? BLEMU_DISCONNECTED : BLEMU_OK;
}

blemu_status blemu_open(blemu *c) {
    const char *address = getenv("BLEMU_CONNECT"), *token = getenv("BLEMU_TOKEN"), *bench = getenv("BLEMU_BENCH");
    blemu_status status = blemu_connect(c, address ? address : "");
    if (status == BLEMU_OK && token && *token) status = blemu_hello(c, token);
    if (status == BLEMU_OK && bench && *bench) status = blemu_use_bench(c, bench);
    if (status != BLEMU_OK) {
        c->connected = 0; /* This keeps the reason in c->error. */
        blemu_close(c);
    }
    return status;
}

#endif

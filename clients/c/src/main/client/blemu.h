/*
 * A client of blemu's binary protocol, for firmware that is built and tested on the host.
 *
 * It is C99, allocates nothing and has no global state. Copy blemu.h and blemu.c into a project. Where there are no
 * POSIX sockets, define BLEMU_NO_SOCKETS and give blemu_attach() a transport. One thread may use a client at a time.
 */
#ifndef BLEMU_H
#define BLEMU_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* What every call returns. Above zero it is the bus that failed; below zero, the request. */
typedef enum {
    BLEMU_DISCONNECTED = -2, /* There is no server, or it has gone. Every later call fails likewise. */
    BLEMU_REFUSED = -1,      /* The request was wrong, and has changed nothing. */
    BLEMU_OK = 0,
    BLEMU_ADDRESS_NACK = 1,
    BLEMU_DATA_NACK = 2,
    BLEMU_ARBITRATION_LOST = 3,
    BLEMU_TIMEOUT = 4,
    BLEMU_BUS_BUSY = 5,
    BLEMU_PEC_ERROR = 6
} blemu_status;

/* OR this into an address to have an SMBus call use packet error checking. */
#define BLEMU_PEC 0x8000u
/* The longest SMBus block. A buffer that receives one must be this long. */
#define BLEMU_BLOCK_MAX 255

/* The flags of a message. A block is a read whose first byte says how many bytes are read on top of its length. */
#define BLEMU_READ 0x01u
#define BLEMU_BLOCK 0x02u

typedef struct {
    uint8_t address;
    uint8_t flags;
    uint16_t length; /* For a block: data has room for BLEMU_BLOCK_MAX more, and this grows by the count. */
    uint8_t *data;
} blemu_message;

/* The value of a signal: a word, such as a chip's state, or else a number in SI units. */
typedef struct {
    char word[48]; /* Empty for a number. */
    double number;
} blemu_value;

/* A byte stream to a server. Each function gives the number of bytes that it has moved, or 0 or less if it cannot. */
typedef struct {
    long (*send)(void *context, const uint8_t *bytes, size_t length);
    long (*receive)(void *context, uint8_t *bytes, size_t capacity, uint32_t timeout_ms);
    void *context;
} blemu_transport;

typedef struct {
    uint32_t timeout_ms;     /* For each reply; 10 s to begin with. A wait is given its own length on top. */
    char error[256];         /* Why the last call failed. */
    unsigned failed_message; /* After a bus failure: the message, from 0, */
    unsigned failed_byte;    /* and the byte within it. */
    int socket;              /* -1 unless blemu_connect() has made one. */

    /* The rest is private. */
    blemu_transport transport;
    int connected;
    uint32_t id, wait_ms, unread;
    uint8_t operation;
    size_t start, end;
    uint8_t buffer[512];
} blemu;

#ifndef BLEMU_NO_SOCKETS
/* Connects to BLEMU_CONNECT, or else 127.0.0.1:17061. Gives BLEMU_TOKEN and selects BLEMU_BENCH, where those are set. */
blemu_status blemu_open(blemu *client);
/* Connects to HOST:PORT, either half of which may be left out. The client must not be moved while it is connected. */
blemu_status blemu_connect(blemu *client, const char *address);
#endif
void blemu_attach(blemu *client, blemu_transport transport);
void blemu_close(blemu *client);
/* The name of a status, such as "address-nack". */
const char *blemu_status_name(blemu_status status);

/* Needed only for a server that wants a token. */
blemu_status blemu_hello(blemu *client, const char *token);
blemu_status blemu_use_bench(blemu *client, const char *name);
blemu_status blemu_reset(blemu *client);

/* SMBus. Addresses have 7 bits. Nothing is stored through a pointer after a bus failure or a refusal. */
blemu_status blemu_quick(blemu *client, unsigned address, int read);
blemu_status blemu_read_byte(blemu *client, unsigned address, uint8_t *value);
blemu_status blemu_write_byte(blemu *client, unsigned address, uint8_t value);
blemu_status blemu_read_byte_data(blemu *client, unsigned address, uint8_t reg, uint8_t *value);
blemu_status blemu_write_byte_data(blemu *client, unsigned address, uint8_t reg, uint8_t value);
blemu_status blemu_read_word_data(blemu *client, unsigned address, uint8_t reg, uint16_t *value);
blemu_status blemu_write_word_data(blemu *client, unsigned address, uint8_t reg, uint16_t value);
blemu_status blemu_process_call(blemu *client, unsigned address, uint8_t reg, uint16_t value, uint16_t *answer);
blemu_status blemu_read_block_data(blemu *client, unsigned address, uint8_t reg, uint8_t *data, uint8_t *length);
blemu_status blemu_write_block_data(blemu *client, unsigned address, uint8_t reg, const uint8_t *data, uint8_t length);
blemu_status blemu_block_process_call(blemu *client, unsigned address, uint8_t reg, const uint8_t *data, uint8_t length,
                                      uint8_t *answer, uint8_t *answer_length);
blemu_status blemu_read_i2c_block_data(blemu *client, unsigned address, uint8_t reg, uint8_t *data, uint8_t length);
blemu_status blemu_write_i2c_block_data(blemu *client, unsigned address, uint8_t reg, const uint8_t *data,
                                        uint8_t length);
/* Sends messages joined by repeated starts. */
blemu_status blemu_transfer(blemu *client, blemu_message *messages, uint8_t count);

/*
 * A transfer in steps, for a master that needs each acknowledgement before it knows the next byte. The first byte written
 * after a start is the address. Each call gives the transfer's first failure since that start, so a write that is
 * acknowledged gives BLEMU_OK. `time` may be NULL. Otherwise the step begins at that bench time, or now if that has
 * passed, and the time at which it ends is stored there.
 */
blemu_status blemu_bus_start(blemu *client, uint64_t *time);
blemu_status blemu_bus_write(blemu *client, uint8_t value, uint64_t *time);
blemu_status blemu_bus_read(blemu *client, int ack, uint8_t *value, uint64_t *time);
blemu_status blemu_bus_stop(blemu *client, uint64_t *time);

/* Sets an input to a value such as "high", "170C" or "pwm 10kHz 50%". */
blemu_status blemu_set(blemu *client, const char *signal, const char *value);
/* Reads a signal that is a number. */
blemu_status blemu_get(blemu *client, const char *signal, double *number);
/* Reads different signals at one instant. */
blemu_status blemu_get_values(blemu *client, const char *const *signals, blemu_value *values, uint8_t count);

/* Bench time, in nanoseconds. `now` may be NULL. */
blemu_status blemu_now(blemu *client, uint64_t *now);
blemu_status blemu_advance(blemu *client, uint64_t nanos, uint64_t *now);
/* Like blemu_advance(), but it ends early when a pin changes. */
blemu_status blemu_advance_to_pin(blemu *client, uint64_t nanos, uint64_t *now);

#ifdef __cplusplus
}
#endif

#endif

package dev.blemu.protocol;

/** The constants of protocol version 1. */
public final class Protocol {
    public static final int VERSION = 1;
    public static final int DEFAULT_PORT = 17061;

    /** The longest JSON line, and the longest payload of a frame, that a server takes. */
    public static final int MAX_MESSAGE_BYTES = 1 << 20;

    /** A message longer than this is large. */
    public static final int LARGE_MESSAGE_BYTES = 64 * 1024;

    /** How many large messages may be part-way in at once, which bounds the memory that stalled clients hold. */
    public static final int MAX_LARGE_MESSAGES = 32;

    public static final int MAX_JSON_DEPTH = 32;
    public static final int MAX_BATCH = 1024;

    /** These two are the limits of Linux's i2c-dev. */
    public static final int MAX_TRANSFER_MESSAGES = 42;

    public static final int MAX_TRANSFER_BYTES = 8192;
    /** The limit of SMBus 3. */
    public static final int MAX_BLOCK_BYTES = 255;

    public static final int MAX_NAMES = 1024;

    private Protocol() {}
}

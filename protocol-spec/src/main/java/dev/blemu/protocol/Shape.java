package dev.blemu.protocol;

/** What a part of a message may be. The shape decides how JSON is checked, and how a frame lays the part out. */
public enum Shape {
    BYTE("a number from 0 to 255"),
    WORD("a number from 0 to 65535"),
    ADDRESS("a 7-bit address, 0 to 127"),
    REGISTER("a number from 0 to 255, or a register's name"),
    /** Seconds or text in JSON, and nanoseconds in a frame. */
    TIME("a number of seconds, or a time like \"10ms\""),
    NANOS("a whole number of nanoseconds"),
    VALUE("a number or a string"),
    TEXT("a string"),
    /** JSON leaves it out when it is false. */
    FLAG("true or false"),
    /** A flag that JSON always has. */
    BOOLEAN("true or false"),
    STATUS("a bus status"),
    /** A flag that a frame carries in its header. */
    PEC("true or false"),
    BLOCK("a list of up to " + Protocol.MAX_BLOCK_BYTES + " bytes"),
    BUFFER("a list of up to " + Protocol.MAX_TRANSFER_BYTES + " bytes"),
    BUFFERS("a list of lists of bytes"),
    NAMES("a list of up to " + Protocol.MAX_NAMES + " strings"),
    MESSAGES("a list of 1 to " + Protocol.MAX_TRANSFER_MESSAGES
            + " messages, each {address, write: [bytes]} or {address, read: count}"),
    VALUES("a number or a word for each name"),
    SETTINGS("an object whose values are strings"),
    BOARD("a built-in board's name, or a board as an object");

    private final String allowed;

    Shape(String allowed) {
        this.allowed = allowed;
    }

    /** What an error says is allowed. */
    public String allowed() {
        return allowed;
    }
}

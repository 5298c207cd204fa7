package dev.blemu.server.usbip;

import java.util.List;

/** What a host can send, after the kernel's Documentation/usb/usbip_protocol.rst. */
sealed interface Command {
    /** OP_REQ_DEVLIST. */
    record ListDevices() implements Command {}

    /** OP_REQ_IMPORT. */
    record Attach(String busId) implements Command {}

    /**
     * USBIP_CMD_SUBMIT.
     *
     * @param in whether data goes to the host
     * @param length the size of the host's buffer
     * @param packets number_of_packets, which the reply repeats because hosts differ on its value for "none"
     * @param data what the host sent, if data goes to the device
     */
    record Submit(int sequence, int endpoint, boolean in, int length, int packets, Setup setup, List<Integer> data)
            implements Command {}

    /** USBIP_CMD_UNLINK of the submission numbered {@code target}. */
    record Unlink(int sequence, int target) implements Command {}

    /** Input after which the stream cannot be followed. */
    record Malformed(String reason) implements Command {}
}

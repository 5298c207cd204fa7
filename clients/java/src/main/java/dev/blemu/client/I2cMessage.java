package dev.blemu.client;

import dev.blemu.protocol.BusRequest;
import java.util.Arrays;

/** One part of a combined transfer. */
public final class I2cMessage {
    private final BusRequest.Message message;

    private I2cMessage(BusRequest.Message message) {
        this.message = message;
    }

    public static I2cMessage write(int address, int... bytes) {
        return new I2cMessage(BusRequest.Message.writing(address, Arrays.stream(bytes)));
    }

    public static I2cMessage read(int address, int count) {
        return new I2cMessage(BusRequest.Message.reading(address, count, false));
    }

    BusRequest.Message message() {
        return message;
    }
}

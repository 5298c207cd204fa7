package dev.blemu.client;

import dev.blemu.protocol.Json;
import java.util.Arrays;
import java.util.Map;

/** One part of a combined transfer. */
public final class I2cMessage {
    private final Map<String, Object> members;

    private I2cMessage(Map<String, Object> members) {
        this.members = members;
    }

    public static I2cMessage write(int address, int... bytes) {
        return new I2cMessage(Json.object(
                "address", address, "write", Arrays.stream(bytes).boxed().toList()));
    }

    public static I2cMessage read(int address, int count) {
        return new I2cMessage(Json.object("address", address, "read", count));
    }

    Map<String, Object> members() {
        return members;
    }
}

package dev.blemu.client;

import dev.blemu.protocol.Fields;
import dev.blemu.protocol.Json;
import dev.blemu.protocol.Method;
import dev.blemu.protocol.Request;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/**
 * An SMBus device at one address, with the method names of diozero. Bytes and words are unsigned ints, and words go low
 * byte first. A transfer that fails throws {@link BusException}.
 */
public final class SmbusDevice {
    private final Blemu blemu;
    private final int address;
    private final boolean pec;

    SmbusDevice(Blemu blemu, int address, boolean pec) {
        this.blemu = blemu;
        this.address = address;
        this.pec = pec;
    }

    /** The same device, with packet error checking on each call that has it. */
    public SmbusDevice withPec() {
        return new SmbusDevice(blemu, address, true);
    }

    public int getAddress() {
        return address;
    }

    /** Whether anything ACKs the address. */
    public boolean probe() {
        try {
            writeQuick(0);
            return true;
        } catch (BusException e) {
            if (e.status() == BusStatus.ADDRESS_NACK) {
                return false;
            }
            throw e;
        }
    }

    /** Sends the address alone, with {@code bit} in the place of the read bit. */
    public void writeQuick(int bit) {
        call(Method.QUICK, "read", bit != 0);
    }

    public int readByte() {
        return call(Method.READ_BYTE).integer("value");
    }

    public void writeByte(int data) {
        call(Method.WRITE_BYTE, "value", data);
    }

    public int readByteData(int register) {
        return call(Method.READ_BYTE_DATA, "register", register).integer("value");
    }

    public void writeByteData(int register, int data) {
        call(Method.WRITE_BYTE_DATA, "register", register, "value", data);
    }

    public int readWordData(int register) {
        return call(Method.READ_WORD_DATA, "register", register).integer("value");
    }

    public void writeWordData(int register, int data) {
        call(Method.WRITE_WORD_DATA, "register", register, "value", data);
    }

    public int processCall(int register, int data) {
        return call(Method.PROCESS_CALL, "register", register, "value", data).integer("value");
    }

    public int[] readBlockData(int register) {
        return Blemu.ints(call(Method.READ_BLOCK_DATA, "register", register).list("data"));
    }

    public void writeBlockData(int register, int... data) {
        call(Method.WRITE_BLOCK_DATA, "register", register, "data", list(data));
    }

    public int[] blockProcessCall(int register, int... data) {
        return Blemu.ints(call(Method.BLOCK_PROCESS_CALL, "register", register, "data", list(data))
                .list("data"));
    }

    public int[] readI2CBlockData(int register, int length) {
        return Blemu.ints(call(Method.READ_I2C_BLOCK_DATA, "register", register, "length", length)
                .list("data"));
    }

    public void writeI2CBlockData(int register, int... data) {
        call(Method.WRITE_I2C_BLOCK_DATA, "register", register, "data", list(data));
    }

    private Fields call(Method method, Object... params) {
        Map<String, Object> members = Json.object(params);
        members.put("address", address);
        if (pec && method.takesPec()) {
            members.put("pec", true);
        }
        return blemu.onBus(new Request(method, new Fields(members)));
    }

    private static List<Integer> list(int... data) {
        return Arrays.stream(data).boxed().toList();
    }
}

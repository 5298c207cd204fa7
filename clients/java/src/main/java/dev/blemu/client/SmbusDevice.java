package dev.blemu.client;

import dev.blemu.protocol.BusRequest;
import dev.blemu.protocol.Scalar;
import java.util.Arrays;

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
        blemu.onBus(new BusRequest.Quick(Scalar.of(address), bit != 0));
    }

    public int readByte() {
        return blemu.onBus(new BusRequest.ReadByte(Scalar.of(address), pec)).value();
    }

    public void writeByte(int data) {
        blemu.onBus(new BusRequest.WriteByte(Scalar.of(address), Scalar.of(data), pec));
    }

    public int readByteData(int register) {
        return blemu.onBus(new BusRequest.ReadByteData(Scalar.of(address), Scalar.of(register), pec))
                .value();
    }

    public void writeByteData(int register, int data) {
        blemu.onBus(new BusRequest.WriteByteData(Scalar.of(address), Scalar.of(register), Scalar.of(data), pec));
    }

    public int readWordData(int register) {
        return blemu.onBus(new BusRequest.ReadWordData(Scalar.of(address), Scalar.of(register), pec))
                .value();
    }

    public void writeWordData(int register, int data) {
        blemu.onBus(new BusRequest.WriteWordData(Scalar.of(address), Scalar.of(register), Scalar.of(data), pec));
    }

    public int processCall(int register, int data) {
        return blemu.onBus(new BusRequest.ProcessCall(Scalar.of(address), Scalar.of(register), Scalar.of(data), pec))
                .value();
    }

    public int[] readBlockData(int register) {
        return Blemu.ints(blemu.onBus(new BusRequest.ReadBlockData(Scalar.of(address), Scalar.of(register), pec))
                .data());
    }

    public void writeBlockData(int register, int... data) {
        blemu.onBus(new BusRequest.WriteBlockData(
                Scalar.of(address), Scalar.of(register), Scalar.listOf(Arrays.stream(data)), pec));
    }

    public int[] blockProcessCall(int register, int... data) {
        return Blemu.ints(blemu.onBus(new BusRequest.BlockProcessCall(
                        Scalar.of(address), Scalar.of(register), Scalar.listOf(Arrays.stream(data)), pec))
                .data());
    }

    public int[] readI2CBlockData(int register, int length) {
        return Blemu.ints(
                blemu.onBus(new BusRequest.ReadI2cBlockData(Scalar.of(address), Scalar.of(register), Scalar.of(length)))
                        .data());
    }

    public void writeI2CBlockData(int register, int... data) {
        blemu.onBus(new BusRequest.WriteI2cBlockData(
                Scalar.of(address), Scalar.of(register), Scalar.listOf(Arrays.stream(data))));
    }
}

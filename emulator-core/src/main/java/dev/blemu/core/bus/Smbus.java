package dev.blemu.core.bus;

import java.util.List;
import java.util.stream.Stream;

/**
 * The SMBus protocols, for one address. A call that reads has one list in its result's data, without the count of a
 * block or the PEC byte; a word is its low byte and then its high byte.
 */
public final class Smbus {
    private final I2cBus bus;
    private final int address;
    private final boolean pec;

    public Smbus(I2cBus bus, int address, boolean pec) {
        this.bus = bus;
        this.address = address;
        this.pec = pec;
    }

    public TransferResult quick(boolean read) {
        return bus.transfer(List.of(read ? Message.read(address, 0) : Message.write(address, List.of())));
    }

    public TransferResult readByte() {
        return read(List.of(), 1, false);
    }

    public TransferResult writeByte(int value) {
        return write(List.of(value));
    }

    public TransferResult readByteData(int register) {
        return read(ByteReadCache.bytes(register), 1, false);
    }

    public TransferResult writeByteData(int register, int value) {
        return write(List.of(register, value));
    }

    public TransferResult readWordData(int register) {
        return read(List.of(register), 2, false);
    }

    public TransferResult writeWordData(int register, int value) {
        return write(List.of(register, value & 0xFF, value >> 8));
    }

    public TransferResult processCall(int register, int value) {
        return read(List.of(register, value & 0xFF, value >> 8), 2, false);
    }

    public TransferResult readBlockData(int register) {
        return read(List.of(register), 1, true);
    }

    public TransferResult writeBlockData(int register, List<Integer> data) {
        return write(join(List.of(register, data.size()), data));
    }

    public TransferResult blockProcessCall(int register, List<Integer> data) {
        return read(join(List.of(register, data.size()), data), 1, true);
    }

    /** An I2C block has no count and, being outside SMBus, no PEC. */
    public TransferResult readI2cBlockData(int register, int length) {
        return bus.transfer(List.of(Message.write(address, List.of(register)), Message.read(address, length)));
    }

    public TransferResult writeI2cBlockData(int register, List<Integer> data) {
        return bus.transfer(List.of(Message.write(address, join(List.of(register), data))));
    }

    private TransferResult write(List<Integer> bytes) {
        Message plain = Message.write(address, bytes);
        return bus.transfer(List.of(
                pec ? Message.write(address, join(bytes, List.of(Pec.over(0, plain, bytes)))) : plain));
    }

    private TransferResult read(List<Integer> command, int length, boolean counted) {
        Message write =
                command.size() == 1 ? ByteReadCache.command(address, command.get(0)) : Message.write(address, command);
        boolean framed = pec || counted;
        Message read = length == 1 && !framed
                ? ByteReadCache.read(address)
                : new Message(address, true, List.of(), length + (pec ? 1 : 0), counted);
        Transfer transfer = bus.borrow();
        boolean ok = (command.isEmpty() || transfer.send(write) == BusStatus.OK) && transfer.send(read) == BusStatus.OK;
        // A CRC that runs on over its own check byte comes to zero.
        if (ok
                && pec
                && Pec.over(
                                command.isEmpty() ? 0 : Pec.over(0, write, command),
                                read,
                                transfer.data().get(0))
                        != 0) {
            transfer.rejectPec();
        }
        TransferResult result = transfer.end();
        if (!result.isOk()) {
            return new TransferResult(result.status(), result.message(), result.position(), List.of());
        }
        if (!framed) {
            return result;
        }
        List<Integer> bytes = result.data().get(0);
        return new TransferResult(
                BusStatus.OK, 0, 0, List.of(bytes.subList(counted ? 1 : 0, bytes.size() - (pec ? 1 : 0))));
    }

    private static List<Integer> join(List<Integer> head, List<Integer> tail) {
        return Stream.concat(head.stream(), tail.stream()).toList();
    }
}

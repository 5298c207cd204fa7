package dev.blemu.core.bus;

import dev.blemu.core.state.Stateful;
import dev.blemu.core.state.Tape;
import dev.blemu.core.value.Format;
import dev.blemu.core.warning.Mistake;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleSupplier;
import java.util.stream.Stream;

/**
 * A transfer whose master gives one step at a time, so that nothing is known ahead. A fault strikes at the first step at which
 * it is known to match. After a failure, the targets hear nothing up to the next start.
 */
public final class SteppedTransfer implements Stateful {
    /** Past these, an event is split and a message's bytes are left out of it, so that a master which never stops fills no memory. */
    private static final int MAX_MESSAGES = 42;

    private static final int MAX_BYTES = 8192;
    private static final int UNKNOWN = -1;

    /** What the master has said to the last byte that it read. After a NACK the target sends no more. */
    private enum Answer {
        NONE,
        ACK,
        NACK
    }

    private final I2cBus bus;
    private final I2cBus.Host host;
    private final boolean timed;
    private final DoubleSupplier hertz;
    private boolean open;
    private List<Message> messages = List.of();
    private List<List<Integer>> data = List.of();
    private BusStatus status = BusStatus.OK;

    // These are of the message under way.
    private int addressByte = UNKNOWN;
    private Answer answer = Answer.NONE;
    private final List<Integer> bytes = new ArrayList<>();
    private List<Disturbance> disturbances = List.of();

    SteppedTransfer(I2cBus bus, I2cBus.Host host, boolean timed, DoubleSupplier hertz) {
        this.bus = bus;
        this.host = host;
        this.timed = timed;
        this.hertz = hertz;
    }

    /** Whether there has been a start, and no stop since. */
    public boolean isOpen() {
        return open;
    }

    /** The first failure since the last start. */
    public BusStatus status() {
        return status;
    }

    /** A start, or a repeated start. */
    public void start() {
        step(() -> {
            endMessage();
            if (!open || status != BusStatus.OK || messages.size() == MAX_MESSAGES) {
                report();
                host.beginTransfer();
            }
            open = true;
            strike(Message.write(UNKNOWN, List.of()), UNKNOWN);
            status = bus.start(disturbances);
        });
    }

    /** A byte from the master, of which the first after a start is the address; true if it is acknowledged. */
    public boolean write(int value) {
        boolean isHeard = status == BusStatus.OK && !isReading();
        step(() -> {
            if (!isHeard) {
                bus.idleByte(value, false);
            } else if (addressByte == UNKNOWN) {
                address(value);
            } else {
                writeData(value);
            }
        });
        return isHeard && status == BusStatus.OK;
    }

    /** A byte from the target, and the master's answer to it. */
    public int read(boolean ack) {
        boolean isSilent = answer == Answer.NACK;
        int value = isSilent ? 0xFF : fetch();
        answer = !isReading() ? Answer.NONE : ack && !isSilent ? Answer.ACK : Answer.NACK;
        took(value);
        step(() -> {
            if (isSilent) {
                bus.bits(value);
            }
            bus.acknowledge(ack);
        });
        return value;
    }

    /** Sends the stop, and gives the transfer's status. */
    public BusStatus stop() {
        BusStatus last = status;
        step(() -> {
            endMessage();
            bus.stop();
            report();
            open = false;
        });
        return last;
    }

    /** Whether a target is sending. */
    boolean isReading() {
        return status == BusStatus.OK && addressByte != UNKNOWN && (addressByte & 1) != 0;
    }

    /** What the faults do to the message under way. */
    List<Disturbance> disturbances() {
        return disturbances;
    }

    /** The byte that the target sends next. It counts only once the master {@linkplain #took has taken it}. */
    int fetch() {
        if (!isReading()) {
            step(() -> bus.bits(0xFF));
            return 0xFF;
        }
        Message next = Message.read(addressByte >> 1, bytes.size() + 1);
        bus.setTimed(timed);
        strike(next, bus.registerOf(next));
        int value = bus.read(disturbances);
        bus.setTimed(true);
        return value;
    }

    void took(int value) {
        if (isReading() && bytes.size() < MAX_BYTES) {
            bytes.add(value);
        }
    }

    private void address(int value) {
        addressByte = value;
        Message message = message();
        strike(message, message.isRead() ? bus.registerOf(message) : UNKNOWN);
        status = bus.address(message, disturbances, false);
    }

    private void writeData(int value) {
        int position = bytes.size();
        if (position < MAX_BYTES) {
            bytes.add(value);
        }
        Message sofar = message();
        strike(sofar, bus.registerOf(sofar));
        BusStatus abort = Disturbance.abortOf(disturbances);
        if (abort == BusStatus.OK) {
            status = bus.write(addressByte >> 1, value, position, disturbances) ? BusStatus.OK : BusStatus.DATA_NACK;
        } else {
            // A fault that picks a register is too late for the address.
            bus.idleByte(value, false);
            status = abort == BusStatus.ADDRESS_NACK ? BusStatus.DATA_NACK : abort;
        }
    }

    private void strike(Message sofar, int register) {
        List<Disturbance> more = Disturbance.abortOf(disturbances) == BusStatus.OK
                ? host.strike(sofar, messages.size(), register)
                : List.of();
        disturbances = more.isEmpty() ? disturbances : with(disturbances, more);
    }

    /** A start that has failed had no address yet, and shows as one to address 0. */
    private Message message() {
        int address = Math.max(0, addressByte) >> 1;
        return addressByte != UNKNOWN && (addressByte & 1) != 0
                ? Message.read(address, bytes.size())
                : Message.write(address, bytes);
    }

    private void endMessage() {
        if (answer == Answer.ACK) {
            host.warn(Mistake.LAST_BYTE_ACKED.made(
                    "the master acknowledged the last byte that it read from " + Format.hex(addressByte >> 1)));
        }
        answer = Answer.NONE;
        if (addressByte != UNKNOWN || status != BusStatus.OK) {
            Message message = message();
            if (status == BusStatus.OK || status == BusStatus.DATA_NACK) {
                bus.review(message, hertz.getAsDouble());
            }
            messages = with(messages, List.of(message));
            data = isReading() ? with(data, List.of(List.copyOf(bytes))) : data;
        }
        addressByte = UNKNOWN;
        bytes.clear();
        disturbances = List.of();
    }

    private void report() {
        if (!messages.isEmpty()) {
            int last = messages.size() - 1;
            host.ended(
                    messages,
                    status == BusStatus.OK
                            ? new TransferResult(status, 0, 0, data)
                            : new TransferResult(
                                    status,
                                    last,
                                    Math.max(0, messages.get(last).data().size() - 1),
                                    data));
        }
        messages = List.of();
        data = List.of();
        status = BusStatus.OK;
    }

    private void step(Runnable action) {
        bus.setTimed(timed);
        action.run();
        bus.setTimed(true);
    }

    private static <T> List<T> with(List<T> head, List<T> tail) {
        return Stream.concat(head.stream(), tail.stream()).toList();
    }

    @Override
    public void state(Tape tape) {
        open = tape.value(open);
        messages = tape.value(messages);
        data = tape.value(data);
        status = tape.value(status);
        addressByte = tape.value(addressByte);
        answer = tape.value(answer);
        List<Integer> saved = tape.value(List.copyOf(bytes));
        bytes.clear();
        bytes.addAll(saved);
        disturbances = tape.value(disturbances);
    }
}

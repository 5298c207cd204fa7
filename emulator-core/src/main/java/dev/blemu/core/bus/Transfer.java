package dev.blemu.core.bus;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The master's side of one transfer, from its start to its stop, with whatever the bus faults do to it. Once ended it
 * is ready for the next. Here and in the bus, loops count rather than iterate, so that a byte read allocates nothing.
 */
public final class Transfer {
    /**
     * Nothing may come between a transfer's bytes, so its work is bounded: once its wire time has taken more events than
     * this, the master gives up at the next byte, as after a timeout.
     */
    public static final int MAX_EVENTS = 50_000;

    private final I2cBus bus;
    private final I2cBus.Host host;
    private final List<Message> messages = new ArrayList<>();
    private final List<List<Integer>> data = new ArrayList<>();
    private int[] received = {};
    private BusStatus status = BusStatus.OK;
    private int position;
    private long eventsBefore;

    Transfer(I2cBus bus, I2cBus.Host host) {
        this.bus = bus;
        this.host = host;
    }

    /** Sends the next message. After a failure the transfer can only be ended. */
    public BusStatus send(Message message) {
        if (status != BusStatus.OK) {
            throw new IllegalStateException("the transfer has failed");
        }
        if (messages.isEmpty()) {
            eventsBefore = host.wireEvents();
            host.beginTransfer();
        }
        List<Disturbance> disturbances = host.strike(message, messages.size(), bus.registerOf(message));
        messages.add(message);
        position = 0;
        status = isOverworked() ? BusStatus.TIMEOUT : bus.start(disturbances);
        if (status == BusStatus.OK) {
            status = bus.address(message, disturbances, true);
        }
        if (status == BusStatus.OK) {
            status = message.isRead() ? read(message, disturbances) : write(message, disturbances);
        }
        return status;
    }

    /** The bytes of each read so far. */
    public List<List<Integer>> data() {
        return List.copyOf(data);
    }

    /** Sends the stop. */
    public TransferResult end() {
        bus.stop();
        TransferResult result = result();
        host.ended(messages, result);
        clear();
        return result;
    }

    /** Forgets what has been sent. */
    void clear() {
        messages.clear();
        data.clear();
        status = BusStatus.OK;
    }

    /** Fails the transfer on the last byte read. */
    void rejectPec() {
        status = BusStatus.PEC_ERROR;
        position--;
    }

    private boolean isOverworked() {
        return host.wireEvents() - eventsBefore > MAX_EVENTS;
    }

    private TransferResult result() {
        if (status != BusStatus.OK) {
            return new TransferResult(status, messages.size() - 1, position, data());
        }
        return data.size() == 1 && data.get(0).size() == 1
                ? ByteReadCache.result(data.get(0).get(0))
                : new TransferResult(status, 0, 0, data());
    }

    private BusStatus write(Message message, List<Disturbance> disturbances) {
        while (position < message.data().size()) {
            if (isOverworked()) {
                return BusStatus.TIMEOUT;
            }
            if (!bus.write(message.address(), message.data().get(position), position, disturbances)) {
                return BusStatus.DATA_NACK;
            }
            position++;
        }
        return BusStatus.OK;
    }

    private BusStatus read(Message message, List<Disturbance> disturbances) {
        for (int length = message.length(); position < length; position++) {
            if (isOverworked()) {
                return BusStatus.TIMEOUT;
            }
            if (received.length < length) {
                received = Arrays.copyOf(received, length);
            }
            received[position] = bus.read(disturbances);
            length += message.counted() && position == 0 ? received[0] : 0;
            bus.acknowledge(position + 1 < length);
        }
        data.add(
                position == 1
                        ? ByteReadCache.bytes(received[0])
                        : Arrays.stream(received, 0, position).boxed().toList());
        return BusStatus.OK;
    }
}

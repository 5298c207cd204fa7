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
        }
        List<Disturbance> disturbances = host.strike(message, messages.size(), bus.registerOf(message));
        messages.add(message);
        position = 0;
        status = isOverworked() ? BusStatus.TIMEOUT : address(message, disturbances);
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

    private BusStatus address(Message message, List<Disturbance> disturbances) {
        long stretch = 0;
        for (int index = 0; index < disturbances.size(); index++) {
            Disturbance disturbance = disturbances.get(index);
            if (disturbance instanceof Disturbance.Abort abort) {
                switch (abort.status()) {
                    case TIMEOUT -> bus.held(Symbol.SCL_HELD, I2cBus.TIMEOUT);
                    case BUS_BUSY -> bus.held(Symbol.SDA_HELD, 0);
                    case ARBITRATION_LOST -> bus.loseArbitration(message);
                    default -> bus.start(message, false);
                }
                return abort.status();
            }
            stretch += disturbance instanceof Disturbance.Stretch by ? Math.min(by.nanos(), I2cBus.TIMEOUT + 1) : 0;
        }
        if (!bus.start(message, true)) {
            return BusStatus.ADDRESS_NACK;
        }
        if (stretch > 0) {
            host.pass(Math.min(stretch, I2cBus.TIMEOUT));
        }
        return stretch > I2cBus.TIMEOUT ? BusStatus.TIMEOUT : BusStatus.OK;
    }

    private BusStatus write(Message message, List<Disturbance> disturbances) {
        while (position < message.data().size()) {
            if (isOverworked()) {
                return BusStatus.TIMEOUT;
            }
            boolean ack = true;
            boolean arrives = true;
            int sent = message.data().get(position);
            for (int index = 0; index < disturbances.size(); index++) {
                Disturbance disturbance = disturbances.get(index);
                if (disturbance instanceof Disturbance.Nack nack && nack.position() == position) {
                    ack = false;
                    arrives = false;
                } else if (disturbance instanceof Disturbance.LoseWrite && position > 0) {
                    arrives = false;
                } else if (disturbance instanceof Disturbance.CorruptWrite corrupt && position > 0) {
                    sent ^= corrupt.mask();
                }
            }
            if (arrives) {
                ack = bus.write(sent);
            } else {
                bus.writeUnheard(sent, ack);
            }
            if (!ack) {
                return BusStatus.DATA_NACK;
            }
            if (position++ == 0) {
                bus.named(message.address(), sent);
            }
        }
        return BusStatus.OK;
    }

    private BusStatus read(Message message, List<Disturbance> disturbances) {
        int mask = 0;
        for (int index = 0; index < disturbances.size(); index++) {
            Disturbance disturbance = disturbances.get(index);
            mask ^= disturbance instanceof Disturbance.CorruptRead corrupt ? corrupt.mask() : 0;
        }

        for (int length = message.length(); position < length; position++) {
            if (isOverworked()) {
                return BusStatus.TIMEOUT;
            }
            if (received.length < length) {
                received = Arrays.copyOf(received, length);
            }
            received[position] = bus.read(mask);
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

package dev.blemu.core.bus;

import dev.blemu.core.state.Stateful;
import dev.blemu.core.state.Tape;
import dev.blemu.core.time.Nanos;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The two wires. Each step costs its bits in bench time: one for a start or a stop, and nine for a byte, so an SMBus
 * read byte takes 39 bit times.
 */
public final class I2cBus implements Stateful {
    /** SMBus lets a master give up when SCL has been low for this long. */
    public static final long TIMEOUT = 25 * Nanos.MILLISECOND;

    /** The bench, as the bus needs it. */
    public interface Host extends Disturbance.Source {
        double busHertz();

        void pass(long nanos);

        void ended(List<Message> messages, TransferResult result);
    }

    private final Host host;
    private final List<I2cTarget> targets;
    private Map<Integer, Integer> lastRegisters = Map.of();
    private @Nullable I2cTarget selected;

    public I2cBus(Host host, List<I2cTarget> targets) {
        this.host = host;
        this.targets = List.copyOf(targets);
    }

    /** Sends {@code messages} joined by repeated starts, up to the first that fails. */
    public TransferResult transfer(List<Message> messages) {
        return send(messages).end();
    }

    /** Takes the bus for a transfer whose messages come one at a time. The caller must end it. */
    public Transfer begin() {
        return new Transfer(this, host);
    }

    Transfer send(List<Message> messages) {
        Transfer transfer = begin();
        for (Message message : messages) {
            if (transfer.send(message) != BusStatus.OK) {
                break;
            }
        }
        return transfer;
    }

    /** A start or repeated start and the address byte; {@code heard} is false if no target gets to see it. */
    boolean start(Message message, boolean heard) {
        bits(9);
        deselect();
        for (I2cTarget target : targets) {
            if (heard && target.address() == message.address() && target.start(message.isRead())) {
                selected = target;
                target.review(message, host.busHertz());
            }
        }
        bits(1);
        return selected != null;
    }

    /** A byte that the selected target gets. */
    boolean write(int value) {
        bits(8);
        boolean ack = selected != null && selected.write(value);
        bits(1);
        return ack;
    }

    int read() {
        int value = selected == null ? 0xFF : selected.read();
        bits(9);
        return value;
    }

    void stop() {
        bits(1);
        deselect();
    }

    void bits(int count) {
        host.pass(count * Nanos.of(1 / host.busHertz()));
    }

    /** The register that {@code message} is about: the one it names, or else the one last named at its address. */
    int registerOf(Message message) {
        return message.data().isEmpty()
                ? lastRegisters.getOrDefault(message.address(), message.isRead() ? 0 : -1)
                : message.data().get(0);
    }

    void named(int address, int register) {
        if (lastRegisters.getOrDefault(address, -1) != register) {
            Map<Integer, Integer> next = new HashMap<>(lastRegisters);
            next.put(address, register);
            lastRegisters = next;
        }
    }

    private void deselect() {
        if (selected != null) {
            selected.stop();
            selected = null;
        }
    }

    @Override
    public void state(Tape tape) {
        lastRegisters = tape.value(lastRegisters);
    }
}

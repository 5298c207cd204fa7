package dev.blemu.core.bus;

import dev.blemu.core.state.Stateful;
import dev.blemu.core.state.Tape;
import dev.blemu.core.time.Nanos;
import dev.blemu.core.value.Format;
import dev.blemu.core.warning.Mistake;
import java.util.Arrays;
import java.util.List;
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

        /** How many of the bench's events have run in all of {@link #pass} so far. */
        long wireEvents();

        /** The wires will carry {@code symbol} for {@code nanos}, beginning {@code delay} from now. */
        void carry(Symbol symbol, long delay, long nanos);

        void warn(Mistake.Made made);

        /** {@code messages} is only lent for the call. */
        void ended(List<Message> messages, TransferResult result);
    }

    private static final int NONE = -1;

    private final Host host;
    private final List<I2cTarget> targets;
    private final transient Transfer reused;

    /** For each target, the register last named at its address. */
    private final int[] lastRegisters;

    /** The address of the last message, which tells a scan of the bus from a wrong address. */
    private int lastAddress = NONE;

    private transient double hertz;
    private transient long bitNanos;
    private transient boolean showsBits;
    private transient @Nullable I2cTarget selected;

    public I2cBus(Host host, List<I2cTarget> targets) {
        this.host = host;
        this.targets = List.copyOf(targets);
        reused = new Transfer(this, host);
        lastRegisters = new int[targets.size()];
        Arrays.fill(lastRegisters, NONE);
    }

    /** Sends {@code messages} joined by repeated starts, up to the first that fails. */
    public TransferResult transfer(List<Message> messages) {
        Transfer transfer = borrow();
        for (Message message : messages) {
            if (transfer.send(message) != BusStatus.OK) {
                break;
            }
        }
        return transfer.end();
    }

    /** Takes the bus for a transfer whose messages come one at a time. The caller must end it. */
    public Transfer begin() {
        return new Transfer(this, host);
    }

    /** From now on, tells the host of each bit. */
    public void showBits() {
        showsBits = true;
    }

    /** As {@link #begin}, for a caller that ends the transfer before it returns. */
    Transfer borrow() {
        reused.clear();
        return reused;
    }

    /** A start or repeated start and the address byte; {@code heard} is false if no target gets to see it. */
    boolean start(Message message, boolean heard) {
        return start(message, message.addressByte(), heard);
    }

    /** Another master starts at the same moment, and wins with a 0 where this one has its first 1. */
    void loseArbitration(Message message) {
        start(message, message.addressByte() & ~Integer.highestOneBit(message.addressByte()), false);
    }

    /** One of the wires is held low for {@code nanos}. */
    void held(Symbol which, long nanos) {
        host.carry(which, 0, nanos);
        host.pass(nanos);
    }

    private boolean start(Message message, int onWire, boolean heard) {
        pace();
        send(Symbol.START);
        bits(onWire);
        deselect();
        for (int index = 0; index < targets.size(); index++) {
            I2cTarget target = targets.get(index);
            if (heard && target.address() == message.address() && target.start(message.isRead())) {
                selected = target;
                target.review(message, hertz);
            }
        }
        if (heard && selected == null && !(message.data().isEmpty() && message.address() == lastAddress + 1)) {
            reviewAddress(message.address(), "nothing answers at ");
        }
        lastAddress = message.address();
        return acknowledge(selected != null);
    }

    /** Warns if no target is at {@code address}, but one's address byte has that value. {@code lead} begins the warning. */
    public void reviewAddress(int address, String lead) {
        if (targetAt(address) == NONE && targetAt(address >> 1) != NONE) {
            host.warn(Mistake.EIGHT_BIT_ADDRESS.made(
                    lead + Format.hex(address) + ", which is the 8-bit form of " + Format.hex(address >> 1)));
        }
    }

    /** A byte that the selected target gets. */
    boolean write(int value) {
        bits(value);
        return acknowledge(selected != null && selected.write(value));
    }

    /** A byte that no target gets, and that is acknowledged or not all the same. */
    void writeUnheard(int value, boolean ack) {
        bits(value);
        acknowledge(ack);
    }

    /** A byte from the target, with the bits of {@code flips} flipped on the way. The master acknowledges it next. */
    int read(int flips) {
        int value = (selected == null ? 0xFF : selected.read()) ^ flips;
        bits(value);
        return value;
    }

    boolean acknowledge(boolean ack) {
        send(ack ? Symbol.ZERO : Symbol.ONE);
        return ack;
    }

    void stop() {
        pace();
        send(Symbol.STOP);
        deselect();
    }

    private void send(Symbol symbol) {
        if (showsBits) {
            host.carry(symbol, 0, bitNanos);
        }
        host.pass(bitNanos);
    }

    private void bits(int value) {

        for (int sent = 0; showsBits && sent < Byte.SIZE; sent++) {
            host.carry(((value << sent) & 0x80) == 0 ? Symbol.ZERO : Symbol.ONE, sent * bitNanos, bitNanos);
        }
        host.pass(Byte.SIZE * bitNanos);
    }

    /** Takes on the bus speed, which can be set between the messages of a held transfer but not within one. */
    private void pace() {
        if (host.busHertz() != hertz) {
            hertz = host.busHertz();
            bitNanos = Nanos.of(1 / hertz);
        }
    }

    /** The register that {@code message} is about: the one it names, or else the one last named at its address. */
    int registerOf(Message message) {
        if (!message.data().isEmpty()) {
            return message.data().get(0);
        }
        int target = targetAt(message.address());
        int last = target == NONE ? NONE : lastRegisters[target];
        return last == NONE && message.isRead() ? 0 : last;
    }

    /** The target that has acknowledged {@code address} was sent a register's number. */
    void named(int address, int register) {
        lastRegisters[targetAt(address)] = register;
    }

    private int targetAt(int address) {
        for (int index = 0; index < targets.size(); index++) {
            if (targets.get(index).address() == address) {
                return index;
            }
        }
        return NONE;
    }

    private void deselect() {
        if (selected != null) {
            selected.stop();
            selected = null;
        }
    }

    @Override
    public void state(Tape tape) {
        Arrays.setAll(lastRegisters, index -> tape.value(lastRegisters[index]));
        lastAddress = tape.value(lastAddress);
    }
}

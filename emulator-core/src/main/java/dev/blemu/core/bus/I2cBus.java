package dev.blemu.core.bus;

import dev.blemu.core.state.Stateful;
import dev.blemu.core.state.Tape;
import dev.blemu.core.time.Nanos;
import dev.blemu.core.value.Format;
import dev.blemu.core.warning.Mistake;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleSupplier;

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
    private final I2cTarget[] targets;
    private final transient Transfer reused;

    /** For each target, the register last named at its address. */
    private final int[] lastRegisters;

    /** The address of the last message, which tells a scan of the bus from a wrong address. */
    private int lastAddress = NONE;

    private transient double hertz;
    private transient long bitNanos;
    private transient boolean showsBits;
    private transient boolean timed = true;

    /** A bit for each target that has acknowledged the last address. Behind a switch, there can be several. */
    private long selected;

    public I2cBus(Host host, List<I2cTarget> targets) {
        this.host = host;
        this.targets = targets.toArray(new I2cTarget[0]);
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

    /** A transfer that is made one step at a time, each of which takes its bits' time. */
    public SteppedTransfer inSteps() {
        return new SteppedTransfer(this, host, true, host::busHertz);
    }

    /** The same for a master whose edges take the time. {@code measuredHertz} is how fast it has clocked the last address. */
    public SteppedTransfer byEdges(DoubleSupplier measuredHertz) {
        return new SteppedTransfer(this, host, false, measuredHertz);
    }

    /** False while a master's own edges are being followed. */
    public boolean isTimed() {
        return timed;
    }

    /** Whether the steps that follow take bench time, and are shown to the host. */
    void setTimed(boolean next) {
        timed = next;
    }

    /** A start or a repeated start, unless a wire is held low. */
    BusStatus start(List<Disturbance> disturbances) {
        BusStatus status = held(disturbances);
        if (status == BusStatus.OK) {
            pace();
            send(Symbol.START);
        }
        return status;
    }

    /** The address byte of {@code message}. Unless that {@code isWhole}, the caller has it {@linkplain #review reviewed} at its end. */
    BusStatus address(Message message, List<Disturbance> disturbances, boolean isWhole) {
        BusStatus abort = Disturbance.abortOf(disturbances);
        if (held(disturbances) != BusStatus.OK) {
            return abort;
        }
        // Another master that starts at the same moment wins with a 0 where this one has its first 1.
        int lost = abort == BusStatus.ARBITRATION_LOST ? Integer.highestOneBit(message.addressByte()) : 0;
        bits(message.addressByte() & ~lost);
        deselect();
        for (int index = 0; abort == BusStatus.OK && index < targets.length; index++) {
            selected |= targets[index].address() == message.address() && targets[index].start(message.isRead())
                    ? 1L << index
                    : 0;
        }
        if (isWhole) {
            review(message, hertz);
        }
        if (abort == BusStatus.OK
                && selected == 0
                && !(message.data().isEmpty() && message.address() == lastAddress + 1)) {
            reviewAddress(message.address(), "nothing answers at ");
        }
        lastAddress = message.address();
        if (!acknowledge(selected != 0)) {
            return abort == BusStatus.OK ? BusStatus.ADDRESS_NACK : abort;
        }
        long stretch = Disturbance.stretchOf(disturbances);
        if (stretch > 0) {
            pass(Math.min(stretch, TIMEOUT));
        }
        return stretch > TIMEOUT ? BusStatus.TIMEOUT : BusStatus.OK;
    }

    /** Lets the targets that have acknowledged {@code message} warn of its misuse. */
    void review(Message message, double clockHertz) {
        for (long rest = selected; rest != 0; rest &= rest - 1) {
            lowest(rest).review(message, clockHertz);
        }
    }

    private BusStatus held(List<Disturbance> disturbances) {
        BusStatus abort = Disturbance.abortOf(disturbances);
        if (abort != BusStatus.TIMEOUT && abort != BusStatus.BUS_BUSY) {
            return BusStatus.OK;
        }
        long nanos = abort == BusStatus.TIMEOUT ? TIMEOUT : 0;
        if (timed) {
            host.carry(abort == BusStatus.TIMEOUT ? Symbol.SCL_HELD : Symbol.SDA_HELD, 0, nanos);
        }
        pass(nanos);
        return abort;
    }

    /** Warns if no target is at {@code address}, but one's address byte has that value. {@code lead} begins the warning. */
    public void reviewAddress(int address, String lead) {
        if (targetAt(address) == NONE && targetAt(address >> 1) != NONE) {
            host.warn(Mistake.EIGHT_BIT_ADDRESS.made(
                    lead + Format.hex(address) + ", which is the 8-bit form of " + Format.hex(address >> 1)));
        }
    }

    /** The byte at {@code position} of a write to {@code address}; true if it is acknowledged. */
    boolean write(int address, int value, int position, List<Disturbance> disturbances) {
        int sent = value;
        boolean refused = false;
        boolean lost = false;
        boolean isData = position > 0 || !hasRegisters(address);
        for (int index = 0; index < disturbances.size(); index++) {
            Disturbance disturbance = disturbances.get(index);
            refused |= disturbance instanceof Disturbance.Nack nack && nack.position() == position;
            lost |= disturbance instanceof Disturbance.LoseWrite && isData;
            sent ^= disturbance instanceof Disturbance.CorruptWrite corrupt && isData ? corrupt.mask() : 0;
        }
        bits(sent);
        boolean ack = lost && !refused;
        for (long rest = refused || lost ? 0 : selected; rest != 0; rest &= rest - 1) {
            ack |= lowest(rest).write(sent);
        }
        if (ack && position == 0) {
            lastRegisters[targetAt(address)] = sent;
        }
        return acknowledge(ack);
    }

    /** A byte that no target takes part in. */
    void idleByte(int value, boolean ack) {
        bits(value);
        acknowledge(ack);
    }

    /** A byte from the targets, of which any can pull a bit low. The master acknowledges it next. */
    int read(List<Disturbance> disturbances) {
        int value = 0xFF;
        for (long rest = selected; rest != 0; rest &= rest - 1) {
            value &= lowest(rest).read();
        }
        value ^= Disturbance.flipsOf(disturbances);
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
        for (I2cTarget target : targets) {
            target.busFreed();
        }
    }

    private void pass(long nanos) {
        if (timed) {
            host.pass(nanos);
        }
    }

    private I2cTarget lowest(long set) {
        return targets[Long.numberOfTrailingZeros(set)];
    }

    private void send(Symbol symbol) {
        if (showsBits && timed) {
            host.carry(symbol, 0, bitNanos);
        }
        pass(bitNanos);
    }

    void bits(int value) {

        for (int sent = 0; showsBits && timed && sent < Byte.SIZE; sent++) {
            host.carry(((value << sent) & 0x80) == 0 ? Symbol.ZERO : Symbol.ONE, sent * bitNanos, bitNanos);
        }
        pass(Byte.SIZE * bitNanos);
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
        if (!hasRegisters(message.address())) {
            return Disturbance.Source.NO_REGISTERS;
        }
        if (!message.data().isEmpty()) {
            return message.data().get(0);
        }
        int target = targetAt(message.address());
        int last = target == NONE ? NONE : lastRegisters[target];
        return last == NONE && message.isRead() ? 0 : last;
    }

    private boolean hasRegisters(int address) {
        int target = targetAt(address);
        return target == NONE || targets[target].hasRegisters();
    }

    private int targetAt(int address) {
        for (int index = 0; index < targets.length; index++) {
            if (targets[index].address() == address) {
                return index;
            }
        }
        return NONE;
    }

    private void deselect() {
        for (; selected != 0; selected &= selected - 1) {
            lowest(selected).stop();
        }
    }

    @Override
    public void state(Tape tape) {
        Arrays.setAll(lastRegisters, index -> tape.value(lastRegisters[index]));
        lastAddress = tape.value(lastAddress);
        selected = tape.value(selected);
    }
}

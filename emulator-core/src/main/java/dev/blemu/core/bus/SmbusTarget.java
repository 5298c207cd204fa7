package dev.blemu.core.bus;

import dev.blemu.core.spec.Reading;
import dev.blemu.core.spec.Spec;
import dev.blemu.core.state.Stateful;
import dev.blemu.core.state.Tape;
import dev.blemu.core.value.Format;
import dev.blemu.core.value.Unit;
import dev.blemu.core.warning.Mistake;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The SMBus side of a chip with byte registers: a command byte picks a register, and one data byte follows. */
public final class SmbusTarget implements I2cTarget, Stateful {
    public static final Reading UNKNOWN_REGISTER = new Reading(
            "unknown-register", "nack", "ack", "An unknown register number is NACKed, or is ACKed and reads 0xFF");
    public static final Reading READONLY_WRITE = new Reading(
            "readonly-write", "ack", "nack", "A write to a read-only register is ACKed and ignored, or is NACKed");

    private final RegisterFile registers;
    private final transient Register[] layout;
    private final BusTiming timing;
    private final Consumer<Mistake.Made> warnings;
    private final boolean acksUnknown;
    private final boolean nacksReadOnly;
    private int pointer;
    private int position;

    /** {@code flipped} says whether the bench takes a reading's other value. */
    public SmbusTarget(
            RegisterFile registers, BusTiming timing, Predicate<Reading> flipped, Consumer<Mistake.Made> warnings) {
        this.registers = registers;
        this.layout = registers.layout().toArray(new Register[0]);
        this.timing = timing;
        this.warnings = warnings;
        this.acksUnknown = flipped.test(UNKNOWN_REGISTER);
        this.nacksReadOnly = flipped.test(READONLY_WRITE);
    }

    @Override
    public Optional<RegisterFile> registers() {
        return Optional.of(registers);
    }

    @Override
    public Optional<BusTiming> timing() {
        return Optional.of(timing);
    }

    /** Power-on reset. */
    public void reset() {
        pointer = 0;
    }

    @Override
    public int address() {
        return registers.address();
    }

    @Override
    public boolean start(boolean read) {
        position = 0;
        return registers.isAwake();
    }

    @Override
    public boolean write(int value) {
        int index = position++;
        if (!registers.isAwake() || index > 1) {
            return false;
        }
        if (index == 0) {
            boolean ack = acksUnknown || find(value) != null;
            pointer = ack ? value : pointer;
            return ack;
        }
        Register register = find(pointer);
        if (register != null && register.writable()) {
            registers.write(register, value & ~register.reservedMask());
        }
        return register == null || register.writable() || !nacksReadOnly;
    }

    @Override
    public int read() {
        Register register = find(pointer);
        // Where the chip sends nothing, the pull-up reads as ones.
        return position++ == 0 && register != null && registers.isAwake() ? registers.read(register) : 0xFF;
    }

    @Override
    public void stop() {
        position = 0;
    }

    @Override
    public void review(Message message, double hertz) {
        Spec busHertz = timing.hertz();
        if (hertz < busHertz.min() || hertz > busHertz.max()) {
            warnings.accept(Mistake.BUS_SPEED.made("the bus runs at " + Format.quantity(hertz, Unit.HERTZ)
                    + ", outside " + Format.range(busHertz.min(), busHertz.max(), Unit.HERTZ)));
        }
        if (message.counted() || message.length() > (message.isRead() ? 1 : 2)) {
            warnings.accept(Mistake.MULTI_BYTE_ACCESS.made("a word, block or PEC "
                    + (message.isRead() ? "read" : "write") + " went to a chip that has only byte access"));
        }
        if (message.data().size() < 2) {
            return;
        }
        int value = message.data().get(1);
        Register register = find(message.data().get(0));
        if (register == null) {
            warnings.accept(Mistake.UNKNOWN_REGISTER.made(
                    "a write went to register " + Format.hex(message.data().get(0)) + ", which does not exist"));
        } else if (!register.writable()) {
            warnings.accept(
                    Mistake.READ_ONLY_WRITE.made("a write went to the read-only " + register.name() + " register"));
        } else if ((value & register.reservedMask()) != 0) {
            warnings.accept(Mistake.RESERVED_BITS.made(Format.hex(value) + " sets reserved bits "
                    + Format.hex(value & register.reservedMask()) + " of the " + register.name() + " register"));
        }
    }

    private @Nullable Register find(int number) {
        for (Register register : layout) {
            if (register.number() == number) {
                return register;
            }
        }
        return null;
    }

    @Override
    public void state(Tape tape) {
        pointer = tape.value(pointer);
        position = tape.value(position);
    }
}

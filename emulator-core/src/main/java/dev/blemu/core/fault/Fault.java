package dev.blemu.core.fault;

import dev.blemu.core.bus.BusStatus;
import dev.blemu.core.bus.Disturbance;
import dev.blemu.core.bus.Message;
import dev.blemu.core.physics.Damage;
import java.util.Map;

/**
 * A fault that has been checked against a board.
 *
 * @param keys what was asked for, in SI units
 * @param length how long it holds; {@link Nanos#NEVER} for until cleared
 */
public record Fault(FaultKind kind, Map<String, Object> keys, long delay, long length, Effect effect) {
    public sealed interface Effect {}

    /** Damage to the circuit of the chip at this index of the board. */
    public record OnCircuit(int chip, Damage damage) implements Effect {}

    /** A disturbance of the messages that match; -1 matches any address, register or message. It ends after {@code clocks} pulses of SCL. */
    public record OnBus(
            Disturbance disturbance,
            int address,
            int register,
            int message,
            long skip,
            long count,
            double probability,
            long clocks)
            implements Effect {
        /** Whether it fails every transfer in this way, and so holds a wire low between transfers too. */
        boolean alwaysGives(BusStatus status) {
            return disturbance.equals(new Disturbance.Abort(status))
                    && address < 0
                    && register < 0
                    && message <= 0
                    && skip == 0
                    && count == Long.MAX_VALUE
                    && probability >= 1;
        }

        boolean matches(Message sent, int index, int about) {
            return disturbance.appliesTo(sent, about != Disturbance.Source.NO_REGISTERS)
                    && (address < 0 || address == sent.address())
                    && (register < 0 || register == about)
                    && (message < 0 || message == index);
        }
    }
}

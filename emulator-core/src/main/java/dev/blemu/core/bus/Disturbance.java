package dev.blemu.core.bus;

import java.util.List;

/** What a bus fault does to one message. */
public sealed interface Disturbance {
    /** The message ends at once with this status, before the target sees any of it. */
    record Abort(BusStatus status) implements Disturbance {}

    /** The written byte at this position is NACKed, and does not reach the target. */
    record Nack(int position) implements Disturbance {}

    /** The target holds SCL low after the address. */
    record Stretch(long nanos) implements Disturbance {}

    /** These bits flip in every byte read. */
    record CorruptRead(int mask) implements Disturbance {}

    /** These bits flip in every byte written after the register number. */
    record CorruptWrite(int mask) implements Disturbance {}

    /** The bytes after the register number are ACKed, but do not reach the target. */
    record LoseWrite() implements Disturbance {}

    /** Whether there is anything in {@code message} for it to disturb. */
    default boolean appliesTo(Message message, boolean hasRegisters) {
        if (this instanceof Nack nack) {
            return message.data().size() > nack.position;
        }
        if (this instanceof CorruptRead) {
            return message.isRead() && message.length() > 0;
        }
        return this instanceof Abort
                || this instanceof Stretch
                || message.data().size() > (hasRegisters ? 1 : 0);
    }

    /** The status with which these end a message before the target sees it, or else {@link BusStatus#OK}. */
    static BusStatus abortOf(List<Disturbance> all) {
        for (int index = 0; index < all.size(); index++) {
            if (all.get(index) instanceof Abort abort) {
                return abort.status;
            }
        }
        return BusStatus.OK;
    }

    /** How long these hold SCL low after the address. */
    static long stretchOf(List<Disturbance> all) {
        long nanos = 0;
        for (int index = 0; index < all.size(); index++) {
            nanos += all.get(index) instanceof Stretch by ? Math.min(by.nanos, I2cBus.TIMEOUT + 1) : 0;
        }
        return nanos;
    }

    /** The bits that these flip in a byte that is read. */
    static int flipsOf(List<Disturbance> all) {
        int mask = 0;
        for (int index = 0; index < all.size(); index++) {
            mask ^= all.get(index) instanceof CorruptRead corrupt ? corrupt.mask : 0;
        }
        return mask;
    }

    /** Decides which messages are disturbed. */
    interface Source {
        /** In place of a register: the target has none, so the first byte written is data too. */
        int NO_REGISTERS = -2;

        /** A transfer begins. A fault gets one chance in each. */
        void beginTransfer();

        /**
         * What happens to a message that is about to be sent. One that is sent in steps is shown again each time that it has grown.
         *
         * @param index the message's place in its transfer
         * @param register the register that the message addresses, or -1
         */
        List<Disturbance> strike(Message message, int index, int register);
    }
}

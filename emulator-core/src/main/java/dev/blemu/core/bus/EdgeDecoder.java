package dev.blemu.core.bus;

import dev.blemu.core.state.Stateful;
import dev.blemu.core.state.Tape;

/** Turns the levels of SCL and SDA into the steps of a transfer. It ignores all clock pulses up to the first start. */
public final class EdgeDecoder implements Stateful {
    /** Bits are sampled as SCL rises, and reported as it falls, which is when a target acts. */
    public interface Listener {
        void start();

        void stop();

        /** SCL has fallen after this many bits of a byte, from 1 to 7. */
        default void clocked(int bits) {}

        /** The eighth bit has ended. */
        void received(int value);

        /** The ninth bit has ended. */
        void acknowledged(boolean ack);
    }

    private final Listener listener;
    private boolean scl = true;
    private boolean sda = true;
    private boolean inTransfer;
    private int bits;
    private int shift;

    public EdgeDecoder(Listener listener) {
        this.listener = listener;
    }

    public boolean isInTransfer() {
        return inTransfer;
    }

    /** The wires have these levels now. If both have changed, SDA is taken to have done so while SCL was low. */
    public void see(boolean nextScl, boolean nextSda) {
        boolean isCondition = scl && nextScl && sda != nextSda;
        boolean rises = !scl && nextScl;
        boolean falls = scl && !nextScl;
        assume(nextScl, nextSda);
        if (isCondition) {
            condition();
        } else if (inTransfer && rises) {
            shift = shift << 1 | (sda ? 1 : 0);
            bits++;
        } else if (inTransfer && falls && bits > 0) {
            endBit();
        }
    }

    /** Takes on these levels without reading a step into the change. */
    public void assume(boolean nextScl, boolean nextSda) {
        scl = nextScl;
        sda = nextSda;
    }

    /** The same for SDA alone. */
    void assumeData(boolean nextSda) {
        sda = nextSda;
    }

    /** Forgets the transfer under way. */
    void abandon() {
        inTransfer = false;
    }

    private void condition() {
        boolean wasInTransfer = inTransfer;
        inTransfer = !sda;
        bits = 0;
        shift = 0;
        if (inTransfer) {
            listener.start();
        } else if (wasInTransfer) {
            listener.stop();
        }
    }

    private void endBit() {
        if (bits < Byte.SIZE) {
            listener.clocked(bits);
        } else if (bits == Byte.SIZE) {
            listener.received(shift);
        } else {
            boolean ack = (shift & 1) == 0;
            bits = 0;
            shift = 0;
            listener.acknowledged(ack);
        }
    }

    @Override
    public void state(Tape tape) {
        scl = tape.value(scl);
        sda = tape.value(sda);
        inTransfer = tape.value(inTransfer);
        bits = tape.value(bits);
        shift = tape.value(shift);
    }
}

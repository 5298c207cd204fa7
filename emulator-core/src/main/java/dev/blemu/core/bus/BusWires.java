package dev.blemu.core.bus;

import dev.blemu.core.state.Stateful;
import dev.blemu.core.state.Tape;
import dev.blemu.core.time.Nanos;
import dev.blemu.core.warning.Mistake;
import java.util.Optional;

/** SCL and SDA as open-drain wires, for a master that makes every edge itself. This plays the targets' side of them. */
public final class BusWires implements Stateful {
    public enum Line {
        SCL,
        SDA
    }

    /** The bench, as the wires need it. */
    public interface Host {
        long now();

        /** Whether a fault holds the line low. */
        boolean isStuck(Line line);

        /** The master has given a clock pulse. */
        void clocked();

        void warn(Mistake.Made made);
    }

    /** What the targets' side does with SDA in the byte under way. */
    private enum Role {
        LISTENING,
        SENDING,
        /** A fault pulls every bit low. */
        JAMMING,
        /** The master has read all that it wants. */
        FINISHED
    }

    private final Host host;
    private final EdgeDecoder decoder = new EdgeDecoder(new Targets());
    private final Optional<TimingCheck> timing;
    private final SteppedTransfer transfer;
    private boolean masterPullsScl;
    private boolean masterPullsSda;
    private boolean targetPullsSda;
    private long stretchEnd = Nanos.NEVER;
    private Role role = Role.LISTENING;
    private int outgoing;
    private boolean isAddress;

    /** {@code table} is that of the chips on the bus, if they have one. */
    public BusWires(Host host, I2cBus bus, Optional<BusTiming> table) {
        this.host = host;
        timing = table.map(rows -> new TimingCheck(rows, 0, (row, made) -> host.warn(made)));
        transfer = bus.byEdges(() -> timing.map(TimingCheck::hertz).orElse(Double.NaN));
    }

    public boolean isHigh(Line line) {
        return !isPulledLow(line) && !host.isStuck(line);
    }

    public boolean isPulledByMaster(Line line) {
        return line == Line.SCL ? masterPullsScl : masterPullsSda;
    }

    /** Whether the master has made a start, and no stop since. */
    public boolean isInTransfer() {
        return decoder.isInTransfer();
    }

    /** What becomes of another master's start, whatever the faults do to it. */
    public BusStatus obstacle() {
        return isPulledLow(Line.SCL) ? BusStatus.TIMEOUT : isPulledLow(Line.SDA) ? BusStatus.BUS_BUSY : BusStatus.OK;
    }

    /** The master pulls a line low, or lets go of it. */
    public void drive(Line line, boolean low) {
        boolean wasHigh = isHigh(Line.SCL);
        masterPullsScl = line == Line.SCL ? low : masterPullsScl;
        masterPullsSda = line == Line.SDA ? low : masterPullsSda;
        follow();
        if (wasHigh && !isHigh(Line.SCL)) {
            host.clocked();
        }
        settle();
    }

    /** When a target next lets go of SCL. */
    public long nextChange() {
        return stretchEnd;
    }

    /** Time has come to {@link #nextChange}, or a fault has begun or ended. */
    public void update() {
        stretchEnd = stretchEnd <= host.now() ? Nanos.NEVER : stretchEnd;
        settle();
        follow();
        settle();
    }

    /** Another master's start ends a transfer that was left with both lines high. */
    public void giveWay() {
        if (decoder.isInTransfer() && obstacle() == BusStatus.OK) {
            decoder.abandon();
            transfer.stop();
        }
    }

    private boolean isPulledLow(Line line) {
        return line == Line.SCL ? masterPullsScl || stretchEnd != Nanos.NEVER : masterPullsSda || targetPullsSda;
    }

    private void follow() {
        boolean sda = isHigh(Line.SDA);
        boolean scl = isHigh(Line.SCL);
        timing.ifPresent(check -> check.see(host.now(), scl, sda));
        decoder.see(scl, sda);
    }

    /** What a target or a fault does to SDA is no start or stop, and no mistake of the master's. */
    private void settle() {
        boolean sda = isHigh(Line.SDA);
        timing.ifPresent(check -> check.assumeData(sda));
        decoder.assumeData(sda);
    }

    private final class Targets implements EdgeDecoder.Listener {
        @Override
        public void start() {
            transfer.start();
            BusStatus abort = Disturbance.abortOf(transfer.disturbances());
            role = abort == BusStatus.BUS_BUSY || abort == BusStatus.ARBITRATION_LOST ? Role.JAMMING : Role.LISTENING;
            targetPullsSda = role == Role.JAMMING;
            stretchEnd = abort == BusStatus.TIMEOUT ? host.now() + I2cBus.TIMEOUT + 1 : stretchEnd;
            isAddress = true;
        }

        @Override
        public void stop() {
            transfer.stop();
        }

        @Override
        public void clocked(int bits) {
            targetPullsSda = role == Role.JAMMING || (role == Role.SENDING && (outgoing << bits & 0x80) == 0);
        }

        @Override
        public void received(int value) {
            if (role == Role.SENDING) {
                transfer.took(outgoing);
            }
            targetPullsSda = (role == Role.LISTENING || role == Role.JAMMING) && transfer.write(value);
        }

        @Override
        public void acknowledged(boolean ack) {
            long stretch = isAddress && (ack || transfer.status() == BusStatus.TIMEOUT)
                    ? Disturbance.stretchOf(transfer.disturbances())
                    : 0;
            stretchEnd = stretch > 0 ? host.now() + stretch : stretchEnd;
            isAddress = false;
            role = !transfer.isReading() ? Role.LISTENING : ack && role != Role.FINISHED ? Role.SENDING : Role.FINISHED;
            outgoing = role == Role.SENDING ? transfer.fetch() : outgoing;
            clocked(0);
        }
    }

    @Override
    public void state(Tape tape) {
        decoder.state(tape);
        timing.ifPresent(check -> check.state(tape));
        transfer.state(tape);
        masterPullsScl = tape.value(masterPullsScl);
        masterPullsSda = tape.value(masterPullsSda);
        targetPullsSda = tape.value(targetPullsSda);
        stretchEnd = tape.time(stretchEnd);
        role = tape.value(role);
        outgoing = tape.value(outgoing);
        isAddress = tape.value(isAddress);
    }
}

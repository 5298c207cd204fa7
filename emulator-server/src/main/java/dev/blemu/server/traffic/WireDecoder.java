package dev.blemu.server.traffic;

import dev.blemu.core.bus.BusTiming;
import dev.blemu.core.bus.EdgeDecoder;
import dev.blemu.core.bus.TimingCheck;
import java.util.Optional;
import java.util.function.Consumer;

/** Turns the levels of SCL, in bit 0, and of SDA, in bit 1, into transfers. It holds the master's edges against a timing table. */
final class WireDecoder implements Waveform.Listener {
    private static final int ACK_BIT = 8;

    private final TransferBuilder transfer;
    private final EdgeDecoder decoder = new EdgeDecoder(new Steps());
    private final Optional<TimingCheck> timing;
    private final long samplingError;
    private boolean hasBegun;
    private boolean scl;
    private boolean hasStopped;
    private long now;

    // These are of the message under way.
    private int bytes;
    private int bit;
    private boolean isRead;
    private long byteBegan;
    private Optional<CapturedByte> unanswered = Optional.empty();

    WireDecoder(Optional<BusTiming> table, long samplingError, Consumer<CapturedTransfer> sink) {
        this.samplingError = samplingError;
        transfer = new TransferBuilder("", sink);
        timing = table.map(rows -> new TimingCheck(
                rows,
                samplingError,
                (row, made) -> transfer.violated(new CapturedTransfer.Violation(row.source(), made.message()))));
    }

    @Override
    public boolean see(long nanos, long levels) {
        boolean nextScl = (levels & 1) != 0;
        boolean sda = (levels & 2) != 0;
        now = nanos;
        if (!hasBegun) {
            hasBegun = true;
            decoder.assume(nextScl, sda);
            timing.ifPresent(check -> check.assume(nextScl, sda));
        }
        decoder.see(nextScl, sda);
        boolean isCondition = scl && nextScl;
        timing.ifPresent(check -> {
            if (!isCondition && mayBeTargets()) {
                check.assumeData(sda);
            }
            check.see(nanos, nextScl, sda);
        });
        scl = nextScl;
        // The transfer ends only now, so that it has the stop's own violation.
        if (hasStopped) {
            hasStopped = false;
            transfer.end(CapturedTransfer.Ending.STOP);
        }
        return true;
    }

    /** The capture is over. */
    void finish() {
        answer(CapturedByte.Answer.UNKNOWN);
        transfer.end(CapturedTransfer.Ending.CUT_OFF);
    }

    /** Whether the target drives SDA in this bit, or has done so in the last. Its edges are not the master's mistakes. */
    private boolean mayBeTargets() {
        return bit == ACK_BIT || (bytes > 0 && (isRead || bit == 0));
    }

    private void answer(CapturedByte.Answer answer) {
        unanswered.ifPresent(last -> transfer.add(new CapturedByte(last.nanos(), last.value(), answer), samplingError));
        unanswered = Optional.empty();
    }

    private final class Steps implements EdgeDecoder.Listener {
        @Override
        public void start() {
            answer(CapturedByte.Answer.UNKNOWN);
            transfer.start(now);
            bytes = 0;
            bit = 0;
        }

        @Override
        public void stop() {
            answer(CapturedByte.Answer.UNKNOWN);
            hasStopped = true;
        }

        @Override
        public void clocked(int bits) {
            bit = bits;
        }

        @Override
        public void received(int value) {
            bit = ACK_BIT;
            unanswered = Optional.of(
                    new CapturedByte(bytes > 0 && isRead ? byteBegan : now, value, CapturedByte.Answer.UNKNOWN));
            if (bytes == 0) {
                isRead = (value & 1) != 0;
                timing.ifPresent(check -> transfer.measured(check.hertz()));
            }
        }

        @Override
        public void acknowledged(boolean ack) {
            answer(CapturedByte.Answer.of(ack));
            bytes++;
            bit = 0;
            byteBegan = now;
        }
    }
}

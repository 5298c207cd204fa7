package dev.blemu.server.traffic;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** Gathers the steps of one bus into transfers. It ignores what comes before the first start, and a start with no address. */
final class TransferBuilder {
    /** A transfer is cut off here, so that a bus with no stop fills no memory. */
    static final int MAX_BYTES = 1 << 17;

    private final String bus;
    private final Consumer<CapturedTransfer> sink;
    private final List<CapturedMessage> messages = new ArrayList<>();
    private final List<CapturedTransfer.Violation> violations = new ArrayList<>();
    private boolean isOpen;
    private boolean wantsAddress;
    private long began;
    private long slack;
    private double hertz = Double.NaN;
    private int bytes;

    TransferBuilder(String bus, Consumer<CapturedTransfer> sink) {
        this.bus = bus;
        this.sink = sink;
    }

    /** A start, or a repeated start. */
    void start(long nanos) {
        began = messages.isEmpty() ? nanos : began;
        isOpen = true;
        wantsAddress = true;
    }

    /** The same, unless there has just been one. */
    void restart(long nanos) {
        if (!isOpen || !wantsAddress) {
            start(nanos);
        }
    }

    /** {@code late} is how much later than its time the byte may really have been. */
    void add(CapturedByte next, long late) {
        if (!isOpen) {
            return;
        }
        if (wantsAddress) {
            messages.add(new CapturedMessage(next, new ArrayList<>()));
        } else {
            messages.get(messages.size() - 1).data().add(next);
        }
        wantsAddress = false;
        slack = Math.max(slack, late);
        if (++bytes == MAX_BYTES) {
            end(CapturedTransfer.Ending.CUT_OFF);
        }
    }

    void measured(double clockHertz) {
        hertz = clockHertz;
    }

    void violated(CapturedTransfer.Violation how) {
        if (isOpen) {
            violations.add(how);
        }
    }

    void end(CapturedTransfer.Ending ending) {
        if (!messages.isEmpty()) {
            sink.accept(new CapturedTransfer(
                    bus, began, slack, List.copyOf(messages), ending, hertz, List.copyOf(violations)));
        }
        messages.clear();
        violations.clear();
        isOpen = false;
        slack = 0;
        bytes = 0;
    }
}

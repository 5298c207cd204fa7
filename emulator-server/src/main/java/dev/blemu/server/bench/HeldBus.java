package dev.blemu.server.bench;

import dev.blemu.core.bench.Bench;
import dev.blemu.core.bus.BusStatus;
import dev.blemu.core.bus.Message;
import dev.blemu.core.bus.SteppedTransfer;
import dev.blemu.core.bus.Transfer;
import dev.blemu.protocol.Result;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A bench's bus, as a master uses it that keeps it between requests: a USB/IP host, which sends a message at a time, or a
 * client that gives one step at a time. One USB/IP host can claim it.
 */
public final class HeldBus {
    /** How one message went. */
    public sealed interface Outcome extends Result {}

    /** {@code data} has the bytes that the message has read. */
    public record Sent(BusStatus status, List<Integer> data) implements Outcome {}

    /** A reset or a restore has ended the transfer that the message belongs to. */
    public record NoTransfer() implements Outcome {}

    private record Steps(Object master, SteppedTransfer transfer) {}

    private final HostedBench hosted;
    private @Nullable Transfer open;
    private @Nullable Runnable onDelete;
    private @Nullable Steps steps;

    HeldBus(HostedBench hosted) {
        this.hosted = hosted;
    }

    /**
     * Claims the bus for a host, and says whether that has worked.
     *
     * @param whenDeleted runs, on any thread, if the bench is deleted first
     */
    public boolean claim(Runnable whenDeleted) {
        synchronized (hosted) {
            if (hosted.isClosed() || onDelete != null) {
                return false;
            }
            onDelete = whenDeleted;
            return true;
        }
    }

    /** Gives up the claim, and ends the host's transfer if one is open. */
    public void release() {
        synchronized (hosted) {
            stop();
            onDelete = null;
        }
    }

    /** Sends one message. The {@code first} begins a transfer, which holds the bus until {@link #stop}. */
    public Outcome send(Message message, boolean first) {
        return hosted.use(
                bench -> hosted.input(new Input.HeldMessage(first, message), () -> send(bench, message, first)));
    }

    /** Ends the USB/IP host's transfer, if there is one. */
    public void stop() {
        synchronized (hosted) {
            if (open != null) {
                stopWhoeverHolds();
            }
        }
    }

    /** Ends the transfer that holds the bus, if there is one. */
    public void stopWhoeverHolds() {
        synchronized (hosted) {
            if (isHeld()) {
                hosted.use(bench -> hosted.input(new Input.HeldStop(), () -> {
                    endTransfer();
                    return new Result.Empty();
                }));
            }
        }
    }

    /** Whether a transfer is open. The caller holds the bench's lock. */
    public boolean isHeld() {
        return open != null || steps != null;
    }

    /** Whether the open transfer is one that {@code master} is giving in steps. The caller holds the bench's lock. */
    public boolean isHeldBy(Object master) {
        return steps != null && steps.master.equals(master);
    }

    /** The transfer of {@code master}, which takes the bus if that is free. The caller holds the bench's lock. */
    public SteppedTransfer stepsOf(Object master, Bench bench) {
        if (steps == null) {
            steps = new Steps(master, bench.bus().inSteps());
        }
        return steps.transfer;
    }

    /** The transfer in steps has had its stop. */
    public void stepsEnded() {
        steps = null;
    }

    /** Ends the transfer of a master that has gone, if it has one. */
    public void leave(Object master) {
        synchronized (hosted) {
            if (isHeldBy(master)) {
                stopWhoeverHolds();
            }
        }
    }

    void endTransfer() {
        if (steps != null) {
            steps.transfer.stop();
            steps = null;
        }

        if (open != null) {
            open.end();
            open = null;
        }
    }

    void benchDeleted() {
        if (onDelete != null) {
            onDelete.run();
        }
    }

    private Outcome send(Bench bench, Message message, boolean first) {
        if (steps != null) {
            return new Sent(BusStatus.BUS_BUSY, List.of());
        }
        if (first) {
            endTransfer();
            open = bench.bus().begin();
        }
        if (open == null) {
            return new NoTransfer();
        }
        BusStatus status = open.send(message);
        List<List<Integer>> reads = open.data();
        boolean hasRead = message.isRead() && status == BusStatus.OK;
        return new Sent(status, hasRead ? reads.get(reads.size() - 1) : List.of());
    }
}

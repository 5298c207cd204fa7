package dev.blemu.client;

import dev.blemu.protocol.Scalar;
import dev.blemu.protocol.StepRequest;
import dev.blemu.protocol.Time;
import dev.blemu.protocol.TransferStatus;
import java.time.Duration;
import java.util.Optional;

/**
 * The bus, one step at a time, for a master that needs each acknowledgement before it knows the next byte. It holds the bus
 * from a start to the stop. A failure on the bus is a result here, and no exception.
 */
public final class BusSteps {
    private final Blemu blemu;
    private final Optional<Time> at;

    BusSteps(Blemu blemu, Optional<Time> at) {
        this.blemu = blemu;
        this.at = at;
    }

    /** The same bus, for a step that begins at this bench time, or at once if that has passed. */
    public BusSteps at(Duration benchTime) {
        return new BusSteps(blemu, Optional.of(new Time.Exact(Math.max(0, benchTime.toNanos()))));
    }

    /** A start or a repeated start; false if the bus is not free. */
    public boolean start() {
        return blemu.send(new StepRequest.Start(at)).status() == TransferStatus.OK;
    }

    /** Sends a byte, of which the first after a start is the address; true if it is acknowledged. */
    public boolean write(int value) {
        return blemu.send(new StepRequest.Write(Scalar.of(value), at)).ack();
    }

    /** Takes a byte, and acknowledges it if another is to follow. */
    public int read(boolean ack) {
        return blemu.send(new StepRequest.Read(ack, at)).value();
    }

    /** Frees the bus, and gives the first failure since the last start, if there was one. */
    public Optional<BusStatus> stop() {
        return Optional.of(blemu.send(new StepRequest.Stop(at)).status())
                .filter(status -> status != TransferStatus.OK)
                .map(status -> BusStatus.valueOf(status.name()));
    }
}

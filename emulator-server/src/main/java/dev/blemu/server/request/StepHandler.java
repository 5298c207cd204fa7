package dev.blemu.server.request;

import dev.blemu.core.bench.Bench;
import dev.blemu.core.bus.SteppedTransfer;
import dev.blemu.protocol.ProtocolException;
import dev.blemu.protocol.Result;
import dev.blemu.protocol.Scalar;
import dev.blemu.protocol.StepRequest;
import dev.blemu.protocol.TransferStatus;
import dev.blemu.server.bench.HostedBench;
import dev.blemu.server.mapping.EventMapper;
import java.util.Optional;
import java.util.function.Function;

/** Carries out one step of a transfer. The master holds the bus from its start to its stop. */
public final class StepHandler implements StepRequest.Visitor<Result> {
    private final HostedBench hosted;
    private final Bench bench;
    private final Object master;

    private StepHandler(HostedBench hosted, Bench bench, Object master) {
        this.hosted = hosted;
        this.bench = bench;
        this.master = master;
    }

    /** The caller holds the bench's lock. A recording gets the step without its {@code at}, since each of its lines has a time. */
    public static Result handle(HostedBench hosted, Bench bench, Object master, StepRequest<?> request) {
        return request.accept(new StepHandler(hosted, bench, master));
    }

    @Override
    public Result start(StepRequest.Start request) {
        if (hosted.heldBus().isHeld() && !hosted.heldBus().isHeldBy(master)) {
            return new StepRequest.Stepped(TransferStatus.BUS_BUSY, bench.now());
        }
        return step(request, new StepRequest.Start(Optional.empty()), transfer -> {
            transfer.start();
            return new StepRequest.Stepped(status(transfer), bench.now());
        });
    }

    @Override
    public Result write(StepRequest.Write request) {
        int value = BusHandler.number("value", request.value(), 0xFF);
        requireStart();
        return step(request, new StepRequest.Write(Scalar.of(value), Optional.empty()), transfer -> {
            boolean ack = transfer.write(value);
            return new StepRequest.Written(status(transfer), ack, bench.now());
        });
    }

    @Override
    public Result read(StepRequest.Read request) {
        requireStart();
        return step(request, new StepRequest.Read(request.ack(), Optional.empty()), transfer -> {
            int value = transfer.read(request.ack());
            return new StepRequest.Received(status(transfer), value, bench.now());
        });
    }

    /** A stop with no start does nothing, so that a master can always clean up. */
    @Override
    public Result stop(StepRequest.Stop request) {
        if (!hosted.heldBus().isHeldBy(master)) {
            return new StepRequest.Stepped(TransferStatus.OK, bench.now());
        }
        return step(request, new StepRequest.Stop(Optional.empty()), transfer -> {
            hosted.heldBus().stepsEnded();
            return new StepRequest.Stepped(EventMapper.status(transfer.stop()), bench.now());
        });
    }

    private Result step(StepRequest<?> request, StepRequest<?> recorded, Function<SteppedTransfer, Result> action) {
        ClientTime.moveTo(hosted, bench, ClientTime.read("at", request.at()));
        return hosted.input(recorded, () -> action.apply(hosted.heldBus().stepsOf(master, bench)));
    }

    private void requireStart() {
        if (!hosted.heldBus().isHeldBy(master)) {
            throw new ProtocolException(
                    ProtocolException.REFUSED, "this connection has no transfer open; send bus.start first");
        }
    }

    private static TransferStatus status(SteppedTransfer transfer) {
        return EventMapper.status(transfer.status());
    }
}

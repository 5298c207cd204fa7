package dev.blemu.server.compare;

import static java.util.Objects.requireNonNull;

import dev.blemu.core.bench.Bench;
import dev.blemu.core.board.Board;
import dev.blemu.core.bus.Message;
import dev.blemu.core.time.Nanos;
import dev.blemu.core.value.Format;
import dev.blemu.core.value.Names;
import dev.blemu.core.value.Unit;
import dev.blemu.protocol.BenchRequest;
import dev.blemu.protocol.BusRequest;
import dev.blemu.protocol.Event;
import dev.blemu.protocol.Protocol;
import dev.blemu.protocol.Request;
import dev.blemu.protocol.Scalar;
import dev.blemu.protocol.SessionRequest.CreateBench;
import dev.blemu.protocol.TransferStatus;
import dev.blemu.server.Catalog;
import dev.blemu.server.bench.Benches;
import dev.blemu.server.bench.HostedBench;
import dev.blemu.server.mapping.DescriptionMapper;
import dev.blemu.server.mapping.EventMapper;
import dev.blemu.server.record.ReplayListener;
import dev.blemu.server.request.BenchHandler;
import dev.blemu.server.request.BusHandler;
import dev.blemu.server.traffic.CapturedByte;
import dev.blemu.server.traffic.CapturedMessage;
import dev.blemu.server.traffic.CapturedTransfer;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Makes a capture's transfers whole, as a script would, and tells a listener what to expect of each. */
final class Rerun {
    private static final double SPEED_TOLERANCE = 0.1;

    // The range of bus-speed.
    private static final double SLOWEST_HERTZ = 100;
    private static final double FASTEST_HERTZ = 5e6;

    /** {@code position} counts the address byte as 0. */
    private record Refusal(int message, int position) {}

    private final HostedBench hosted;
    private final Bench bench;
    private final ReplayListener listener;
    private final Player fit;
    private final Deque<TimedInput> inputs;
    private final long powerOn;
    private Event.@Nullable Transfer made;
    private double hertz;
    private long index;

    private Rerun(HostedBench hosted, Bench bench, Player fit, long origin, ReplayListener listener) {
        this.hosted = hosted;
        this.bench = bench;
        this.fit = fit;
        this.listener = listener;
        inputs = new ArrayDeque<>(fit.scenario().inputs(bench, origin));
        powerOn = Scenario.powerOn(origin);
        hertz = bench.settings().board().busHertz();
    }

    static void play(
            CreateBench request,
            Player fit,
            long origin,
            Spool spool,
            Consumer<HostedBench> onBench,
            ReplayListener listener) {
        HostedBench hosted = Benches.alone(request);
        onBench.accept(hosted);
        Rerun rerun = hosted.use(bench -> new Rerun(hosted, bench, fit, origin, listener).begin());
        spool.visit(transfer -> hosted.use(bench -> rerun.play(transfer)));
        listener.ended(Map.of());
    }

    private Rerun begin() {
        bench.events()
                .listen(
                        kind -> kind == dev.blemu.core.event.Event.Transfer.class,
                        event -> made = (Event.Transfer) EventMapper.of(hosted.name(), event));
        listener.began(
                Catalog.documentOf(hosted.board()),
                DescriptionMapper.describe(hosted, bench),
                name -> DescriptionMapper.signal(bench, bench.signals().describe(name)));
        return this;
    }

    private boolean play(CapturedTransfer transfer) {
        Optional<Difference> difference = Optional.ofNullable(fit.listed().get(index++));
        while (!inputs.isEmpty() && inputs.getFirst().nanos() <= transfer.nanos()) {
            waitUntil(inputs.getFirst().nanos());
            make(inputs.remove().request());
        }
        waitUntil(transfer.nanos());
        if (transfer.messages().size() > Protocol.MAX_TRANSFER_MESSAGES
                || transfer.messages().stream()
                        .anyMatch(message -> message.data().size() > Protocol.MAX_TRANSFER_BYTES)) {
            listener.remarked("a transfer is left out here, as it is too long");
            return true;
        }
        if (Math.abs(transfer.hertz() / hertz - 1) > SPEED_TOLERANCE) {
            hertz = Math.max(SLOWEST_HERTZ, Math.min(FASTEST_HERTZ, transfer.hertz()));
            make(new BenchRequest.SetSignal(Board.BUS_SPEED.name(), Scalar.of(Format.quantity(hertz, Unit.HERTZ))));
        }
        TransferStatus status = status(transfer);
        boolean isStruck = difference.isPresent() && status != TransferStatus.OK;
        if (isStruck) {
            listener.remarked("at " + CaptureCheck.time(transfer.nanos())
                    + " the board failed where the model does not, so a bus fault stands in");
            make(fault(transfer, status));
        }
        BusRequest<?> request = request(transfer);
        BusHandler.handle(hosted, bench, request);
        Event.Transfer actual = requireNonNull(made);
        List<List<Integer>> data = transfer.messages().stream()
                .filter(CapturedMessage::isRead)
                .map(CapturedMessage::values)
                .toList();
        boolean isSame = status == TransferStatus.OK
                ? actual.status() == status && actual.data().equals(data)
                : actual.status() == status
                        || (transfer.ending() == CapturedTransfer.Ending.NACK
                                && actual.status() == TransferStatus.DATA_NACK);
        if (isSame) {
            listener.transferred(actual, Optional.of(request));
        } else if (difference.isPresent()) {
            listener.remarked("at " + CaptureCheck.time(difference.get().nanos()) + " the model has "
                    + difference.get().modelled());
            listener.transferred(
                    new Event.Transfer(
                            actual.bench(),
                            actual.nanos(),
                            status,
                            Optional.empty(),
                            Optional.empty(),
                            transfer.messages().stream().map(Rerun::message).toList(),
                            data,
                            actual.chips()),
                    Optional.of(request));
        } else {
            // It lies within what the capture leaves open, but not on this very bench.
            listener.transferredUnchecked(actual, request);
        }
        return true;
    }

    private void make(Request<?> request) {
        if (request instanceof BusRequest<?> call) {
            BusHandler.handle(hosted, bench, call);
            listener.transferred(requireNonNull(made), Optional.of(call));
        } else if (request instanceof BenchRequest<?> input) {
            listener.done(input, BenchHandler.handle(hosted, bench, input));
        }
    }

    /** In whole microseconds, which keeps a script short. */
    private void waitUntil(long nanos) {
        long span = Math.max(0, nanos - powerOn - bench.now()) / Nanos.MICROSECOND * Nanos.MICROSECOND;
        bench.advance(span);
        listener.waited(span);
    }

    private static TransferStatus status(CapturedTransfer transfer) {
        return switch (transfer.ending()) {
            case TIMEOUT -> TransferStatus.TIMEOUT;
            case ARBITRATION_LOST -> TransferStatus.ARBITRATION_LOST;
            case BUS_BUSY -> TransferStatus.BUS_BUSY;
            case NACK -> TransferStatus.ADDRESS_NACK;
            case STOP, CUT_OFF, UNKNOWN ->
                refusal(transfer)
                        .map(place -> place.position == 0 ? TransferStatus.ADDRESS_NACK : TransferStatus.DATA_NACK)
                        .orElse(TransferStatus.OK);
        };
    }

    private static Optional<Refusal> refusal(CapturedTransfer transfer) {
        return IntStream.range(0, transfer.messages().size())
                .mapToObj(message -> new Refusal(
                        message,
                        transfer.messages().get(message).sent().stream()
                                .map(CapturedByte::answer)
                                .toList()
                                .indexOf(CapturedByte.Answer.NACK)))
                .filter(place -> place.position >= 0)
                .findFirst();
    }

    /** The bus fault that makes the bench fail as the board did. */
    private static BenchRequest.InjectFault fault(CapturedTransfer transfer, TransferStatus status) {
        Map<String, Scalar> keys = new TreeMap<>(Map.of("count", Scalar.of(1)));
        refusal(transfer).ifPresent(place -> {
            keys.put("message", Scalar.of(place.message));
            if (place.position > 0) {
                keys.put("byte", Scalar.of(place.position - 1));
            }
        });
        return new BenchRequest.InjectFault(
                status == TransferStatus.TIMEOUT
                        ? "scl-stuck"
                        : status == TransferStatus.BUS_BUSY ? "sda-stuck" : Names.word(status),
                keys);
    }

    private static BusRequest<?> request(CapturedTransfer transfer) {
        List<CapturedMessage> messages = transfer.messages();
        CapturedMessage first = messages.get(0);
        CapturedMessage last = messages.get(messages.size() - 1);
        Scalar address = Scalar.of(first.address());
        if (messages.size() == 1 && !first.isRead() && first.data().size() == 2) {
            return new BusRequest.WriteByteData(
                    address,
                    Scalar.of(first.values().get(0)),
                    Scalar.of(first.values().get(1)),
                    false);
        }
        if (messages.size() == 2
                && !first.isRead()
                && first.data().size() == 1
                && last.isRead()
                && last.data().size() == 1
                && last.address() == first.address()) {
            return new BusRequest.ReadByteData(address, Scalar.of(first.values().get(0)), false);
        }
        return new BusRequest.Transfer(messages.stream()
                .map(message -> message.isRead()
                        ? BusRequest.Message.reading(
                                message.address(), message.data().size(), false)
                        : BusRequest.Message.writing(
                                message.address(), message.values().stream().mapToInt(Integer::intValue)))
                .toList());
    }

    private static Event.Message message(CapturedMessage message) {
        return EventMapper.message(
                message.isRead()
                        ? Message.read(message.address(), message.data().size())
                        : Message.write(message.address(), message.values()));
    }
}

package dev.blemu.server.record;

import dev.blemu.core.bench.Bench;
import dev.blemu.core.event.Event;
import dev.blemu.core.value.Format;
import dev.blemu.core.value.InputException;
import dev.blemu.core.value.Names;
import dev.blemu.protocol.BenchRequest;
import dev.blemu.protocol.BoardSource;
import dev.blemu.protocol.BusRequest;
import dev.blemu.protocol.ProtocolException;
import dev.blemu.protocol.Request;
import dev.blemu.protocol.Result;
import dev.blemu.protocol.SessionRequest;
import dev.blemu.protocol.StepRequest;
import dev.blemu.protocol.WaitRequest;
import dev.blemu.protocol.codec.Json;
import dev.blemu.protocol.codec.Method;
import dev.blemu.server.bench.Benches;
import dev.blemu.server.bench.HostedBench;
import dev.blemu.server.bench.Input;
import dev.blemu.server.mapping.DescriptionMapper;
import dev.blemu.server.mapping.EventMapper;
import dev.blemu.server.request.BenchHandler;
import dev.blemu.server.request.BusHandler;
import dev.blemu.server.request.StepHandler;
import dev.blemu.server.request.Wait;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Consumer;

/** Plays a recording again on the manual clock, up to its first difference. */
public final class Replay {
    /** Two analog values that differ by less than this much of their unit count as the same. */
    public static final double SMALLEST_DIFFERENCE = 1e-6;

    /**
     * How a replay went.
     *
     * @param inputs how many gave their recorded result
     * @param difference the first, on several lines
     * @param note how the file falls short of a whole run
     */
    public record Verdict(long inputs, long nanos, Optional<String> difference, Optional<String> note) {}

    private final RecordingReader reader;
    private final HostedBench hosted;
    private final ReplayListener listener;
    private Optional<Event.Transfer> transfer = Optional.empty();
    private long inputs;

    private Replay(RecordingReader reader, HostedBench hosted, ReplayListener listener) {
        this.reader = reader;
        this.hosted = hosted;
        this.listener = listener;
    }

    /** {@code onBench} gets the new bench before its first input. */
    public static Verdict of(Path file, Consumer<HostedBench> onBench, ReplayListener listener) {
        try (RecordingReader reader = new RecordingReader(file)) {
            Header header = reader.header();
            HostedBench hosted = reader.here(() -> Benches.alone(header.bench()));
            onBench.accept(hosted);
            return hosted.use(bench -> new Replay(reader, hosted, listener).begin(header, bench))
                    .play();
        }
    }

    private Replay begin(Header header, Bench bench) {
        bench.events()
                .listen(kind -> kind == Event.Transfer.class, event -> transfer = Optional.of((Event.Transfer) event));
        listener.began(
                new BoardSource.Document(header.board()),
                DescriptionMapper.describe(hosted, bench),
                name -> DescriptionMapper.signal(bench, bench.signals().describe(name)));
        return this;
    }

    private Verdict play() {
        boolean ended = false;
        for (Optional<Entry> next = reader.next(); next.isPresent(); next = reader.next()) {
            Entry entry = next.get();
            Optional<String> difference = reader.here(() -> hosted.use(bench -> play(bench, entry)));
            if (difference.isPresent()) {
                String heading =
                        reader.place() + ": the replay differs at " + Format.nanos(Math.max(0, entry.nanos())) + ", in "
                                + Names.printable(entry.method()
                                        + (entry.params().isEmpty() ? "" : " " + Json.write(entry.params())));
                return new Verdict(
                        inputs,
                        hosted.use(Bench::now),
                        Optional.of(heading + "\n" + difference.get().indent(2).stripTrailing()),
                        Optional.empty());
            }
            ended = entry.isEnd();
            inputs += ended ? 0 : 1;
        }
        listener.ended(hosted.use(Entry.EndState::of).signals());
        Optional<String> note = reader.wasCut()
                ? Optional.of("the file is cut off in this line; all before it was replayed")
                : ended
                        ? Optional.empty()
                        : Optional.of(
                                "the file has no closing line, so the run was killed, is still going, or was cut off here");
        return new Verdict(
                inputs, hosted.use(Bench::now), Optional.empty(), note.map(text -> reader.place() + ": " + text));
    }

    private Optional<String> play(Bench bench, Entry recorded) {
        if (recorded.nanos() < bench.now()) {
            return Optional.of(Comparison.shown("start: ", recorded.nanos() + " ns", bench.now() + " ns"));
        }
        pass(bench, recorded.nanos() - bench.now());
        if (recorded.isEnd()) {
            return Comparison.difference(recorded, Entry.end(bench));
        }
        Input input = recorded.input();
        transfer = Optional.empty();
        Result result;
        try {
            result = perform(bench, input);
        } catch (InputException | ProtocolException e) {
            String reason = String.valueOf(e.getMessage());
            listener.refused(recorded.method(), reason);
            return Comparison.difference(recorded, Entry.refused(recorded.nanos(), input, reason));
        }
        report(input, result);
        return Comparison.difference(recorded, Entry.done(recorded.nanos(), input, result));
    }

    private Result perform(Bench bench, Input input) {
        if (input instanceof Input.Requested requested) {
            return requested.request().route(router(bench));
        }
        if (!(input instanceof Input.HeldMessage held)) {
            hosted.heldBus().stopWhoeverHolds();
            return new Result.Empty();
        }
        try {
            return hosted.heldBus().send(held.message(), held.first());
        } catch (IllegalStateException e) {
            throw new InputException("the transfer has failed, and can only be stopped");
        }
    }

    private Request.Router<Result> router(Bench bench) {
        return new Request.Router<>() {
            @Override
            public Result session(SessionRequest<?> request) {
                throw new InputException(Method.of(request).wireName() + " is not a request to a bench");
            }

            @Override
            public Result bench(BenchRequest<?> request) {
                return BenchHandler.handle(hosted, bench, request);
            }

            @Override
            public Result bus(BusRequest<?> request) {
                return BusHandler.handle(hosted, bench, request);
            }

            @Override
            public Result step(StepRequest<?> request) {
                return StepHandler.handle(hosted, bench, hosted, request);
            }

            /** A recording has every wait as the time that really passed. */
            @Override
            public Result waitFor(WaitRequest<?> request) {
                pass(bench, Wait.nanos("by", request.by()));
                return new Result.BenchTime(bench.now());
            }
        };
    }

    /** A transfer that has held the bus is reported whole where it has ended, which may be at a reset. One made of edges is only its inputs. */
    private void report(Input input, Result result) {
        Request<?> request = input instanceof Input.Requested requested ? requested.request() : null;
        Optional<BusRequest<?>> call = request instanceof BusRequest<?> bus ? Optional.of(bus) : Optional.empty();
        transfer.filter(ended -> !(request instanceof BenchRequest.SetSignal))
                .ifPresent(ended -> listener.transferred(EventMapper.transfer(hosted.name(), ended), call));
        if (request instanceof BenchRequest<?> onBench) {
            listener.done(onBench, result);
        }
    }

    private void pass(Bench bench, long nanos) {
        bench.advance(nanos);
        listener.waited(nanos);
    }
}

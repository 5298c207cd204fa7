package dev.blemu.protocol;

import java.util.List;
import java.util.Map;
import java.util.Optional;

/** A request about the connection, or about the server's set of benches. */
public sealed interface SessionRequest<R extends Result> extends Request<R> {
    @Wire(value = "hello", operation = 0x01)
    record Hello(Optional<String> token) implements SessionRequest<ServerInfo> {
        @Override
        public <T> T accept(Visitor<T> visitor) {
            return visitor.hello(this);
        }
    }

    @Wire("bench.create")
    record CreateBench(
            Optional<BoardSource> board,
            Optional<String> clock,
            Optional<String> corner,
            @As(Shape.SETTINGS) Optional<Map<String, String>> readings,
            Optional<Scalar> seed,
            Optional<String> name,
            @As(Shape.FLAG) boolean keep,
            Optional<String> like)
            implements SessionRequest<Created> {
        public static final CreateBench DEFAULTS =
                of(Optional.empty(), Optional.empty(), Optional.empty(), Map.of(), Optional.empty());

        public static CreateBench of(
                Optional<BoardSource> board,
                Optional<String> clock,
                Optional<String> corner,
                Map<String, String> readings,
                Optional<Long> seed) {
            return new CreateBench(
                    board,
                    clock,
                    corner,
                    Optional.of(readings).filter(given -> !given.isEmpty()),
                    seed.map(Scalar::of),
                    Optional.empty(),
                    false,
                    Optional.empty());
        }

        /** A bench with the board, corner, readings and seed of another. */
        public static CreateBench copyOf(String bench) {
            return new CreateBench(
                    Optional.empty(),
                    Optional.empty(),
                    Optional.empty(),
                    Optional.empty(),
                    Optional.empty(),
                    Optional.empty(),
                    false,
                    Optional.of(bench));
        }

        public CreateBench withName(String newName) {
            return new CreateBench(board, clock, corner, readings, seed, Optional.of(newName), keep, like);
        }

        @Override
        public <T> T accept(Visitor<T> visitor) {
            return visitor.createBench(this);
        }
    }

    /** {@code warnings} says what is unwise about the board. */
    record Created(String bench, List<String> warnings) implements Result {}

    @Wire(value = "bench.use", operation = 0x02)
    record UseBench(String bench) implements SessionRequest<BenchName> {
        @Override
        public <T> T accept(Visitor<T> visitor) {
            return visitor.useBench(this);
        }
    }

    @Wire("bench.delete")
    record DeleteBench(String bench) implements SessionRequest<BenchName> {
        @Override
        public <T> T accept(Visitor<T> visitor) {
            return visitor.deleteBench(this);
        }
    }

    record BenchName(String bench) implements Result {}

    @Wire("bench.list")
    record ListBenches() implements SessionRequest<BenchList> {
        @Override
        public <T> T accept(Visitor<T> visitor) {
            return visitor.listBenches(this);
        }
    }

    record BenchList(List<Summary> benches) implements Result {}

    /** With {@code text}, each event also comes as a line for people. */
    @Wire("events.subscribe")
    record Subscribe(
            @As(Shape.NAMES) Optional<List<String>> types,
            @As(Shape.FLAG) boolean text) implements SessionRequest<Subscribed> {
        @Override
        public <T> T accept(Visitor<T> visitor) {
            return visitor.subscribe(this);
        }
    }

    record Subscribed(List<Event.Type> types) implements Result {}

    /**
     * Watches a check on the selected bench, whoever moves its time. The monitor trips when the check is false, or with
     * {@code until} when it is true. With {@code bus}, a register is seen through the bus faults.
     */
    @Wire("monitor.start")
    record StartMonitor(
            String check,
            @Named("for") Optional<Time> length,
            @As(Shape.FLAG) boolean until,
            @As(Shape.FLAG) boolean bus)
            implements SessionRequest<MonitorStarted> {
        @Override
        public <T> T accept(Visitor<T> visitor) {
            return visitor.startMonitor(this);
        }
    }

    record MonitorStarted(int id, long nanos) implements Result {}

    @Wire("monitor.read")
    record ReadMonitor(Scalar id) implements SessionRequest<Verdict> {
        @Override
        public <T> T accept(Visitor<T> visitor) {
            return visitor.readMonitor(this);
        }
    }

    @Wire("monitor.stop")
    record StopMonitor(Scalar id) implements SessionRequest<Verdict> {
        @Override
        public <T> T accept(Visitor<T> visitor) {
            return visitor.stopMonitor(this);
        }
    }

    /** Reads the text of a board file, for a client that has no YAML parser. The file comes first, and then each that it extends. */
    @Wire("board.read")
    record ReadBoard(
            @As(Shape.NAMES) List<String> names,
            @As(Shape.NAMES) List<String> texts) implements SessionRequest<MergedBoard> {
        @Override
        public <T> T accept(Visitor<T> visitor) {
            return visitor.readBoard(this);
        }
    }

    record MergedBoard(BoardSource board) implements Result {}

    /** For a client that owns the time: moves to {@code at}, sets inputs, moves on to {@code to}, and tells what has changed. */
    @Wire("signal.exchange")
    record Exchange(
            Optional<Time> at,
            @As(Shape.VALUES) Optional<Map<String, Scalar>> set,
            Optional<Time> to,
            @As(Shape.NAMES) Optional<List<String>> watch)
            implements SessionRequest<Exchanged> {
        @Override
        public <T> T accept(Visitor<T> visitor) {
            return visitor.exchange(this);
        }
    }

    /** No digital output changes by itself before {@code next}, which is missing on a settled bench. */
    record Exchanged(long nanos, Map<String, Scalar> changed, Optional<Long> next) implements Result {}

    interface Visitor<T> {
        T exchange(Exchange request);

        T hello(Hello request);

        T createBench(CreateBench request);

        T useBench(UseBench request);

        T deleteBench(DeleteBench request);

        T listBenches(ListBenches request);

        T subscribe(Subscribe request);

        T startMonitor(StartMonitor request);

        T readMonitor(ReadMonitor request);

        T stopMonitor(StopMonitor request);

        T readBoard(ReadBoard request);
    }

    <T> T accept(Visitor<T> visitor);

    @Override
    default <T> T route(Router<T> router) {
        return router.session(this);
    }
}

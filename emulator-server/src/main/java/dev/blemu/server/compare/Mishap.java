package dev.blemu.server.compare;

import dev.blemu.core.bench.Bench;
import dev.blemu.core.board.Board;
import dev.blemu.core.chip.ChipConfig;
import dev.blemu.core.time.Nanos;
import dev.blemu.protocol.BenchRequest;
import dev.blemu.protocol.Scalar;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Something that may have happened to a chip. It begins at the capture's time {@code nanos}, and lasts to {@code end} or for good. */
record Mishap(Kind kind, String chip, long nanos, OptionalLong end) {
    /** The likelier ones come first. */
    enum Kind {
        ONE_STRING("one string opened or shorted"),
        TWO_STRINGS("two strings opened or shorted"),
        EVERY_STRING("the panel was unplugged"),
        OUTPUT("the output shorted, or the diode opened"),
        INDUCTOR("the inductor shorted, or the converter was overloaded"),
        HEAT("the chip overheated"),
        UNDERVOLTAGE("the supply sagged below the lockout"),
        DROPOUT("the supply dropped out for a moment");

        private final String phrase;

        Kind(String phrase) {
            this.phrase = phrase;
        }
    }

    private static final long DROPOUT_NANOS = 100 * Nanos.MICROSECOND;

    Mishap(Kind kind, String chip, long nanos) {
        this(kind, chip, nanos, OptionalLong.empty());
    }

    Mishap until(OptionalLong other) {
        return new Mishap(kind, chip, nanos, other);
    }

    /** Others that latch the same bits. */
    Stream<Mishap> lookalikes() {
        return Stream.of(Set.of(Kind.OUTPUT, Kind.INDUCTOR), Set.of(Kind.TWO_STRINGS, Kind.EVERY_STRING))
                .filter(pair -> pair.contains(kind))
                .flatMap(Set::stream)
                .filter(other -> other != kind)
                .map(other -> new Mishap(other, chip, nanos, end));
    }

    String phrase(Board board) {
        return kind.phrase + (board.chips().size() > 1 ? " on " + chip : "");
    }

    /** What it does to a bench. Its strings come after those that {@code earlier} ones have broken. */
    List<TimedInput> inputs(Bench bench, List<Mishap> earlier) {
        Board board = bench.settings().board();
        ChipConfig config = board.chips().stream()
                .filter(each -> each.name().equals(chip))
                .findFirst()
                .orElseThrow();
        String supply = board.signalName(config, "IN");
        long broken = earlier.stream()
                .filter(other -> other.chip.equals(chip))
                .mapToLong(other -> other.kind == Kind.ONE_STRING ? 1 : other.kind == Kind.TWO_STRINGS ? 2 : 0)
                .sum();
        Stream<TimedInput> opens = IntStream.range(0, config.strings().size())
                .filter(index -> config.strings().get(index).isPresent())
                .skip(broken)
                .mapToObj(index -> inject(board, "led-open", Map.of("string", Scalar.of(index + 1))));
        return switch (kind) {
            case ONE_STRING -> opens.limit(1).toList();
            case TWO_STRINGS -> opens.limit(2).toList();
            case EVERY_STRING -> opens.toList();
            case OUTPUT -> List.of(inject(board, "output-short", Map.of()));
            case INDUCTOR -> List.of(inject(board, "inductor-short", Map.of()));
            case HEAT -> set(bench, "ambient", "170C", end);
            case UNDERVOLTAGE -> set(bench, supply, "3.5V", end);
            case DROPOUT -> set(bench, supply, "0V", OptionalLong.of(nanos + DROPOUT_NANOS));
        };
    }

    private List<TimedInput> set(Bench bench, String signal, String value, OptionalLong until) {
        String usual = bench.signals().drive(signal).orElseThrow();
        return Stream.concat(
                        Stream.of(TimedInput.set(nanos, signal, value)),
                        until.stream().mapToObj(time -> TimedInput.set(time, signal, usual)))
                .toList();
    }

    private TimedInput inject(Board board, String fault, Map<String, Scalar> keys) {
        Map<String, Scalar> all = new TreeMap<>(keys);
        end.ifPresent(time -> all.put("for", Scalar.of((time - nanos) + "ns")));
        if (board.chips().size() > 1) {
            all.put("chip", Scalar.of(chip));
        }
        return new TimedInput(nanos, new BenchRequest.InjectFault(fault, all));
    }
}

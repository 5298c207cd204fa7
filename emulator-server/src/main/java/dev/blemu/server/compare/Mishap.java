package dev.blemu.server.compare;

import dev.blemu.core.bench.Bench;
import dev.blemu.core.board.Board;
import dev.blemu.core.chip.ChipConfig;
import dev.blemu.core.time.Nanos;
import dev.blemu.protocol.BenchRequest;
import dev.blemu.protocol.Scalar;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Something that may have happened to a chip during a capture. It begins at the capture's time {@code nanos}. */
record Mishap(Kind kind, String chip, long nanos) {
    /** The likelier ones come first. */
    enum Kind {
        ONE_STRING("one string opened or shorted"),
        TWO_STRINGS("two strings opened or shorted"),
        EVERY_STRING("the panel was unplugged"),
        CONVERTER("the output shorted, or the diode or the inductor failed"),
        HEAT("the chip overheated"),
        SUPPLY("the supply dropped out for a moment");

        private final String phrase;

        Kind(String phrase) {
            this.phrase = phrase;
        }
    }

    private static final long DROPOUT_NANOS = 100 * Nanos.MICROSECOND;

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
            case CONVERTER -> List.of(inject(board, "output-short", Map.of()));
            case HEAT -> List.of(TimedInput.set(nanos, "ambient", "170C"));
            case SUPPLY ->
                List.of(
                        TimedInput.set(nanos, supply, "0V"),
                        TimedInput.set(
                                nanos + DROPOUT_NANOS,
                                supply,
                                bench.signals().drive(supply).orElseThrow()));
        };
    }

    private TimedInput inject(Board board, String fault, Map<String, Scalar> keys) {
        Map<String, Scalar> all = new TreeMap<>(keys);
        if (board.chips().size() > 1) {
            all.put("chip", Scalar.of(chip));
        }
        return new TimedInput(nanos, new BenchRequest.InjectFault(fault, all));
    }
}

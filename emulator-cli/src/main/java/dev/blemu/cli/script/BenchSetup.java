package dev.blemu.cli.script;

import dev.blemu.core.value.Names;
import dev.blemu.core.value.Values;
import dev.blemu.protocol.BoardSource;
import dev.blemu.protocol.Description;
import dev.blemu.protocol.SessionRequest.CreateBench;
import dev.blemu.protocol.Summary;
import dev.blemu.server.Catalog;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** The settings of a bench that have been chosen, by a script's first lines or by options. The rest are left to the server.
 *
 * @param files those that were read for its board, or for one that it has replaced
 */
public record BenchSetup(
        Optional<BoardSource> board,
        Optional<String> clock,
        Optional<String> corner,
        Map<String, String> readings,
        Optional<Long> seed,
        List<Path> files) {
    public static final BenchSetup NONE =
            new BenchSetup(Optional.empty(), Optional.empty(), Optional.empty(), Map.of(), Optional.empty(), List.of());

    /** {@code from} is the file that names the board; {@code warnings} hears what is unwise about it. */
    public BenchSetup withBoard(String nameOrFile, Path from, Consumer<String> warnings) {
        List<Path> read = new ArrayList<>(files);
        BoardSource chosen = Catalog.board(nameOrFile, from, warnings, read::add);
        return new BenchSetup(Optional.of(chosen), clock, corner, readings, seed, List.copyOf(read));
    }

    public BenchSetup withClock(String name) {
        return new BenchSetup(
                board,
                Optional.of(Names.pick("clock", name, Catalog.CLOCKS, known -> known)),
                corner,
                readings,
                seed,
                files);
    }

    public BenchSetup withCorner(String name) {
        return new BenchSetup(
                board,
                clock,
                Optional.of(Names.pick("corner", name, Catalog.corners(), known -> known)),
                readings,
                seed,
                files);
    }

    public BenchSetup withReading(String name, String value) {
        Map.Entry<String, List<String>> reading =
                Names.pick("reading", name, Catalog.readings().entrySet(), Map.Entry::getKey);
        Map<String, String> all = new TreeMap<>(readings);
        all.put(reading.getKey(), Names.pick(reading.getKey() + " value", value, reading.getValue(), known -> known));
        return new BenchSetup(board, clock, corner, all, seed, files);
    }

    public BenchSetup withSeed(String text) {
        return new BenchSetup(
                board, clock, corner, readings, Optional.of(Values.whole(text, Long.MIN_VALUE, Long.MAX_VALUE)), files);
    }

    /** These settings, with the gaps filled from {@code defaults}. */
    public BenchSetup over(BenchSetup defaults) {
        Map<String, String> all = new TreeMap<>(defaults.readings);
        all.putAll(readings);
        return new BenchSetup(
                board.or(defaults::board),
                clock.or(defaults::clock),
                corner.or(defaults::corner),
                all,
                seed.or(defaults::seed),
                Stream.concat(files.stream(), defaults.files.stream()).toList());
    }

    /** This seed at the random corner, with the other settings unchanged. */
    public BenchSetup withPart(long partSeed) {
        return new BenchSetup(board, clock, Optional.of(Catalog.RANDOM_CORNER), readings, Optional.of(partSeed), files);
    }

    public boolean isRandom() {
        return corner.equals(Optional.of(Catalog.RANDOM_CORNER));
    }

    /**
     * A script's settings over the command line's, with one exception. {@code --corner random --seed K} names a part,
     * so a script that takes that corner takes that seed too. Otherwise no options could repeat a run of {@code test
     * --parts} for a script that has a {@code seed} line.
     */
    public BenchSetup overOptions(BenchSetup options) {
        BenchSetup merged = over(options);
        return corner.isEmpty() && options.isRandom()
                ? options.seed.map(merged::withPart).orElse(merged)
                : merged;
    }

    public CreateBench request() {
        return CreateBench.of(board, clock, corner, readings, seed);
    }

    /** The first of these settings that a bench does not have. */
    public Optional<String> conflictWith(Description bench) {
        Summary has = bench.summary();
        Stream<Optional<String>> settings = Stream.of(
                conflict(has, "board", board.map(Catalog::nameOf), has.board()),
                conflict(has, "corner", corner, has.corner()),
                conflict(has, "seed", seed.map(String::valueOf), String.valueOf(has.seed())));
        return Stream.concat(
                        settings,
                        bench.readings().stream()
                                .map(reading -> conflict(
                                        has,
                                        reading.name(),
                                        Optional.ofNullable(readings.get(reading.name())),
                                        reading.value())))
                .flatMap(Optional::stream)
                .findFirst();
    }

    private static Optional<String> conflict(Summary bench, String setting, Optional<String> wanted, String actual) {
        return wanted.filter(value -> !value.equals(actual))
                .map(value -> setting + " " + value + " is wanted, but the bench " + bench.bench() + " has " + actual);
    }
}

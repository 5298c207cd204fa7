package dev.blemu.cli.options;

import dev.blemu.cli.console.Console;
import dev.blemu.cli.script.BenchSetup;
import dev.blemu.core.value.InputException;
import dev.blemu.server.capture.Captures;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that set up a bench, the same wherever one is made. */
public final class BenchOptions {
    @Option(
            names = "--board",
            paramLabel = "NAME-OR-FILE",
            description = "A built-in board or a board file. Default: max17061-8x10.")
    private @Nullable String board;

    @Option(
            names = "--clock",
            paramLabel = "realtime|manual",
            description = "Whether time follows the wall clock, or only waits and transfers.")
    private @Nullable String clock;

    @Option(
            names = "--corner",
            paramLabel = "min|typ|max|random",
            description = "A column of the data sheet's tables, or a random part drawn from --seed. Default: typ.")
    private @Nullable String corner;

    @Option(
            names = "--reading",
            paramLabel = "NAME=VALUE",
            description = "How to read an open point of the data sheet. Can be repeated.")
    private List<String> readings = new ArrayList<>();

    @Option(
            names = "--seed",
            paramLabel = "N",
            description = "Seeds the random corner, random faults and, unless 0, the spread between LED strings.")
    private @Nullable String seed;

    @Option(
            names = "--vcd",
            paramLabel = "FILE",
            description = "Write the bench's waveforms, for GTKWave or PulseView.")
    private @Nullable Path vcd;

    @Option(names = "--record", paramLabel = "FILE", description = "Record every input and result, for 'blemu replay'.")
    private @Nullable Path record;

    /** The files that the user has asked for. */
    public Captures.Targets files() {
        return new Captures.Targets(Optional.ofNullable(vcd), Optional.ofNullable(record));
    }

    /** The settings that the user has chosen. */
    public BenchSetup setup(Console console) {
        BenchSetup setup = BenchSetup.NONE;
        setup = board == null ? setup : setup.withBoard(board, Path.of("-"), console::warn);
        setup = apply(setup, "--clock", clock, BenchSetup::withClock);
        setup = apply(setup, "--corner", corner, BenchSetup::withCorner);
        setup = apply(setup, "--seed", seed, BenchSetup::withSeed);
        for (String reading : readings) {
            String[] parts = (reading + (reading.contains("=") ? "" : "=")).split("=", 2);
            setup = apply(setup, "--reading", parts[1], (before, value) -> before.withReading(parts[0], value));
        }
        return setup;
    }

    private static BenchSetup apply(
            BenchSetup setup, String option, @Nullable String value, BiFunction<BenchSetup, String, BenchSetup> with) {
        return value == null ? setup : InputException.inField(option, () -> with.apply(setup, value));
    }
}

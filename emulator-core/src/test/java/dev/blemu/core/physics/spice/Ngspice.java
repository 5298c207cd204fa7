package dev.blemu.core.physics.spice;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Runs ngspice on the circuits in examples/spice, one at a time. */
final class Ngspice {
    static final Path ROOT = Path.of(System.getProperty("blemu.root"));
    static final Path FOLDER = ROOT.resolve("examples/spice");
    static final Path RESULTS = FOLDER.resolve("results");
    private static final Pattern MEASURED = Pattern.compile("(?m)^([a-z]+) += +(\\S+)");
    private static final Pattern PRINTED = Pattern.compile("(?m)^\\d+\\t(.*)$");

    private Ngspice() {}

    /** The results of a deck's {@code .meas} lines. */
    static Map<String, Double> measure(String deck) throws IOException, InterruptedException {
        Path file = Files.createTempFile("blemu", ".cir");
        try {
            Files.writeString(file, deck);
            return run(file.toString(), MEASURED)
                    .collect(Collectors.toMap(match -> match.group(1), match -> Double.valueOf(match.group(2))));
        } finally {
            Files.delete(file);
        }
    }

    /** The rows that a deck prints, without their index. */
    static List<List<Double>> print(String deck) throws IOException, InterruptedException {
        return run(deck, PRINTED)
                .map(match -> Stream.of(match.group(1).strip().split("\\s+", -1))
                        .map(Double::valueOf)
                        .toList())
                .toList();
    }

    static String row(List<Double> values) {
        return values.stream()
                .map(value -> String.format(Locale.ROOT, "%.5g", value))
                .collect(Collectors.joining(","));
    }

    /** Runs a program in a folder, and returns what it printed. */
    static String execute(Path folder, String... command) throws IOException, InterruptedException {
        ProcessBuilder builder =
                new ProcessBuilder(command).directory(folder.toFile()).redirectErrorStream(true);
        builder.environment().put("LC_ALL", "C.UTF-8");
        Process process = builder.start();
        process.getOutputStream().close();
        String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        assertThat(process.waitFor()).as(output).isZero();
        return output;
    }

    private static Stream<MatchResult> run(String deck, Pattern result) throws IOException, InterruptedException {
        String output = execute(FOLDER.resolve("circuits"), "ngspice", "-n", "-b", deck);
        assertThat(output).containsPattern(result).doesNotContain("aborted");
        return result.matcher(output).results();
    }
}

package dev.blemu.core.physics.spice;

import static org.assertj.core.api.Assertions.assertThat;

import dev.blemu.core.value.Format;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Writes the tables of docs/spice.md and its plot, from the stored ngspice results and today's model. */
final class Report {
    private static final Path PAGE = Ngspice.ROOT.resolve("docs/spice.md");

    private record Pair(Point point, Outcome model) {
        double error(Quantity quantity) {
            return quantity.error(model, point.stored());
        }
    }

    private Report() {}

    static void write(Path scratch) throws IOException, InterruptedException {
        List<Pair> pairs = Point.all().stream()
                .map(point -> new Pair(point, point.model()))
                .toList();
        String page = Files.readString(PAGE);
        page = fill(page, "worst", worst(pairs));
        page = fill(page, "transients", transients());
        page = fill(page, "points", points(pairs));
        plot(scratch, pairs);
        Files.writeString(PAGE, page);
    }

    private static List<String> worst(List<Pair> pairs) {
        List<String> rows = table("Quantity", "Target", "Worst error", "Where");
        for (Quantity quantity : Quantity.values()) {
            Pair pair = Collections.max(pairs, Comparator.comparingDouble(each -> Math.abs(each.error(quantity))));
            rows.add(row(
                    quantity.title,
                    quantity.target + " " + quantity.errorUnit(),
                    signed(pair.error(quantity)) + " " + quantity.errorUnit(),
                    pair.point.toString()));
        }
        long same = pairs.stream()
                .filter(pair -> pair.model.mode().equals(pair.point.stored().mode()))
                .count();
        rows.add(row("Conduction mode", "The same", "The same at " + same + " of " + pairs.size() + " points", ""));
        return rows;
    }

    private static List<String> transients() throws IOException {
        List<String> rows =
                table("Run", "VOUT, worst", "VOUT, RMS", "VOUT, at the end", "Input current, worst", "Input charge");
        for (Transient run : Transient.values()) {
            Transient.Errors errors = run.errors();
            rows.add(row(
                    run.title,
                    percent(errors.worstVolts()),
                    percent(errors.rmsVolts()),
                    percent(errors.finalVolts()),
                    percent(errors.worstAmps()),
                    percent(errors.charge())));
        }
        return rows;
    }

    private static List<String> points(List<Pair> pairs) {
        List<String> rows = table(
                "No.",
                "Chip, supply, inductor, strings × LEDs, frequency",
                "Mode",
                "VOUT",
                "Duty",
                "Peak",
                "Input",
                "Ripple");
        int number = 0;
        for (Pair pair : pairs) {
            Outcome spice = pair.point.stored();
            List<String> cells =
                    new ArrayList<>(List.of(String.valueOf(++number), pair.point.toString(), spice.mode()));
            for (Quantity quantity : Quantity.values()) {
                cells.add(
                        Format.quantity(spice.of(quantity), quantity.unit) + " (" + signed(pair.error(quantity)) + ")");
            }
            rows.add(row(cells.toArray(String[]::new)));
        }
        return rows;
    }

    private static void plot(Path scratch, List<Pair> pairs) throws IOException, InterruptedException {
        Files.write(
                scratch.resolve("errors.csv"),
                pairs.stream()
                        .map(pair -> Ngspice.row(Stream.of(Quantity.values())
                                .map(quantity -> 100 * pair.error(quantity) / quantity.target)
                                .toList()))
                        .toList());
        for (Transient run : Transient.values()) {
            Files.write(scratch.resolve(run.key() + ".spice"), rows(run.stored()));
            Files.write(scratch.resolve(run.key() + ".model"), rows(run.model()));
        }
        Ngspice.execute(
                scratch, "gnuplot", Ngspice.FOLDER.resolve("plot.gnuplot").toString());
        Files.write(PAGE.resolveSibling("spice.svg"), Files.readAllBytes(scratch.resolve("spice.svg")));
    }

    private static List<String> rows(List<Transient.Interval> intervals) {
        return intervals.stream()
                .map(each -> Ngspice.row(List.of(each.millis(), each.volts(), each.amps())))
                .toList();
    }

    /** Replaces the table that follows the comment {@code <!-- name -->}. */
    private static String fill(String page, String name, List<String> rows) {
        Matcher table = Pattern.compile("(<!-- " + name + " -->\n)(\\|.*\n)*").matcher(page);
        assertThat(table.find())
                .as("docs/spice.md has a place for the table '%s'", name)
                .isTrue();
        return table.replaceFirst("$1" + Matcher.quoteReplacement(String.join("\n", rows) + "\n"));
    }

    private static List<String> table(String... titles) {
        return new ArrayList<>(List.of(row(titles), "|" + " --- |".repeat(titles.length)));
    }

    private static String row(String... cells) {
        return "| " + String.join(" | ", cells) + " |";
    }

    private static String signed(double error) {
        return String.format(Locale.ROOT, "%+.2f", error);
    }

    private static String percent(double error) {
        return String.format(Locale.ROOT, "%.2f %%", error);
    }
}

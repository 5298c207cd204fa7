package dev.blemu.core.physics.spice;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.blemu.core.bench.Rig;
import dev.blemu.core.bench.Settings;
import dev.blemu.core.board.Boards;
import dev.blemu.core.board.Node;
import dev.blemu.core.value.Unit;
import dev.blemu.core.value.Values;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A row of points.csv: its first columns say how a built-in board is changed, and the rest are ngspice's results. */
record Point(List<String> cells) {
    private static final Path FILE = Ngspice.RESULTS.resolve("points.csv");
    private static final List<String> INPUTS =
            List.of("stage", "supply", "inductor", "strings", "leds", "current", "frequency");
    private static final double SETTLED = 0.01;
    private static final Map<String, String> OSC = Map.of("1MHz", "VCC", "750kHz", "open", "500kHz", "low");
    private static final Map<String, String> RT = Map.of("1MHz", "33.2k", "500kHz", "80.6k", "200kHz", "220k");

    static List<Point> all() throws IOException {
        return Files.readAllLines(FILE).stream()
                .skip(1)
                .map(line -> new Point(List.of(line.split(",", -1))))
                .toList();
    }

    /** Runs every point in ngspice, and stores the results. */
    static void regenerate() throws IOException, InterruptedException {
        List<String> lines = new ArrayList<>(List.of(String.join(",", INPUTS) + ",mode,"
                + Stream.of(Quantity.values()).map(Quantity::key).collect(Collectors.joining(","))));
        for (Point point : all()) {
            Outcome outcome = point.simulate();
            lines.add(String.join(",", point.inputs()) + "," + outcome.mode() + "," + Ngspice.row(outcome.values()));
        }
        Files.write(FILE, lines);
    }

    List<String> inputs() {
        return cells.subList(0, INPUTS.size());
    }

    Outcome stored() {
        return new Outcome(
                cells.get(INPUTS.size()),
                cells.stream().skip(INPUTS.size() + 1L).map(Double::valueOf).toList());
    }

    /** A light load leaves the loop little gain, so a run that has not settled is repeated at greater length. */
    Outcome simulate() throws IOException, InterruptedException {
        for (String longer : List.of("", ".param stop=1.5m\n", ".param stop=4m\n")) {
            Map<String, Double> measured = Ngspice.measure(deck() + longer + ".end\n");
            if (Math.abs(measured.get("earlier") / measured.get("input") - 1) < SETTLED) {
                return Outcome.of(measured.get("valley") > 0, quantity -> measured.get(quantity.key()));
            }
        }
        throw new AssertionError(this + " does not settle in ngspice");
    }

    private String deck() {
        return String.join(
                "\n",
                toString(),
                ".param supply=" + number("supply", Unit.VOLT) + " inductor=" + number("inductor", Unit.HENRY)
                        + " strings=" + cell("strings") + " leds=" + cell("leds") + " amps=" + amps() + " fsw="
                        + number("frequency", Unit.HERTZ),
                ".include " + cell("stage") + ".lib",
                ".include steady.lib\n");
    }

    Outcome model() {
        Rig rig = lit().pass("100ms");
        assertThat(rig.get("switch-frequency"))
                .as("no pulse is skipped")
                .isCloseTo(number("frequency", Unit.HERTZ), withinPercentage(0.1));
        // An inductor that empties feeds the load less than half its peak, over the part of the cycle in which it can.
        double feeding = cell("stage").equals("lt3596") ? 1 : 1 - rig.get("switch-duty");
        double load = number("strings", Unit.COUNT) * rig.get("string1.current");
        return Outcome.of(load > feeding * rig.get("inductor-peak") / 2, quantity -> rig.get(quantity.probe));
    }

    private Rig lit() {
        return switch (cell("stage")) {
            case "max17061" ->
                build(Boards.DEFAULT, Map.of())
                        .set("ISET", 4000 / amps() + "ohm")
                        .set("OSC", OSC.get(cell("frequency")))
                        .start();
            case "lt3596" ->
                build("lt3596", Map.of("fb-top", 3930 * (4 * number("leds", Unit.COUNT) / 1.21 - 1)))
                        .set("CTRLM", amps() / 0.1 + "V")
                        .set("RT", RT.get(cell("frequency")))
                        .set("EN", "high");
            default -> build(cell("stage"), Map.of("comp-capacitor", "4.7nF")).set("CTRL", 5 * 13 * amps() + "V");
        };
    }

    private Rig build(String board, Map<String, Object> own) {
        Map<String, Object> chip = new HashMap<>(own);
        chip.put("supply", cell("supply"));
        chip.put("inductor", cell("inductor"));
        chip.put("strings", Map.of("count", cell("strings"), "leds", cell("leds")));
        return new Rig(Settings.of(Boards.of(Node.of(Map.of("extends", board, "chips", Map.of(cell("stage"), chip))))));
    }

    private double amps() {
        return number("current", Unit.AMPERE);
    }

    private double number(String column, Unit unit) {
        return Values.quantity(cell(column), unit);
    }

    private String cell(String column) {
        return cells.get(INPUTS.indexOf(column));
    }

    @Override
    public String toString() {
        return cell("stage").toUpperCase(Locale.ROOT) + ", " + cell("supply") + ", " + cell("inductor") + ", "
                + cell("strings") + " × " + cell("leds") + " at " + cell("current") + ", " + cell("frequency");
    }
}

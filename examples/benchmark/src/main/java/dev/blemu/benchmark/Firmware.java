package dev.blemu.benchmark;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** The example sketches under {@code exec --mcu}, start-up included, against the bench time that they run for. */
final class Firmware {
    private Firmware() {}

    static List<Row> measure(Machine machine, Effort effort) throws IOException, InterruptedException {
        int seconds = effort.pick(20, 1);
        Path script = Files.writeString(
                Path.of(Child.built("dimmer.blemu")), "board lt3596\nwait 500ms\ninject led-open string=1\n");
        List<Samples> nanos = Samples.interleave(
                effort.pick(3, 1),
                () -> run("backlight", seconds, "status 0x08", "--board", "max17061-8x10"),
                () -> run("dimmer", seconds, "FAULT at", "--script", script.toString()));
        return List.of(
                row("A sketch that uses `Wire`", nanos.get(0), seconds),
                row("A sketch that uses `analogWrite`", nanos.get(1), seconds));
    }

    private static double run(String sketch, int seconds, String expected, String option, String value)
            throws IOException, InterruptedException {
        return Child.time(
                Jobs.blemu(
                        "exec",
                        "--mcu",
                        "atmega328p",
                        "--until",
                        seconds + "s",
                        option,
                        value,
                        "--",
                        Child.built(sketch + "/" + sketch + ".ino.hex")),
                expected);
    }

    private static Row row(String work, Samples nanos, int seconds) {
        return Row.atLeast(
                work,
                Row.time(nanos.median()) + " for " + seconds + " s",
                seconds * 1e9 / nanos.median(),
                1,
                "real time");
    }
}

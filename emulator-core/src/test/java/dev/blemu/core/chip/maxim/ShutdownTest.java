package dev.blemu.core.chip.maxim;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.blemu.core.bench.Rig;
import dev.blemu.core.bench.Settings;
import dev.blemu.core.conformance.Lab;
import dev.blemu.core.time.Nanos;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ShutdownTest {
    private static Rig rig(String board) {
        return new Rig(Rig.settings(board));
    }

    /** The last filter is so slow that the PWM is only a duty to the chip. */
    @ParameterizedTest
    @CsvSource({"100nF, 200, 0.1", "100nF, 1000, 0.5", "100nF, 50000, 0.2", "10uF, 200, 0.1"})
    void theDelayRunsFromTheLastFallOfPwm(String comp, double hertz, double duty) {
        for (String start : List.of("0s", "5s")) {
            Rig rig = new Rig(Settings.of(Lab.board("max8595x", "comp-capacitor=" + comp)))
                    .set("CTRL", "pwm " + hertz + " " + duty)
                    .pass(start);
            long fall = rig.bench.now() + Nanos.of(duty / hertz);

            rig.pass(0.95 / hertz + "s").set("CTRL", "low").pass("10ms");

            assertThat(rig.when("state", "off") - fall).isEqualTo(8_200_000);
        }
    }

    @Test
    void theRailsGoOffInTheReverseOfTheOrderInWhichTheyCameUp() {
        Rig rig = rig("max1578").set("ONBIAS", "high").pass("20ms").set("ONBIAS", "low");
        List<String> down = new ArrayList<>();

        for (int step = 0; step < 3; step++) {
            rig.pass(step == 0 ? "1.9ms" : "2ms");
            down.add(Stream.of("POS", "NEG", "MAIN")
                    .filter(rail -> Math.abs(rig.get(rail)) < 0.1)
                    .collect(Collectors.joining(" ")));
        }

        assertThat(down).containsExactly("POS", "POS NEG", "POS NEG MAIN");
        assertThat(rig.get("input-current")).isLessThan(1e-6);
    }

    @Property(tries = 50, seed = "1578")
    void noRailIsEverUpWithoutThoseBeforeIt(
            @ForAll @Size(max = 12) List<@IntRange(min = 1, max = 7000) Integer> micros) {
        Rig rig = rig("max1579");
        boolean high = false;
        for (int length : micros) {
            high = !high;
            rig.set("ONBIAS", high ? "high" : "low").pass(length + "us");

            assertThat(List.of(rig.get("POS") / 15 - 0.002, rig.get("NEG") / -10 - 0.001, rig.get("MAIN") / 5))
                    .isSorted();
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"max1578", "max1579"})
    void thermalShutdownStopsTheLedsAndTheRailsUntilTheDieHasCooled(String board) {
        Rig rig = rig(board)
                .set("CTRL", "high")
                .set("ONBIAS", "high")
                .pass("30ms")
                .set("ambient", "165C")
                .pass("10ms");
        assertThat(rig.word("state")).isEqualTo("thermal-shutdown");
        assertThat(List.of(rig.get("light"), rig.get("MAIN"), rig.get("POS"))).allMatch(value -> value < 1e-3);

        rig.set("ambient", "25C").pass("30ms");

        assertThat(rig.get("light")).isGreaterThan(0.99);
        assertThat(rig.get("POS")).isEqualTo(15);
    }

    @Test
    void aGroundedMainDisplayIsFedThroughItsClosedSwitch() {
        Rig rig = rig("max1582")
                .set("EN2", "high")
                .pass("30ms")
                .inject("string-to-ground string=1")
                .pass("5ms");

        // 3.6 V less the diode, over the inductor's 0.5 Ω, the switch's 2.5 Ω and the short's 0.1 Ω.
        assertThat(rig.get("input-current")).isCloseTo(3.2 / 3.1, withinPercentage(2));
    }
}

package dev.blemu.core.chip.maxim;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.blemu.core.chip.PinTest;
import dev.blemu.core.event.Event;
import dev.blemu.core.value.Unit;
import dev.blemu.core.value.Values;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class MaximFamilyTest extends PinTest {
    private void light(String board, String ctrl) {
        board(board);
        if (board.startsWith("max1582")) {
            rig.set("EN1", "high");
            rig.set("EN2", "high");
        }
        drive("CTRL", ctrl);
    }

    @ParameterizedTest
    @CsvSource({
        "max8595x, 1.5V, 0.300, 13",
        "max8595x, 0.25V, 0.050, 13",
        "max8595x, 3V, 0.330, 13",
        "max8596x, 1.5V, 0.300, 13",
        "max8596x, 3V, 0.345, 13",
        "max1582, 1V, 0.100, 7.5",
        "max1582, 3V, 0.162, 7.5",
        "max1582y, 0.1V, 0.010, 7.5",
        "max1582y, 3V, 0.162, 7.5",
        "max1578, 1V, 0.200, 13.3",
        "max1578, 3V, 0.330, 13.3",
        "max1579, 1V, 0.200, 13.3",
        "max1579, 3V, 0.340, 13.3"
    })
    void csFollowsCtrlUpToTheClamp(String board, String ctrl, double csVolts, double senseOhms) {
        light(board, ctrl);
        assertNear("string1.voltage", csVolts, 0.1);
        assertNear("string1.current", csVolts / senseOhms, 0.1);
        assertThat(state()).isEqualTo("running");
    }

    @ParameterizedTest
    @CsvSource({
        "max8595x, 0.330",
        "max8596x, 0.345",
        "max1582, 0.162",
        "max1582y, 0.162",
        "max1578, 0.330",
        "max1579, 0.340"
    })
    void pwmIsClampedFirstAndFilteredAfter(String board, double clampVolts) {
        light(board, "pwm 10kHz 50%");
        assertNear("string1.voltage", clampVolts / 2, 0.1);
        assertNear("light", 0.5, 0.1);
    }

    @ParameterizedTest
    @CsvSource({"300us, 700us, 1kHz, 50", "1.5ms, 3.5ms, 200Hz, 30"})
    void aPinToggledByHandGivesWhatTheSamePwmGives(String high, String low, String hertz, int periods) {
        light("max8595x", "pwm " + hertz + " 30%");
        double expected = rig.get("string1.current");
        board("max8595x");
        toggle("CTRL", high, low, periods);
        assertNear("string1.current", expected, 0.1);
        pass(String.valueOf(8.19e-3 - Values.nanos(low) / 1e9));
        assertThat(state()).isEqualTo("running");
        pass("20us");
        assertThat(state()).isEqualTo("off");
    }

    @ParameterizedTest
    @CsvSource({
        "max8595x, 160mV, 180mV, 8.2ms",
        "max8596x, 160mV, 180mV, 8.2ms",
        "max1578, 95mV, 110mV, 10.5ms",
        "max1579, 95mV, 110mV, 10.5ms"
    })
    void ctrlHeldLowShutsDownAfterTheDelay(String board, String below, String above, String delay) {
        light(board, "high");
        drive("CTRL", above);
        assertThat(state()).isEqualTo("running");
        rig.set("CTRL", below);
        rig.bench.advance(Values.nanos(delay) - 1);
        assertThat(state()).isEqualTo("running");
        pass("1ns");
        assertThat(state()).isEqualTo("off");
    }

    @Test
    void pwmWhoseLowTimeExceedsTheDelayShutsDownEachCycle() {
        light("max8595x", "pwm 100Hz 20%");
        List<Event.State> events = listen(Event.State.class);
        pass("100ms");
        assertThat(events).isEmpty();
        drive("CTRL", "pwm 100Hz 10%");
        assertThat(events).filteredOn(event -> event.to().equals("off")).hasSize(10);
        assertThat(warnings()).containsExactly("ctrl-frequency");
    }

    @ParameterizedTest
    @CsvSource({
        "max8595x, 0.3e-6",
        "max8596x, 0.3e-6",
        "max1582, 0.01e-6",
        "max1582y, 0.01e-6",
        "max1578, 0.4e-6",
        "max1579, 0.4e-6"
    })
    void inShutdownTheOutputRestsADiodeDropBelowTheInput(String board, double amps) {
        light(board, "high");
        for (String pin : board.startsWith("max1582") ? List.of("EN1", "EN2") : List.of("CTRL")) {
            rig.set(pin, "low");
        }
        pass("5s");
        assertThat(state()).isEqualTo("off");
        assertNear("vout", 3.6 - 0.4, 0.1);
        assertNear("input-current", amps, 1);
        assertDark("string1.current");
    }

    @ParameterizedTest
    @CsvSource({
        "max8595x, 38, 36",
        "max8596x, 38, 36",
        "max1582, 27, 25",
        "max1582y, 18, 16.7",
        "max1578, 34, 32",
        "max1579, 34, 32"
    })
    void anOpenStringHiccupsBetweenTripAndRelease(String board, double trip, double release) {
        light(board, "high");
        injectFault("led-open", Map.of("string", 1));
        pass("50ms");
        List<Event.State> events = listen(Event.State.class);
        DoubleSummaryStatistics vout = DoubleStream.generate(() -> {
                    pass("110us");
                    return rig.get("vout");
                })
                .limit(100)
                .summaryStatistics();
        assertThat(vout.getMax()).isBetween(trip - 0.15, trip + 1e-9);
        assertThat(vout.getMin()).isBetween(release - 0.2, release + 0.15);
        assertThat(events)
                .extracting(event -> event.to())
                .containsSubsequence("overvoltage", "soft-start", "overvoltage");
        assertDark("string1.current");

        List<Event.Repeat> skips = listen(Event.Repeat.class);
        pass("24h");
        assertThat(skips).isNotEmpty();
        rig.clear();
        pass("100ms");
        assertNear("light", 1, 0.1);
    }

    @ParameterizedTest
    @CsvSource({"max8595x, 2.35", "max8596x, 2.35", "max1582, 2.34", "max1578, 2.35"})
    void uvloIsAt2Point38VoltsWithHysteresis(String board, double falling) {
        light(board, "0.5V");
        drive("IN", String.valueOf(falling + 0.005));
        assertThat(state()).isEqualTo("running");
        drive("IN", String.valueOf(falling - 0.005));
        assertThat(state()).isEqualTo("undervoltage");
        assertDark("string1.current");
        drive("IN", "2.375V");
        assertThat(state()).isEqualTo("undervoltage");
        drive("IN", "2.385V");
        assertThat(state()).isEqualTo("running");
    }

    @ParameterizedTest
    @CsvSource({
        "max8596x, -40C, 0.345", "max8596x, 42C, 0.343", "max8596x, 60C, 0.244", "max8596x, 85C, 0.1065",
                "max8596x, 110C, 0.1065", "max8595x, 85C, 0.330",
        "max1579, 42C, 0.340", "max1579, 70C, 0.172", "max1579, 91C, 0.046", "max1579, 92C, 0.040",
                "max1579, 100C, 0.040", "max1578, 100C, 0.330"
    })
    void heatLowersTheClamp(String board, String ambient, double csVolts) {
        light(board, "3V");
        drive("ambient", ambient);
        assertNear("string1.voltage", csVolts, 0.1);
    }

    @Test
    void deratingLeavesALevelBelowTheClampAlone() {
        light("max8596x", "1V");
        drive("ambient", "60C");
        assertNear("string1.voltage", 0.2, 0.1);
    }

    @ParameterizedTest
    @CsvSource({
        "max1582, EN1, 22nF, 5e-6",
        "max1582y, EN2, 100nF, 5e-6",
        "max1578, CTRL, 100nF, 12e-6",
        "max1579, CTRL, 470nF, 12e-6"
    })
    void softStartTakesTheTimeToChargeCompTo1Point25Volts(String board, String pin, String capacitor, double amps) {
        board(board, Map.of("comp-capacitor", capacitor));
        double seconds = Values.quantity(capacitor, Unit.FARAD) * 1.25 / amps;
        rig.set(pin, "high");
        pass(String.valueOf(0.99 * seconds));
        assertThat(state()).isEqualTo("soft-start");
        assertDark("light");
        pass(String.valueOf(0.5 * seconds));
        assertThat(state()).isEqualTo("running");
    }

    @ParameterizedTest
    @CsvSource({
        "max1582, high, low, 4",
        "max1582, low, high, 2",
        "max1582, high, high, 6",
        "max1582y, high, low, 2",
        "max1582y, high, high, 4"
    })
    void en1LightsTheMainDisplayAndEn2TheSubdisplay(String board, String en1, String en2, int leds) {
        board(board);
        rig.set("EN1", en1);
        drive("EN2", en2);
        assertThat(rig.get("string1.current")).isCloseTo(en1.equals("high") ? 0.02 : 0, within(1e-5));
        assertThat(rig.get("string2.current")).isCloseTo(en2.equals("high") ? 0.02 : 0, within(1e-5));
        assertNear("vout", leds * 3.2 + 0.15 + (en1.equals(en2) ? 0 : 2.5 * 0.02), 0.05);
    }

    @Test
    void theDisplaysAreOneChainSoAnOpenInEitherDarkensBothUnlessItIsBypassed() {
        light("max1582", "1.5V");
        injectFault("led-open", Map.of("string", 2));
        pass("100ms");
        assertDark("string1.current");
        drive("EN2", "low");
        assertNear("string1.current", 0.02, 0.1);
    }

    @Test
    void aLevelBetweenTheThresholdsIsAWarningAndChangesNothing() {
        board("max1582");
        drive("EN1", "1.5V");
        assertThat(state()).isEqualTo("off");
        assertThat(warnings()).containsExactly("undefined-level");
        drive("EN1", "1.6V");
        drive("EN1", "0.7V");
        assertThat(state()).isEqualTo("running");
        drive("EN1", "ramp 0V 1ms");
        assertThat(state()).isEqualTo("off");
    }

    @ParameterizedTest
    @ValueSource(strings = {"max1578", "max1579"})
    void onbiasSwitchesTheRailsApartFromTheLeds(String board) {
        board(board);
        rig.set("ONBIAS", "high");
        pass("1.9ms");
        assertThat(List.of(rig.get("MAIN") > 4.9, rig.get("NEG") == 0, rig.get("POS") == 0))
                .containsOnly(true);
        pass("10ms");
        assertThat(List.of(rig.get("MAIN"), rig.get("POS"), rig.get("NEG"))).containsExactly(5.0, 15.0, -10.0);
        assertDark("light");
        rig.set("CTRL", "high");
        drive("ONBIAS", "low");
        assertThat(List.of(rig.get("MAIN"), rig.get("POS"), rig.get("NEG"))).containsOnly(0.0);
        assertNear("light", 1, 0.1);
    }

    @Test
    void theMax1578sSupplyCurrentFollowsItsMode() {
        board("max1578");
        assertThat(rig.get("input-current")).isLessThan(1e-6);
        drive("ONBIAS", "high");
        assertNear("input-current", 870e-6, 1);
        rig.set("ONBIAS", "low");
        rig.set("CTRL", "high");
        pass("1ms");
        assertNear("input-current", 430e-6, 1);
    }

    @Test
    void aShortedLedLowersTheOutputAndKeepsTheCurrent() {
        light("max8595x", "1.3V");
        injectFault("led-short", Map.of("string", 1));
        pass("10ms");
        assertNear("string1.current", 0.02, 0.1);
        assertNear("vout", 3 * 3.2 + 0.26, 0.1);
    }

    @ParameterizedTest
    @ValueSource(strings = {"diode-open", "output-short", "inductor-short"})
    void aBrokenConverterDimsTheLedsUntilItIsMended(String fault) {
        light("max8595x", "high");
        injectFault(fault);
        pass("100ms");
        assertThat(rig.get("light")).isLessThan(0.1);
        rig.clear();
        pass("100ms");
        assertNear("light", 1, 0.1);
    }

    @ParameterizedTest
    @CsvSource({"max8595x, min, 0.310", "max8595x, max, 0.347", "max8596x, min, 0.330", "max8596x, max, 0.360"})
    void cornersTakeTheTablesLimits(String board, String corner, double clampVolts) {
        board(board, corner);
        drive("CTRL", "3V");
        assertNear("string1.voltage", clampVolts, 0.1);
    }
}

package dev.blemu.core.chip.lt3596;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.blemu.core.chip.PinTest;
import dev.blemu.core.event.Event;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class Lt3596Test extends PinTest {
    private static final double RELEASED = 3.3;
    private static final double PULLED = 0.1;

    private void start(Map<String, Object> changes) {
        board("lt3596", changes);
        drive("EN", "high");
    }

    private void start() {
        start(Map.of());
    }

    private void inject(String kind, Map<String, Object> keys) {
        injectFault(kind, keys);
        pass("10ms");
    }

    @ParameterizedTest
    @CsvSource({"20k, 0.100", "24.9k, 0.080", "33.2k, 0.060", "49.9k, 0.040", "100k, 0.020"})
    void isetSetsEachChannelsCurrent(String resistor, double amps) {
        start();
        drive("ISET2", resistor);
        assertNear("string2.current", amps, 0.5);
        assertNear("string1.current", 0.1, 0.01);
    }

    @Test
    void ctrlAndCtrlmScaleTheCurrentBelow1Volt() {
        start();
        drive("CTRL1", "0.5V");
        drive("CTRL2", "1.2V");
        assertNear("string1.current", 0.05, 0.01);
        assertNear("string2.current", 0.1, 0.01);
        drive("CTRLM", "0.8V");
        assertNear("string1.current", 0.04, 0.01);
        assertNear("string3.current", 0.08, 0.01);
        drive("CTRL3", "0V");
        assertDark("string3.current");
        assertThat(rig.get("FAULT")).isEqualTo(RELEASED);
    }

    @ParameterizedTest
    @CsvSource({"pwm 1kHz 25%, 0.025", "pwm 100Hz 0.01%, 10e-6"})
    void pwmGatesAChannelDownToPulsesOf1Microsecond(String pwm, double amps) {
        start();
        drive("PWM2", pwm);
        assertNear("string2.current", amps, 0.01);
        assertNear("string3.current", 0.1, 0.01);
    }

    @Test
    void aPinToggledByHandGivesWhatTheSamePwmGives() {
        start();
        toggle("PWM1", "250us", "750us", 20);
        assertNear("string1.current", 0.025, 0.01);
        assertNear("vout", 32, 0.1);
        pass("10ms");
        assertDark("string1.current");
    }

    @Test
    void enLocksOutBelow1Point51VoltsAndShutsDownBelow0Point4() {
        start();
        drive("EN", "1.52V");
        assertNear("light", 1, 0.01);
        drive("EN", "1.5V");
        assertDark("light");
        assertNear("input-current", 1.3e-3, 1);
        assertThat(rig.get("VREF")).isEqualTo(2);
        drive("BIAS", "0V");
        assertNear("input-current", 3e-3, 1);
        drive("EN/UVLO", "0.39V");
        assertThat(state()).isEqualTo("off");
        assertThat(rig.get("input-current")).isLessThan(2e-6);
    }

    @Test
    void theEnDividerHasTheHysteresisOfItsCurrent() {
        board("lt3596", Map.of("en-top", "1M", "en-bottom", "47k", "pins", Map.of("EN", "open")));
        double falling = 1.51 * (1 + 1000 / 47.0);
        double rising = falling + 5.1e-6 * 1e6;
        drive("IN", String.valueOf(falling + 0.05));
        assertThat(state()).isEqualTo("running");
        drive("IN", String.valueOf(falling - 0.05));
        assertThat(state()).isEqualTo("undervoltage");
        drive("IN", String.valueOf(rising - 0.05));
        assertThat(state()).isEqualTo("undervoltage");
        drive("IN", String.valueOf(rising + 0.05));
        assertThat(state()).isEqualTo("running");
    }

    @Test
    void softStartRampsTheOutputOver2Point2Milliseconds() {
        board("lt3596");
        rig.set("EN", "high");
        pass("1.1ms");
        assertNear("vout", 16, 5);
        assertThat(rig.get("FAULT")).isEqualTo(RELEASED);
        pass("1.099ms");
        assertThat(state()).isEqualTo("soft-start");
        pass("1us");
        assertThat(state()).isEqualTo("running");
    }

    @Test
    void withAllPwmHighTheOutputLeaves1Point07VoltsOnTheLowestPin() {
        start(Map.of("strings", Map.of("differences", Map.of("2", Map.of("forward-voltage", "3.4V")))));
        assertNear("string2.voltage", 1.07, 0.1);
        assertNear("vout", 8 * 3.4 + 1.07, 0.1);
    }

    @Test
    void withAnyPwmLowTheOutputRisesToWhatTheDividerSets() {
        start(Map.of("fb-top", "97.6k", "fb-bottom", "3.83k"));
        drive("PWM3", "low");
        assertNear("vout", 1.21 * (1 + 97.6 / 3.83), 0.01);
        assertDark("string3.current");
        drive("PWM3", "high");
        assertNear("string1.voltage", 1.07, 0.1);
    }

    @Test
    void anOpenStringPullsFaultOnlyWhileItsPwmIsHighAndDoesNotLatch() {
        start();
        List<Event.Pin> events = listen(Event.Pin.class);
        inject("led-open", Map.of("string", 2));
        assertThat(rig.get("FAULT")).isEqualTo(PULLED);
        assertNear("string1.current", 0.1, 0.01);
        drive("PWM2", "low");
        assertThat(rig.get("FAULT")).isEqualTo(RELEASED);
        drive("PWM2", "high");
        rig.clear();
        pass("1ms");
        assertNear("string2.current", 0.1, 0.01);
        assertThat(events)
                .filteredOn(event -> event.signal().equals("FAULT"))
                .extracting(event -> event.value())
                .containsExactly(PULLED, RELEASED, PULLED, RELEASED);
    }

    @Test
    void faultPulsesWithThePwmOfTheFaultyChannel() {
        start();
        inject("led-open", Map.of("string", 1));
        rig.set("PWM1", "pwm 1kHz 30%");
        pass("10.2ms");
        assertThat(rig.get("FAULT")).isEqualTo(PULLED);
        pass("24h");
        assertThat(rig.get("FAULT")).isEqualTo(PULLED);
        pass("0.2ms");
        assertThat(rig.get("FAULT")).isEqualTo(RELEASED);
    }

    @Test
    void aPinOver12VoltsDisablesItsChannelUntilTheShortIsGone() {
        start();
        inject("led-short", Map.of("string", 1, "leds", 3));
        assertThat(rig.get("FAULT")).isEqualTo(RELEASED);
        inject("led-short", Map.of("string", 1));
        assertThat(rig.get("FAULT")).isEqualTo(PULLED);
        assertDark("string1.current");
        rig.clear();
        assertThat(rig.get("FAULT")).isEqualTo(RELEASED);
        assertNear("string1.current", 0.1, 0.01);
    }

    @Test
    void aPinWithin1Point2VoltsOfTheOutputIsAShortToo() {
        start(Map.of("fb-top", "22k", "strings", Map.of("leds", 2)));
        inject("led-short", Map.of("string", 3, "leds", 2));
        assertThat(rig.get("string3.voltage")).isLessThan(12);
        assertThat(rig.word("string3.state")).isEqualTo("short");
        assertThat(rig.get("FAULT")).isEqualTo(PULLED);
    }

    @ParameterizedTest
    @CsvSource({"540mV, 15, 25", "677mV, 75, 85", "709mV, 90, 100", "743mV, 105, 115"})
    void tsetHoldsTheDieAtItsTemperatureAndPullsFault(String tset, String ambient, double celsius) {
        start();
        rig.set("TSET", tset);
        rig.set("ambient", ambient);
        pass("1h");
        assertThat(rig.get("die-temperature")).isCloseTo(celsius, within(1.0));
        assertThat(rig.get("light")).isBetween(0.2, 0.8);
        assertThat(rig.get("FAULT")).isEqualTo(PULLED);
        drive("ambient", String.valueOf(celsius + 5));
        assertThat(rig.get("light")).isLessThan(0.1);
        drive("ambient", "-40C");
        assertNear("light", 1, 0.01);
        assertThat(rig.get("FAULT")).isEqualTo(RELEASED);
    }

    @Test
    void theTsetDividerDividesVref() {
        start(Map.of("tset-top", "90.9k", "tset-bottom", "49.9k", "pins", Map.of("TSET", "open")));
        assertNear("TSET", 0.709, 0.1);
    }

    @Test
    void theDieRises32DegreesForEachWattInTheSinks() {
        start();
        pass("1min");
        double before = rig.get("die-temperature");
        inject("led-short", Map.of("string", 1));
        pass("1min");
        assertThat(rig.get("die-temperature") - before).isCloseTo(32 * 3.2 * 0.1, withinPercentage(0.1));
    }

    @Test
    void anNtcOnCtrlmDeratesWithTheAmbient() {
        start(Map.of("ctrlm-top", "20k", "ctrlm-ntc", "100k", "ctrlm-ntc-beta", 4250, "pins", Map.of("CTRLM", "open")));
        assertNear("light", 1, 0.01);
        drive("ambient", "85C");
        // 100 k at B = 4250 K is 9.18 k at 85 °C.
        assertNear("light", 2 * 9.18 / 29.18, 0.2);
    }

    @ParameterizedTest
    @CsvSource({"33.2k, 1e6", "80.6k, 500e3", "220k, 200e3"})
    void rtSetsTheFrequency(String resistor, double hertz) {
        start();
        drive("RT", resistor);
        assertNear("switch-frequency", hertz, 0.01);
    }

    @ParameterizedTest
    @CsvSource({
        "pwm 625kHz 50%, 625e3, 0",
        "pwm 1MHz 20%, 1e6, 0",
        "pwm 550kHz 50%, 500e3, 1",
        "pwm 625kHz 90%, 500e3, 1",
        "pwm 2MHz 50%, 500e3, 1"
    })
    void syncTakesOverIfItIsAProperClock(String clock, double hertz, int warnings) {
        start(Map.of("pins", Map.of("RT", "80.6k")));
        drive("SYNC", clock);
        assertNear("switch-frequency", hertz, 0.01);
        assertThat(warnings()).hasSize(warnings).isSubsetOf("sync-clock");
    }

    @Test
    void inDropoutTheMaximumDutyLimitsTheOutput() {
        start();
        drive("IN", "31V");
        assertNear("light", 1, 0.01);
        drive("IN", "28V");
        // Minimum Input Voltage, solved for the output, less the inductor's own drop.
        double amps = 3 * rig.get("string1.current");
        assertNear("vout", 0.9 * (28 - 1.1 * amps + 0.5) - 0.5 - 0.3 * amps, 0.1);
        assertThat(rig.get("light")).isBetween(0.1, 0.9);
    }

    @ParameterizedTest
    @ValueSource(strings = {"diode-open", "output-short", "inductor-short"})
    void aBrokenConverterShowsAsOpenStrings(String fault) {
        start();
        inject(fault, Map.of());
        assertThat(rig.get("FAULT")).isEqualTo(PULLED);
        rig.clear();
        pass("10ms");
        assertThat(rig.get("FAULT")).isEqualTo(RELEASED);
    }

    @ParameterizedTest
    @CsvSource({"min, 0.098, 900e3", "max, 0.102, 1100e3"})
    void cornersTakeTheTablesLimits(String corner, double amps, double hertz) {
        board("lt3596", corner);
        drive("EN", "high");
        assertNear("string1.current", amps, 0.01);
        assertNear("switch-frequency", hertz, 0.01);
    }
}

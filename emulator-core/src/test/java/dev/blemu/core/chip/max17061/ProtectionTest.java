package dev.blemu.core.chip.max17061;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.blemu.core.bench.Rig;
import dev.blemu.core.board.Boards;
import dev.blemu.core.event.Event;
import dev.blemu.core.spec.Corner;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ProtectionTest {
    @Test
    void runningReads0x08WithTheLowestPinAt625Millivolts() {
        Rig rig = Rig.running().inject("vf-shift string=2 by=1V").pass("5ms");
        assertThat(rig.read("fault")).isEqualTo(0x08);
        assertThat(rig.get("string2.voltage")).isCloseTo(0.625, within(0.001));
        assertThat(rig.get("string1.voltage")).isCloseTo(1.625, within(0.001));
    }

    @Test
    void oneShortedLedStaysBelowTheThreshold() {
        Rig rig = Rig.running().inject("led-short string=3").pass("1s");
        assertThat(rig.get("string3.voltage")).isCloseTo(3.9, within(0.05));
        assertThat(rig.read("fault")).isEqualTo(0x08);
    }

    @Test
    void twoShortedLedsDisableTheStringAfter2Milliseconds() {
        Rig rig = Rig.running().inject("led-short string=3 leds=2");
        assertThat(rig.get("string3.voltage")).isCloseTo(7.1, within(0.1));
        assertThat(rig.pass("1.999ms").peek("fault")).isEqualTo(0x08);
        assertThat(rig.pass("0.001ms").peek("fault")).isEqualTo(0x18);
        assertThat(rig.get("string3.current")).isZero();
        assertThat(rig.get("string4.current")).isEqualTo(0.025);
    }

    @Test
    void theShortTimerCountsOnlyOnTimePastTheBlanking() {
        // At 200 Hz and 2.7 % a pulse lasts 135 us, of which 111 us count: the 2 ms end in the 19th pulse.
        Rig rig = Rig.off()
                .write("brightness", 0)
                .inject("led-short string=3 leds=2")
                .start()
                .pass("1s");
        assertThat((rig.when("string3.state", "short") - rig.when("state", "running")) / 4_994_541.0)
                .isBetween(18.0, 18.03);
    }

    @Test
    void aShortIsNeverSeenAtTheFloorAnd2Kilohertz() {
        Rig rig = Rig.running().set("FSET", "42k").write("brightness", 0).inject("led-short string=3 leds=2");
        assertThat(rig.pass("1h").read("fault")).isEqualTo(0x08);
        assertThat(rig.write("brightness", 0xFF).pass("2ms").read("fault")).isEqualTo(0x18);
    }

    @Test
    void theShortTimerIsOffDuringSoftStart() {
        Rig rig = Rig.off().inject("led-short string=3 leds=2").start();
        assertThat(rig.when("string3.state", "short") - rig.when("state", "running"))
                .isEqualTo(2_000_000);
    }

    @Test
    void aShortThatEndsInTimeIsForgotten() {
        Rig rig = Rig.running()
                .inject("led-short string=3 leds=2 for=1.5ms")
                .inject("led-short string=3 leds=2 after=1.6ms for=1.5ms");
        assertThat(rig.pass("10ms").read("fault")).isEqualTo(0x08);
    }

    @Test
    void mismatchPastTheShortThresholdDisablesTheOtherStrings() {
        assertThat(Rig.running()
                        .inject("vf-shift string=1 by=4.8V")
                        .pass("10ms")
                        .read("fault"))
                .isEqualTo(0x08);
        Rig rig = Rig.running().inject("vf-shift string=1 by=5.2V").pass("10ms");
        assertThat(rig.read("fault")).isEqualTo(0x38);
        assertThat(rig.word("string1.state")).isEqualTo("ok");
    }

    @Test
    void anOpenRegistersAfterHalfAMillisecondAndTheOvershootHurtsNoOtherString() {
        Rig rig = Rig.running().inject("led-open string=3");
        assertThat(rig.pass("499us").peek("fault")).isEqualTo(0x08);
        assertThat(rig.get("string1.voltage")).isGreaterThan(5.6);
        assertThat(rig.pass("1us").peek("fault")).isEqualTo(0x18);
        assertThat(rig.pass("1s").read("fault")).isEqualTo(0x18);
        assertThat(rig.get("light")).isCloseTo(7 / 8.0, within(1e-9));
    }

    @Property(tries = 150, seed = "17061")
    void opensNeverSpreadAtAnyBrightnessSupplyOrCorner(
            @ForAll @IntRange(max = 255) int code,
            @ForAll @IntRange(min = 1, max = 6) int opens,
            @ForAll @IntRange(min = 8, max = 21) int supply,
            @ForAll Corner corner,
            @ForAll boolean beforeStartUp) {
        Rig rig = new Rig(Rig.settings(Boards.DEFAULT).withCorner(corner))
                .set("IN", supply + "V")
                .write("brightness", code);
        if (!beforeStartUp) {
            rig.start();
        }
        IntStream.rangeClosed(1, opens).forEach(string -> rig.inject("led-open string=" + string));
        assertThat(rig.start().pass("1s").read("fault")).isEqualTo(opens == 1 ? 0x18 : 0x38);
        assertThat(rig.word("string8.state")).isEqualTo("ok");
    }

    @Test
    void anOpenAndAShortCountAsTwo() {
        assertThat(Rig.running()
                        .inject("led-open string=1")
                        .inject("led-short string=2 leds=3")
                        .pass("5ms")
                        .read("fault"))
                .isEqualTo(0x38);
    }

    @Test
    void withAllStringsOpenTheConverterStops() {
        Rig rig = Rig.running();
        IntStream.rangeClosed(1, 8).forEach(string -> rig.inject("led-open string=" + string));
        assertThat(rig.pass("5ms").read("fault")).isEqualTo(0x30);
        assertThat(rig.get("switch-frequency")).isZero();
    }

    @Test
    void aDisabledStringStaysDisabledUntilTheNextStartUp() {
        Rig rig = Rig.running().inject("led-open string=3").pass("5ms").clear().pass("1s");
        assertThat(rig.get("string3.current")).isZero();
        assertThat(rig.toggle().get("string3.current")).isEqualTo(0.025);
    }

    @Test
    void theOvDividerLimitsTheOutput() {
        Rig rig = Rig.off().inject("led-open string=3").write("control", 0x05);
        double highest = Stream.generate(() -> rig.pass("1us").get("vout"))
                .limit(10_000)
                .max(Double::compare)
                .orElseThrow();
        assertThat(highest).isCloseTo(1.236 * (1 + 2210 / 61.9), within(0.05));
    }

    @Test
    void ovReadsTheDividerAndCanBeForced() {
        Rig rig = Rig.running();
        assertThat(rig.get("OV")).isCloseTo(rig.get("vout") * 61.9 / 2271.9, withinPercentage(0.001));
        assertThat(rig.set("OV", "1.24V").get("switch-frequency")).isZero();
        assertThat(rig.set("OV", "1.18V").get("switch-frequency")).isZero();
        assertThat(rig.set("OV", "1.17V").get("switch-frequency")).isEqualTo(1e6);
        assertThat(Rig.off().set("OV", "80mV").start().read("fault")).isEqualTo(0x01);
    }

    @ParameterizedTest
    @ValueSource(strings = {"inductor-short", "output-short", "diode-open"})
    void aBrokenConverterLatchesAfter128Microseconds(String fault) {
        Rig rig = Rig.running().inject(fault);
        assertThat(rig.pass("127us").peek("fault")).isEqualTo(0x08);
        assertThat(rig.pass("1us").peek("fault")).isEqualTo(0x05);
        assertThat(rig.clear().pass("1s").read("fault")).isEqualTo(0x05);
        assertThat(rig.get("light")).isZero();
    }

    @Test
    void theOvercurrentTimerWaitsForTheEndOfSoftStart() {
        Rig rig = Rig.off().inject("inductor-short").start();
        assertThat(rig.when("state", "overcurrent") - rig.when("state", "running"))
                .isEqualTo(128_000);
    }

    @Test
    void tooMuchLoadForTheSupplyLatches() {
        // The data sheet's CCM formula gives 290 mA at 7 V and 170 mA at 4.5 V, for a load of 200 mA.
        assertThat(Rig.running().set("IN", "7V").pass("10ms").read("fault")).isEqualTo(0x08);
        assertThat(Rig.running().set("IN", "4.5V").pass("1ms").read("fault")).isEqualTo(0x05);
    }

    @Test
    void aStringGroundedWhileRunningReadsAsOpenAndKeepsConducting() {
        Rig rig = Rig.running().inject("string-to-ground string=2").pass("10ms");
        assertThat(rig.read("fault")).isEqualTo(0x18);
        assertThat(rig.get("string2.current")).isGreaterThan(0.025);
    }

    @Test
    void thermalShutdownHoldsUntilTheDieIs15DegreesCooler() {
        Rig rig = Rig.running().write("brightness", 0).pass("1min");
        double rise = rig.get("die-temperature") - 25;
        assertThat(rig.set("ambient", String.valueOf(159.9 - rise)).pass("1min").read("fault"))
                .isEqualTo(0x08);
        assertThat(rig.set("ambient", String.valueOf(160.1 - rise)).read("fault"))
                .isEqualTo(0x03);
        assertThat(rig.get("light")).isZero();
        assertThat(rig.set("ambient", "145.1C").pass("1min").read("fault")).isEqualTo(0x03);
        assertThat(rig.set("ambient", "144.9C").pass("10ms").read("fault")).isEqualTo(0x08);
    }

    @Test
    void theChipsOwnHeatCyclesItOnAHotBoard() {
        Rig rig = Rig.running().set("ambient", "143C").pass("20s");
        assertThat(rig.events)
                .filteredOn(event ->
                        event instanceof Event.State state && state.to().equals("thermal-shutdown"))
                .hasSizeGreaterThan(2);
    }

    @Test
    void anOpenDiodeHasTheSwitchAtItsLimitUntilTheChipLatches() {
        Rig rig = Rig.running().inject("diode-open").pass("100us");
        double limit = 1.9 + 0.0247 * (0.75 - rig.get("switch-duty")) / 0.012;

        assertThat(rig.get("inductor-peak")).isCloseTo(limit, withinPercentage(0.5));
        assertThat(rig.get("switch-frequency")).isEqualTo(1e6);
        assertThat(rig.get("input-current")).isGreaterThan(limit / 2);
        assertThat(rig.pass("100us").get("inductor-peak")).isZero();
    }

    @ParameterizedTest
    @CsvSource({"inductor-short, 0", "inductor-short, 255", "output-short, 0", "output-short, 255", "diode-open, 0"})
    void aBrokenConverterShowsTheCurrentThatLatchesItAtAnyBrightness(String fault, int code) {
        Rig rig = Rig.off().write("brightness", code).start().inject(fault).pass("100us");

        assertThat(rig.get("inductor-peak")).isGreaterThan(1.9);
        assertThat(rig.pass("100us").peek("fault")).isEqualTo(0x05);
    }

    @Test
    void ovThatFallsUnderItsThresholdStopsARunningChip() {
        Rig rig = Rig.running().set("OV", "0V").pass("1ms");

        assertThat(rig.read("fault")).isEqualTo(0x01);
        assertThat(rig.set("OV", "open").pass("10ms").word("state")).isEqualTo("boost-fail");
        assertThat(rig.toggle().read("fault")).isEqualTo(0x08);
    }

    @Test
    void switchingResumesWhenOvFallsAndStringsThatStarvedMeanwhileStayDisabled() {
        assertThat(Rig.running()
                        .set("OV", "1.3V")
                        .pass("300us")
                        .set("OV", "open")
                        .pass("10ms")
                        .read("fault"))
                .isEqualTo(0x08);
        assertThat(Rig.running()
                        .set("OV", "1.3V")
                        .pass("2ms")
                        .set("OV", "open")
                        .pass("10ms")
                        .read("fault"))
                .isEqualTo(0x30);
    }
}

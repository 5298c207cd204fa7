package dev.blemu.core.chip.max17061;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.blemu.core.bench.Rig;
import dev.blemu.core.bench.Settings;
import dev.blemu.core.board.Boards;
import dev.blemu.core.bus.BusStatus;
import dev.blemu.core.conformance.Lab;
import dev.blemu.core.spec.Corner;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class StartUpTest {
    @Test
    void aSupplyThatStepsBackAfterALongSagIsNotTakenForAnOpenDiode() {
        Rig rig = Rig.running().set("IN", "3V").pass("60s");
        assertThat(rig.get("vout")).isLessThan(3);
        assertThat(rig.set("IN", "12V").pass("10ms").read("fault")).isEqualTo(0x08);
    }

    @Test
    void theBoardStartsPoweredAndDark() {
        Rig rig = Rig.off();
        assertThat(rig.word("state")).isEqualTo("off");
        assertThat(rig.get("light")).isZero();
        assertThat(rig.get("vout")).isCloseTo(11.6, within(0.001));
        assertThat(rig.get("VCC")).isEqualTo(4.35);
        assertThat(rig.get("input-current")).isBetween(0.0, 10e-6);
    }

    @Test
    void twoDiagnosticPhasesAndSoftStartComeBeforeBlStat() {
        Rig rig = Rig.off().write("control", 0x05);
        assertThat(rig.pass("2ms").get("light")).isZero();
        assertThat(rig.pass("4.2ms").peek("fault")).isEqualTo(0x00);
        assertThat(rig.pass("0.1ms").peek("fault")).isEqualTo(0x08);
        long start = rig.when("state", "string-test");
        assertThat(rig.when("state", "ground-test") - start).isEqualTo(1_024_000);
        assertThat(rig.when("state", "soft-start") - start).isEqualTo(2_048_000);
        assertThat(rig.when("state", "running") - start).isEqualTo(6_248_000);
        assertThat(rig.get("VCC")).isEqualTo(5.0);
    }

    @Test
    void softStartRaisesTheOutputGraduallyAndWithoutOvershoot() {
        Rig rig = Rig.off().write("control", 0x05).pass("2ms");
        List<Double> volts =
                Stream.generate(() -> rig.pass("100us").get("vout")).limit(50).toList();
        assertThat(volts).isSorted();
        assertThat(volts.get(5)).isBetween(12.0, 30.0);
        assertThat(volts.get(49)).isCloseTo(33.2, within(0.3));
    }

    @Test
    void blStatAndTheLightGoAtOnceWithBlCtl() {
        Rig rig = Rig.running().write("control", 0x04);
        assertThat(rig.peek("fault")).isEqualTo(0x00);
        assertThat(rig.get("light")).isZero();
    }

    @Test
    void theOutputComesToRestOneDiodeDropBelowTheInput() {
        assertThat(Rig.running().write("control", 0x04).pass("1min").get("vout"))
                .isCloseTo(11.6, within(0.001));
    }

    @Test
    void rewritingBlCtlDoesNotRestartARunningChip() {
        Rig rig = Rig.running().inject("led-open string=2").pass("5ms").clear();
        assertThat(rig.write("control", 0x05).peek("fault")).isEqualTo(0x18);
    }

    @Test
    void aQuickRestartFindsNoFaultInTheChargedOutput() {
        assertThat(Rig.running().toggle().read("fault")).isEqualTo(0x08);
    }

    @Test
    void aStringTiedToVccIsUnusedNotFaulted() {
        Rig rig = new Rig(Rig.settings("max17061-4x10")).start();
        assertThat(rig.read("fault")).isEqualTo(0x08);
        assertThat(rig.word("string5.state")).isEqualTo("unused");
        assertThat(rig.get("string5.current")).isZero();
        assertThat(rig.get("string5.voltage")).isEqualTo(5.0);
        assertThat(rig.get("light")).isCloseTo(1, within(1e-9));
    }

    @Test
    void theFirstPhaseFindsAStringThatIsShortedOutright() {
        assertThat(Rig.off()
                        .inject("led-short string=1 leds=10")
                        .write("control", 0x05)
                        .pass("1.1ms")
                        .peek("fault"))
                .isEqualTo(0x10);
    }

    @Test
    void theFirstPhaseTakesAPinBetween3And5Point6VoltsForUnused() {
        Rig rig = Rig.off().inject("led-short string=1 leds=7").start();
        assertThat(rig.word("string1.state")).isEqualTo("unused");
        assertThat(rig.read("fault")).isEqualTo(0x08);
    }

    @ParameterizedTest
    @ValueSource(strings = {"diode-open", "string-to-ground string=4", "output-short"})
    void startUpRefusesALowOvPinOrAGroundedString(String fault) {
        Rig rig = Rig.off().inject(fault).pass("1ms").start();
        assertThat(rig.read("fault")).isEqualTo(0x01);
        assertThat(rig.get("light")).isCloseTo(0, within(1e-6));
        assertThat(rig.clear().pass("1ms").toggle().read("fault")).isEqualTo(0x08);
    }

    @Test
    void aDiodeThatOpensWhileOffEmptiesTheOutput() {
        assertThat(Rig.running().write("control", 0x04).inject("diode-open").get("vout"))
                .isZero();
    }

    @Test
    void belowUvloTheLightIsOffAndTheRegistersAreKept() {
        Rig rig = Rig.running().write("brightness", 0x40).set("IN", "4V").pass("1ms");
        assertThat(rig.get("light")).isZero();
        assertThat(List.of(rig.read("brightness"), rig.read("control"), rig.read("fault")))
                .containsExactly(0x40, 0x05, 0x00);
        assertThat(rig.set("IN", "12V").pass("10ms").read("fault")).isEqualTo(0x08);
    }

    @Test
    void uvloHas85MillivoltsOfHysteresis() {
        Rig rig = new Rig(Rig.settings("max17061-4x10")).start();
        assertThat(rig.set("IN", "4.17V").pass("10ms").word("state")).isEqualTo("running");
        assertThat(rig.set("IN", "4.16V").word("state")).isEqualTo("undervoltage");
        assertThat(rig.set("IN", "4.24V").pass("10ms").word("state")).isEqualTo("undervoltage");
        assertThat(rig.set("IN", "4.26V").pass("10ms").word("state")).isEqualTo("running");
    }

    @Test
    void belowPowerOnResetTheAddressIsNackedAndTheRegistersReset() {
        Rig rig = Rig.running().write("brightness", 0x40);
        assertThat(rig.set("IN", "2.81V").read("brightness")).isEqualTo(0x40);
        assertThat(rig.set("IN", "2.79V").smbus().readByteData(0).status()).isEqualTo(BusStatus.ADDRESS_NACK);
        rig.set("IN", "12V").pass("10ms");
        assertThat(List.of(rig.read("brightness"), rig.read("control"), rig.read("fault")))
                .containsExactly(0xFF, 0x00, 0x00);
    }

    @ParameterizedTest
    @EnumSource(Corner.class)
    void aShortedOutputFailsTheOvCheckAtTheHighestSupply(Corner corner) {
        Rig rig = new Rig(Rig.settings(Boards.DEFAULT).withCorner(corner))
                .set("IN", "26V")
                .inject("output-short")
                .pass("1ms");

        assertThat(rig.start().read("fault")).isEqualTo(0x01);
    }

    @Test
    void stringsThatAreAllTakenForUnusedSetNoFaultBit() {
        Rig rig = new Rig(Settings.of(Lab.board(Boards.DEFAULT, "supply=26V strings.leds=8"))).start();

        assertThat(rig.word("state")).isEqualTo("no-strings");
        assertThat(rig.read("fault")).isZero();
    }

    @ParameterizedTest
    @ValueSource(strings = {"off", "overcurrent", "thermal-shutdown"})
    void shutdownTurnsTheAnalogBlocksOff(String state) {
        Rig rig = Rig.off()
                .set("ISET", "200k")
                .set("OSC", "open")
                .set("PWMI", "pwm 10kHz 50%")
                .start()
                .pass("1s");
        List<String> pins = List.of("ISET", "FSET", "OSC", "PWMO");
        assertThat(pins.stream().map(rig::get)).allMatch(volts -> volts > 1);

        switch (state) {
            case "off" -> rig.write("control", 0x04);
            case "overcurrent" -> rig.inject("inductor-short");
            default -> rig.set("ambient", "170C");
        }

        assertThat(rig.pass("1s").word("state")).isEqualTo(state);
        assertThat(pins.stream().map(rig::get)).allMatch(volts -> volts < 1e-6);
    }

    @Test
    void pwmModeStartsWithAnEmptyFilter() {
        Rig rig =
                Rig.off().set("PWMI", "high").pass("1s").write("control", 0x03).pass("40ms");

        assertThat(rig.get("duty")).isCloseTo(1 - 1 / Math.E, within(0.005));
    }

    @Test
    void thePresetOfDpstModeDoesNotOutliveIt() {
        Rig rig = Rig.off()
                .set("PWMI", "pwm 10kHz 20%")
                .write("control", 0x01)
                .write("control", 0x03)
                .pass("10ms");

        assertThat(rig.get("duty")).isCloseTo(0.2, within(0.002));
    }
}

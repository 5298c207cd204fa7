package dev.blemu.core.chip.dimming;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.blemu.core.bench.Rig;
import dev.blemu.core.event.Event;
import dev.blemu.core.value.Values;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What probes show under PWM, and what it costs. */
class DimmedProbesTest {
    private static Rig lt3596(String... pinsAndDrives) {
        Rig rig = new Rig(Rig.settings("lt3596")).set("EN", "high");
        for (int index = 0; index < pinsAndDrives.length; index += 2) {
            rig.set(pinsAndDrives[index], pinsAndDrives[index + 1]);
        }
        return rig;
    }

    @Test
    void theOutputAdaptsInEachPulseAndRisesInEachGap() {
        Rig rig = lt3596("PWM1", "pwm 100Hz 50%").pass("1h");

        assertThat(rig.pass("4ms").get("vout")).isCloseTo(8 * 3.2 + 1.07, within(0.01));
        assertThat(rig.pass("5ms").get("vout")).isCloseTo(32, within(0.01));
        assertThat(rig.get("string1.current")).isCloseTo(0.05, within(1e-9));
    }

    @Test
    void theDieDoesNotJumpWhereProbesBeginToAverage() {
        assertThat(lt3596("PWM1", "pwm 50Hz 99%").pass("20s").get("die-temperature"))
                .isCloseTo(lt3596("PWM1", "pwm 49Hz 99%").pass("20s").get("die-temperature"), within(0.1));
    }

    @Test
    void thePeakCurrentIsThatOfTheStringsThatConductTogether() {
        Rig together = lt3596("PWM2", "pwm 100Hz 10%", "PWM3", "pwm 100Hz 10%").pass("25ms");
        Rig inTurn = lt3596("PWM2", "pwm 100Hz 10%")
                .pass("5ms")
                .set("PWM3", "pwm 100Hz 10%")
                .pass("25ms");
        double full = lt3596().pass("25ms").get("inductor-peak");

        assertThat(together.get("inductor-peak")).isCloseTo(full, withinPercentage(0.1));
        assertThat(inTurn.get("inductor-peak")).isCloseTo(full - 0.1, withinPercentage(3));
    }

    @Test
    void pwmMadeByHandReadsAsTheSameWave() {
        Rig byHand = lt3596().pass("5ms");
        Rig wave = lt3596().pass("5ms").set("PWM1", "pwm 1kHz 30%").pass("200ms");
        for (int period = 0; period < 200; period++) {
            byHand.set("PWM1", "high").pass("300us").set("PWM1", "low").pass("700us");
        }

        for (String probe : List.of("light", "input-current", "inductor-peak", "die-temperature")) {
            assertThat(byHand.get(probe)).as(probe).isCloseTo(wave.get(probe), withinPercentage(0.1));
        }
    }

    @Test
    void theDieFollowsTheBeatOfTwoWavesThatDriftPastEachOther() {
        Rig rig = lt3596("PWM1", "pwm 100Hz 50%", "PWM2", "pwm 100.01Hz 50%");
        double inPhase = lt3596("PWM1", "pwm 100Hz 50%", "PWM2", "pwm 100Hz 50%")
                .pass("20s")
                .get("die-temperature");
        double opposed = lt3596("PWM1", "pwm 100Hz 50%")
                .pass("5ms")
                .set("PWM2", "pwm 100Hz 50%")
                .pass("20s")
                .get("die-temperature");

        assertThat(opposed).isGreaterThan(inPhase + 20);
        assertThat(rig.pass("50.5s").get("die-temperature")).isCloseTo(opposed, within(2.0));
        assertThat(rig.pass("50s").get("die-temperature")).isCloseTo(inPhase, within(2.0));
    }

    @ParameterizedTest
    @CsvSource({"max1582, 200Hz, 0.01", "max1582, 200Hz, 0.5", "max1582, 2kHz, 0.05", "max8595x, 200Hz, 0.01"})
    void aFilteredCtrlGivesTheCurrentThatItsDutyAsksFor(String board, String hertz, double duty) {
        Rig rig = new Rig(Rig.settings(board));
        rig.bench.settings().board().host().gpio().forEach(line -> rig.set(line.pin(), "high"));

        assertThat(rig.set("CTRL", "pwm " + hertz + " " + duty).pass("100ms").get("light"))
                .isCloseTo(duty, withinPercentage(1));
    }

    @ParameterizedTest
    @CsvSource({
        "pwm 20kHz 50%, high, high, VREF",
        "pwm 100Hz 50%, pwm 137Hz 40%, pwm 211Hz 70%, VREF",
        "pwm 1kHz 50%, pwm 3kHz 40%, high, VREF",
        "pwm 100Hz 50%, pwm 20kHz 40%, pwm 1Hz 50%, VREF",
        "pwm 20kHz 50%, high, high, 570mV"
    })
    void aDayOfPwmTakesFewEvents(String one, String two, String three, String tset) {
        Rig rig = lt3596("PWM1", one, "PWM2", two, "PWM3", three, "TSET", tset);

        assertThat(rig.bench.advanceTo(Values.nanos("24h"), 100_000)).isTrue();
    }

    @Property(tries = 30, seed = "4")
    void readingAChipThatCoastsChangesNothing(
            @ForAll @Size(min = 1, max = 8) List<@IntRange(min = 1, max = 40_000_000) Integer> waits) {
        Rig read = lt3596("PWM1", "pwm 700Hz 60%", "PWM2", "pwm 1130Hz 80%", "BIAS", "VOUT")
                .pass("1s");
        Rig left = lt3596("PWM1", "pwm 700Hz 60%", "PWM2", "pwm 1130Hz 80%", "BIAS", "VOUT")
                .pass("1s");
        for (int nanos : waits) {
            read.pass(nanos + "ns").everything();
            left.pass(nanos + "ns");
        }

        assertThat(read.everything()).isEqualTo(left.everything());
        assertThat(read.set("PWM3", "low").pass("10us").everything())
                .isEqualTo(left.set("PWM3", "low").pass("10us").everything());
    }

    @ParameterizedTest
    @CsvSource({"0ns, 0.025", "5102041ns, 0"})
    void aSlowWaveOnCtrlmPassesOnlyThePulsesThatItOverlaps(String shift, double amps) {
        Rig rig = new Rig(Rig.settings("lt3596")).set("EN", "high").pass("10ms");
        rig.set("CTRLM", "pwm 49Hz 25% 2V")
                .pass(shift)
                .set("PWM1", "pwm 98Hz 50%")
                .pass("200ms");
        double sum = 0;
        for (int sample = 0; sample < 200; sample++) {
            sum += rig.pass("102041ns").get("string1.current");
        }

        assertThat(sum / 200).isCloseTo(amps, within(0.001));
    }

    @Test
    void anAnalogFadeInFromZeroShowsNoFault() {
        Rig rig = new Rig(Rig.settings("lt3596")).set("EN", "high").pass("10ms");

        rig.set("CTRLM", "0V").pass("20ms").set("CTRLM", "ramp 1V 1s").pass("1s");

        assertThat(rig.events)
                .noneMatch(
                        event -> event instanceof Event.Pin pin && pin.signal().equals("FAULT"));
        assertThat(rig.get("light")).isCloseTo(1, within(0.001));
    }
}

package dev.blemu.core.chip.max17061;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.blemu.core.bench.Rig;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DimmingTest {
    @ParameterizedTest
    @CsvSource({"0xFF, 1.0", "0x80, 0.502", "0x07, 0.0275", "0x06, 0.027", "0x00, 0.027"})
    void smbusModeFollowsTheRegisterAlone(int code, double duty) {
        Rig rig = Rig.running()
                .set("PWMI", "pwm 10kHz 10%")
                .write("brightness", code)
                .pass("1s");
        assertThat(rig.get("duty")).isCloseTo(duty, within(1e-4));
        assertThat(rig.get("string1.current")).isCloseTo(0.025 * duty, withinPercentage(0.5));
        assertThat(rig.get("light")).isCloseTo(duty, withinPercentage(0.5));
    }

    // Electrical Characteristics, "PWMI Brightness Setting".
    @ParameterizedTest
    @CsvSource({"0x03, 100%, 0.98, 1", "0x07, 50%, 0.48, 0.52", "0x03, 0%, 0.026, 0.028"})
    void pwmModeFollowsPwmiAlone(int control, String input, double least, double most) {
        Rig rig = Rig.off()
                .write("brightness", 0x10)
                .set("PWMI", "pwm 10kHz " + input)
                .write("control", control)
                .pass("1s");
        assertThat(rig.get("duty")).isBetween(least, most);
    }

    @Test
    void dpstModeMultiplies() {
        Rig rig = Rig.off()
                .write("brightness", 0x80)
                .set("PWMI", "pwm 20kHz 50%")
                .write("control", 0x01)
                .pass("1s");
        assertThat(rig.get("duty")).isCloseTo(0.25, within(0.005));
    }

    @Test
    void theResetModeWithPwmiLowStartsBrightAndEndsAtTheFloor() {
        Rig rig = Rig.off().write("control", 0x01).pass("7ms");
        assertThat(rig.get("duty")).isCloseTo(Math.exp(-7 / 40.0), within(0.01));
        assertThat(rig.pass("1s").get("duty")).isEqualTo(0.027);
        assertThat(rig.read("fault")).isEqualTo(0x08);
    }

    @ParameterizedTest
    @CsvSource({"1uF, 40ms", "220nF, 8.8ms"})
    void theDutySettlesThrough40kAndThePwmoCapacitor(String capacitor, String timeConstant) {
        Rig rig = Rig.custom(Map.of("pwmo-capacitor", capacitor))
                .write("control", 0x03)
                .pass("1s");
        rig.set("PWMI", "high").pass(timeConstant);
        assertThat(rig.get("duty")).isCloseTo(1 - Math.exp(-1), within(1 / 255.0));
        assertThat(rig.get("duty") * 255).isCloseTo(Math.rint(rig.get("duty") * 255), within(1e-9));
        assertThat(rig.get("PWMO")).isCloseTo(5 * (1 - Math.exp(-1)), withinPercentage(0.1));
    }

    @Test
    void aPinToggledByHandDimsLikeTheSamePwm() {
        Rig byHand = Rig.off().write("control", 0x03);
        for (int period = 0; period < 4000; period++) {
            byHand.set("PWMI", "high").pass("30us").set("PWMI", "low").pass("70us");
        }
        Rig wave = Rig.off().write("control", 0x03).set("PWMI", "pwm 10kHz 30%").pass("400ms");
        assertThat(byHand.get("duty")).isEqualTo(wave.get("duty")).isCloseTo(0.3, within(0.004));
        assertThat(byHand.pass("1s").get("duty")).isEqualTo(0.027);
    }

    @Test
    void pwmThatNeverReachesTheLogicThresholdIsNotSeen() {
        assertThat(Rig.off()
                        .set("PWMI", "pwm 10kHz 50% 1.8V")
                        .write("control", 0x03)
                        .pass("1s")
                        .get("duty"))
                .isEqualTo(0.027);
    }

    @Test
    void dutyIsZeroWhileOff() {
        assertThat(Rig.running().write("control", 0x04).get("duty")).isZero();
    }

    @ParameterizedTest
    @CsvSource({"464k, 200.2", "113k, 793.3", "65k, 1333.4", "42k, 1979"})
    void fsetSetsTheDpwmFrequency(String resistor, double hertz) {
        assertThat(Rig.running().set("FSET", resistor).get("dpwm-frequency")).isCloseTo(hertz, withinPercentage(0.02));
    }

    // Electrical Characteristics, "Full-Scale FB_ Output Current" and "Minimum FB_ Regulation Voltage".
    @ParameterizedTest
    @CsvSource({"VCC, 0.025, 0.625", "133k, 0.030, 0.750", "200k, 0.020, 0.500", "266k, 0.015, 0.375"})
    void isetSetsTheCurrentAndTheHeadroom(String strap, double amps, double volts) {
        Rig rig = Rig.running().set("ISET", strap).pass("5ms");
        assertThat(rig.get("string8.current")).isCloseTo(amps, withinPercentage(0.3));
        assertThat(rig.get("string8.voltage")).isCloseTo(volts, withinPercentage(0.3));
        assertThat(rig.read("fault")).isEqualTo(0x08);
    }

    @ParameterizedTest
    @CsvSource({"VCC, 1e6", "4.7V, 1e6", "high, 1e6", "open, 750e3", "2V, 750e3", "low, 500e3", "GND, 500e3"})
    void oscSetsTheSwitchingFrequency(String strap, double hertz) {
        assertThat(Rig.running().set("OSC", strap).get("switch-frequency")).isEqualTo(hertz);
    }
}

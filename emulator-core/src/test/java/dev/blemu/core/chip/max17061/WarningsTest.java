package dev.blemu.core.chip.max17061;

import static org.assertj.core.api.Assertions.assertThat;

import dev.blemu.core.bench.Rig;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class WarningsTest {
    @Test
    void aCarefulDriverGetsNone() {
        Rig rig = Rig.off()
                .write("brightness", 0x80)
                .start()
                .inject("inductor-short for=1ms")
                .pass("5ms")
                .toggle();
        rig.write("control", 0x00)
                .set("PWMI", "pwm 5kHz 50%")
                .write("control", 0x01)
                .set("PWMI", "pwm 100kHz 1%")
                .read("fault");
        assertThat(rig.set("PWMI", "high").write("control", 0x03).warnings()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({
        "control, 0x0C, reserved-bits",
        "id, 0, read-only-write",
        "control, 0x01, pwmi-idle",
        "control, 0x03, pwmi-idle"
    })
    void aBadWriteIsNamed(String register, int value, String code) {
        assertThat(Rig.off().write(register, value).warnings()).containsExactly(code);
    }

    @ParameterizedTest
    @CsvSource({
        "PWMI, pwm 200Hz 50%, pwmi-frequency",
        "PWMI, pwm 200kHz 50%, pwmi-frequency",
        "PWMI, 1.8V, undefined-level",
        "PWMI, 6.5V, absolute-maximum",
        "PWMI, -1V, absolute-maximum",
        "IN, ramp 30V 1ms, absolute-maximum",
        "ISET, 100k, resistor-range",
        "OSC, high, undefined-level"
    })
    void aBadDriveIsNamed(String pin, String value, String code) {
        assertThat(Rig.off().set(pin, value).warnings()).containsExactly(code);
    }

    @Test
    void slowPwmMadeByHandIsNamedOnce() {
        Rig rig = Rig.off();
        IntStream.range(0, 20)
                .forEach(period ->
                        rig.set("PWMI", "high").pass("1ms").set("PWMI", "low").pass("1ms"));
        assertThat(rig.warnings()).containsExactly("pwmi-frequency");
    }

    @Test
    void brightnessWrittenInPwmMode() {
        assertThat(Rig.off().write("control", 0x02).write("brightness", 1).warnings())
                .containsExactly("brightness-in-pwm-mode");
    }

    @Test
    void aWriteToAnUnknownRegister() {
        Rig rig = Rig.off();
        rig.smbus().writeByteData(0x07, 0);
        assertThat(rig.warnings()).containsExactly("unknown-register");
    }

    @Test
    void wordBlockAndPecAccess() {
        Rig rig = Rig.off();
        rig.smbus().readWordData(0);
        rig.smbus().readBlockData(1);
        rig.bench.smbus(Rig.ADDRESS, true).writeByteData(0, 1);
        assertThat(rig.warnings()).containsExactly("multi-byte-access", "multi-byte-access", "multi-byte-access");
    }

    @ParameterizedTest
    @ValueSource(strings = {"400kHz", "9kHz"})
    void aBusSpeedOutOfRange(String speed) {
        assertThat(Rig.off().set("bus-speed", speed).write("brightness", 1).warnings())
                .containsExactly("bus-speed");
    }

    @Test
    void blCtlRewrittenToALatchedChip() {
        assertThat(Rig.running()
                        .inject("output-short")
                        .pass("1ms")
                        .write("control", 0x05)
                        .warnings())
                .containsExactly("latched-restart");
    }
}

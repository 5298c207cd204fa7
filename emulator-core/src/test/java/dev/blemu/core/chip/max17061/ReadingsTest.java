package dev.blemu.core.chip.max17061;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.blemu.core.bench.Rig;
import dev.blemu.core.bus.BusStatus;
import dev.blemu.core.bus.TransferResult;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ReadingsTest {
    @ParameterizedTest
    @CsvSource({
        "floor, 0x04, 0.027",
        "linear, 0x04, 0.0423",
        "floor, 0x80, 0.5020",
        "linear, 0x80, 0.5154",
        "linear, 0xFF, 1"
    })
    void dutyLaw(String value, int code, double duty) {
        assertThat(Rig.reading("duty-law", value)
                        .start()
                        .write("brightness", code)
                        .get("duty"))
                .isCloseTo(duty, within(1e-4));
    }

    @ParameterizedTest
    @CsvSource({"live, 0x40", "written, 0x80"})
    void dpstReadback(String value, int code) {
        Rig rig =
                Rig.reading("dpst-readback", value).set("PWMI", "pwm 10kHz 50%").write("brightness", 0x80);
        assertThat(rig.write("control", 0x01).pass("1s").read("brightness")).isEqualTo(code);
    }

    @ParameterizedTest
    @CsvSource({"preset, 0.87", "pin, 0.2"})
    void dpstStart(String value, double dutyAfter7Milliseconds) {
        Rig rig = Rig.reading("dpst-start", value)
                .set("PWMI", "pwm 10kHz 20%")
                .write("control", 0x01)
                .pass("7ms");
        assertThat(rig.get("duty")).isCloseTo(dutyAfter7Milliseconds, within(0.01));
    }

    @ParameterizedTest
    @CsvSource({"cumulative, 0x38", "exclusive, 0x28"})
    void channelBits(String value, int fault) {
        Rig rig = Rig.reading("channel-bits", value)
                .start()
                .inject("led-open string=1")
                .pass("5ms");
        assertThat(rig.read("fault")).isEqualTo(0x18);
        assertThat(rig.inject("led-open string=2").pass("5ms").read("fault")).isEqualTo(fault);
    }

    @ParameterizedTest
    @CsvSource({"toggle, 0x05", "rewrite, 0x08"})
    void restart(String value, int afterRewrite) {
        Rig rig = Rig.reading("restart", value)
                .start()
                .inject("inductor-short for=1ms")
                .pass("5ms");
        assertThat(rig.start().read("fault")).isEqualTo(afterRewrite);
        assertThat(rig.toggle().read("fault")).isEqualTo(0x08);
    }

    @ParameterizedTest
    @CsvSource({"clears, 0x08", "sticky, 0x0B"})
    void thermalBit(String value, int afterCooling) {
        Rig rig = Rig.reading("thermal-bit", value)
                .start()
                .set("ambient", "170C")
                .pass("1s")
                .set("ambient", "25C");
        assertThat(rig.pass("10ms").read("fault")).isEqualTo(afterCooling);
        assertThat(rig.toggle().read("fault")).isEqualTo(0x08);
    }

    @Test
    void unknownRegister() {
        assertThat(Rig.off().smbus().readByteData(0x07))
                .isEqualTo(new TransferResult(BusStatus.DATA_NACK, 0, 0, List.of()));
        assertThat(Rig.reading("unknown-register", "ack").write("0x07", 0x12).read("0x07"))
                .isEqualTo(0xFF);
    }

    @ParameterizedTest
    @CsvSource({"ack, OK", "nack, DATA_NACK"})
    void readonlyWrite(String value, BusStatus status) {
        Rig rig = Rig.reading("readonly-write", value);
        assertThat(rig.smbus().writeByteData(0x03, 0x00).status()).isEqualTo(status);
        assertThat(rig.read("id")).isEqualTo(0x80);
    }
}

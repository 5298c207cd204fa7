package dev.blemu.core.chip.max17061;

import static org.assertj.core.api.Assertions.assertThat;

import dev.blemu.core.bench.Rig;
import dev.blemu.core.bus.BusStatus;
import dev.blemu.core.bus.Smbus;
import dev.blemu.core.bus.TransferResult;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RegistersTest {
    @ParameterizedTest
    @CsvSource({"brightness, 0xFF", "control, 0x00", "fault, 0x00", "id, 0x80"})
    void comesUpWithItsResetValue(String register, int value) {
        assertThat(Rig.off().read(register)).isEqualTo(value);
    }

    @Test
    void brightnessReadsTheStoredCodeWhileOff() {
        assertThat(Rig.off().write("brightness", 0x40).pass("1s").read("brightness"))
                .isEqualTo(0x40);
    }

    @ParameterizedTest
    @ValueSource(ints = {0x02, 0x03, 0x06, 0x07})
    void brightnessIgnoresWritesInPwmMode(int control) {
        Rig rig = Rig.off().write("brightness", 0x40).write("control", control).write("brightness", 0x10);
        assertThat(rig.write("control", 0x04).read("brightness")).isEqualTo(0x40);
    }

    @Test
    void brightnessReadsTheLevelInForceWhileOn() {
        Rig rig = Rig.off().set("PWMI", "pwm 10kHz 25%").write("brightness", 0x80);
        assertThat(rig.write("control", 0x03).pass("1s").read("brightness")).isEqualTo(0x40);
        assertThat(rig.write("control", 0x01).pass("1s").read("brightness")).isEqualTo(0x20);
        assertThat(rig.write("control", 0x05).read("brightness")).isEqualTo(0x80);
    }

    @Test
    void brightnessReadsTheLevelBeforeTheFloor() {
        Rig rig = Rig.running().write("brightness", 0x02);
        assertThat(rig.read("brightness")).isEqualTo(0x02);
        assertThat(rig.get("duty")).isEqualTo(0.027);
    }

    @Test
    void controlIgnoresItsReservedBits() {
        assertThat(Rig.off().write("control", 0xFD).read("control")).isEqualTo(0x05);
    }

    @Test
    void aFaultLeavesControlAlone() {
        Rig rig = Rig.running().inject("output-short").pass("1ms");
        assertThat(rig.read("fault")).isEqualTo(0x05);
        assertThat(rig.read("control")).isEqualTo(0x05);
    }

    @ParameterizedTest
    @CsvSource({"fault, 0x00", "id, 0x80"})
    void readOnlyRegistersAckAndIgnoreWrites(String register, int value) {
        assertThat(Rig.off().write(register, 0x3F).read(register)).isEqualTo(value);
    }

    @Test
    void faultBitsSurviveShutdownAndClearAtTheNextStartUp() {
        Rig rig = Rig.running()
                .inject("led-open string=1")
                .pass("5ms")
                .inject("output-short")
                .pass("1ms")
                .clear();
        assertThat(rig.write("control", 0x04).pass("1s").read("fault")).isEqualTo(0x15);
        assertThat(rig.write("control", 0x05).read("fault")).isEqualTo(0x00);
        assertThat(rig.pass("10ms").read("fault")).isEqualTo(0x08);
    }

    @Test
    void faultBitsClearAtPowerOnReset() {
        Rig rig = Rig.running().inject("led-open string=1").pass("5ms");
        assertThat(rig.set("IN", "0V").set("IN", "12V").read("fault")).isEqualTo(0x00);
    }

    @Test
    void aBoardSetsVendorAndRevision() {
        assertThat(Rig.custom(Map.of("vendor", 4, "revision", 5)).read("id")).isEqualTo(0b1_0100_101);
    }

    @Test
    void aQuickCommandIsAcked() {
        Rig rig = Rig.off();
        assertThat(rig.smbus().quick(false).status()).isEqualTo(BusStatus.OK);
        assertThat(rig.smbus().quick(true).status()).isEqualTo(BusStatus.OK);
        assertThat(rig.bench.smbus(0x2D, false).quick(false).status()).isEqualTo(BusStatus.ADDRESS_NACK);
    }

    @Test
    void aBareReadReturnsTheRegisterLastAddressed() {
        Rig rig = Rig.off();
        assertThat(rig.smbus().readByte().data()).containsExactly(List.of(0xFF));
        rig.smbus().writeByte(0x03);
        assertThat(rig.smbus().readByte().data()).containsExactly(List.of(0x80));
        assertThat(rig.set("IN", "0V").set("IN", "12V").smbus().readByte().data())
                .containsExactly(List.of(0xFF));
    }

    @Test
    void aSecondDataByteIsNackedOnWriteAndReadsAsOnes() {
        Rig rig = Rig.off();
        assertThat(rig.smbus().writeWordData(0x00, 0x0540))
                .isEqualTo(new TransferResult(BusStatus.DATA_NACK, 0, 2, List.of()));
        assertThat(rig.smbus().readWordData(0x00).data()).containsExactly(List.of(0x40, 0xFF));
        assertThat(rig.read("control")).isEqualTo(0x00);
    }

    @Test
    void thereIsNoPec() {
        Smbus withPec = Rig.off().bench.smbus(Rig.ADDRESS, true);
        assertThat(withPec.readByteData(0x03).status()).isEqualTo(BusStatus.PEC_ERROR);
        assertThat(withPec.writeByteData(0x00, 0x40).status()).isEqualTo(BusStatus.DATA_NACK);
    }
}

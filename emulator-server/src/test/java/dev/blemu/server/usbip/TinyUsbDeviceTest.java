package dev.blemu.server.usbip;

import static dev.blemu.server.usbip.LinuxHost.FIRST;
import static dev.blemu.server.usbip.LinuxHost.LAST;
import static dev.blemu.server.usbip.LinuxHost.MIDDLE;
import static dev.blemu.server.usbip.LinuxHost.ONLY;
import static dev.blemu.server.usbip.LinuxHost.STALL;
import static org.assertj.core.api.Assertions.assertThat;

import dev.blemu.server.usbip.LinuxHost.Urb;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What Linux's i2c-tiny-usb driver needs: a full transfer and status 2 for ENXIO, and anything short for EIO. */
class TinyUsbDeviceTest {
    private final Rig rig = new Rig();
    private final LinuxHost host = rig.host().attach("1-1");

    @Test
    void theDriversProbeFindsPlainI2cAndEmulatedSmbus() {
        assertThat(host.out(0x41, 2, 10, 0, "")).isEqualTo(new Urb(0, 0, ""));
        assertThat(host.in(0xC1, 1, 0, 0, 4).data()).isEqualTo("0900ff0e");
        assertThat(host.in(0xC1, 0, 0x1234, 0, 2).data()).isEqualTo("3412");
    }

    @Test
    void twoMessagesMakeOneTransferOfThirtyNineBits() {
        assertThat(host.write(FIRST, 0x2C, "03")).isEqualTo(new Urb(0, 1, ""));
        assertThat(host.status()).isEqualTo("01");
        assertThat(host.read(LAST, 0x2C, 1)).isEqualTo(new Urb(0, 1, "80"));
        assertThat(host.status()).isEqualTo("01");
        assertThat(rig.call("clock.now").whole("nanos")).isEqualTo(390_000);
    }

    @Test
    void aQuickWriteFindsTheChipOnly() {
        host.write(ONLY, 0x2C, "");
        assertThat(host.status()).isEqualTo("01");
        host.write(ONLY, 0x2D, "");
        assertThat(host.status()).isEqualTo("02");
    }

    @Test
    void anAddressNackCompletesInFullAndTheAdapterSendsTheStop() {
        assertThat(host.read(FIRST, 0x50, 2)).isEqualTo(new Urb(0, 2, "ffff"));
        assertThat(host.status()).isEqualTo("02");
        assertThat(rig.isBusFree()).isTrue();
    }

    @ParameterizedTest
    @ValueSource(strings = {"data-nack", "arbitration-lost", "sda-stuck", "scl-stuck"})
    void everyOtherBusFaultStallsAndFreesTheBus(String kind) {
        rig.call("fault.inject", "kind", kind, "count", 1);
        assertThat(host.write(FIRST, 0x2C, "0042")).isEqualTo(STALL);
        assertThat(rig.isBusFree()).isTrue();
        assertThat(host.readRegister("00")).isEqualTo("ff");
    }

    @ParameterizedTest
    @ValueSource(ints = {0x0010, 0x0400, 0x2000, 0x4000})
    void aMessageFlagThatIsNotOfferedStalls(int flag) {
        assertThat(host.in(0xC1, ONLY, 1 | flag, 0x2C, 1)).isEqualTo(STALL);
    }

    @Test
    void theKernelsOwnFlagsForDmaAndPecAreIgnored() {
        assertThat(host.in(0xC1, ONLY, 1 | 0x0200 | 0x0004, 0x2C, 1).data()).isEqualTo("ff");
    }

    @Test
    void aMessageWithoutAFirstOneStalls() {
        assertThat(host.write(LAST, 0x2C, "0042")).isEqualTo(STALL);
        assertThat(host.readRegister("00")).isEqualTo("ff");
    }

    @Test
    void transfersHaveTheLimitsOfI2cDev() {
        assertThat(host.read(ONLY, 0x2C, 8192).length()).isEqualTo(8192);
        assertThat(host.read(ONLY, 0x2C, 8193)).isEqualTo(STALL);
        assertThat(host.read(ONLY, 0x80, 1)).isEqualTo(STALL);
        for (int message = 1; message <= 42; message++) {
            assertThat(host.read(message == 1 ? FIRST : MIDDLE, 0x2C, 1).status())
                    .isZero();
        }
        assertThat(host.read(MIDDLE, 0x2C, 1)).isEqualTo(STALL);
        assertThat(rig.isBusFree()).isTrue();
    }
}

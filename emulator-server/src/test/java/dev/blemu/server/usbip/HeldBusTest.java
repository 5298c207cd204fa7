package dev.blemu.server.usbip;

import static dev.blemu.server.usbip.LinuxHost.FIRST;
import static dev.blemu.server.usbip.LinuxHost.LAST;
import static dev.blemu.server.usbip.LinuxHost.STALL;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.blemu.server.bench.Progress;
import io.netty.channel.socket.ChannelInputShutdownEvent;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Each test starts between the two messages of a host's read of the brightness register, which holds 0xFF. */
class HeldBusTest {
    private final Rig rig = new Rig();
    private LinuxHost host;

    @BeforeEach
    void holdTheBus() {
        rig.call("bench.create", "name", "panel");
        host = rig.host().attach("panel");
        host.write(FIRST, 0x2C, "00");
    }

    @Test
    void aBridgeTransferWaitsForTheStop() {
        Progress write = rig.start("smbus.writeByteData", "address", 0x2C, "register", 0, "value", 0x42);
        assertThat(write).isInstanceOf(Progress.Paused.class);
        assertThat(host.read(LAST, 0x2C, 1).data()).isEqualTo("ff");
        assertThat(Rig.finish(write).text("status")).isEqualTo("ok");
        assertThat(host.readRegister("00")).isEqualTo("42");
    }

    @Test
    void aBridgeTransferOutwaitsAHostThatHasFallenSilent() {
        Progress read = rig.startReadingId();
        while (read instanceof Progress.Paused paused) {
            host.pass(paused.nanos() / 1_000_000);
            read = paused.rest().get();
        }
        assertThat(Rig.finish(read).integer("value")).isEqualTo(0x80);
    }

    @Test
    void aBridgeTransferThatNeverGetsTheBusIsBusyAndDisturbsNothing() {
        assertThat(Rig.finish(rig.startReadingId()).text("status")).isEqualTo("bus-busy");
        assertThat(host.read(LAST, 0x2C, 1).data()).isEqualTo("ff");
    }

    @Test
    void signalsFaultsAndWaitsWorkMeanwhile() {
        rig.call("signal.set", "name", "IN", "value", "9V");
        assertThat(rig.call("signal.get", "names", List.of("IN")).get("IN")).isEqualTo(9.0);
        rig.call("clock.advance", "by", "1ms");
        rig.call("fault.inject", "kind", "read-corrupt", "mask", 1);
        assertThat(host.read(LAST, 0x2C, 1).data()).isEqualTo("fe");
    }

    @Test
    void aHostThatVanishesFreesTheBusAndTheAdapter() {
        host.channel.close().syncUninterruptibly();
        assertThat(rig.isBusFree()).isTrue();
        assertThat(rig.host().attach("panel").readRegister("03")).isEqualTo("80");
    }

    @Test
    void aHostThatStopsSendingIsHungUpOn() {
        host.channel.pipeline().fireUserEventTriggered(ChannelInputShutdownEvent.INSTANCE);
        assertThat(host.channel.isOpen()).isFalse();
        assertThat(rig.isBusFree()).isTrue();
    }

    @Test
    void aHostThatFallsSilentLosesTheBusAndThatTransferOnly() {
        host.pass(2999);
        assertThat(rig.isBusFree()).isFalse();
        host.pass(1);
        assertThat(rig.isBusFree()).isTrue();
        assertThat(host.read(LAST, 0x2C, 1)).isEqualTo(STALL);
        assertThat(host.readRegister("03")).isEqualTo("80");
    }

    @Test
    void askingForTheStatusDoesNotKeepTheBus() {
        host.pass(2000);
        host.status();
        host.pass(1000);
        assertThat(rig.isBusFree()).isTrue();
    }

    @Test
    void eachMessageGivesTheHostItsTimeAgain() {
        host.pass(2000);
        host.read(LinuxHost.MIDDLE, 0x2C, 1);
        host.pass(2000);
        assertThat(host.read(LAST, 0x2C, 1).data()).isEqualTo("ff");
    }

    @Test
    void aResetEndsTheTransferAndStartsAtTimeZero() {
        assertThat(rig.call("bench.reset").whole("nanos")).isZero();
        assertThat(host.read(LAST, 0x2C, 1)).isEqualTo(STALL);
        assertThat(rig.call("clock.now").whole("nanos")).isZero();
        assertThat(host.readRegister("03")).isEqualTo("80");
    }

    @Test
    void aSnapshotLeavesTheTransferOpenAndARestoreEndsIt() {
        rig.call("bench.snapshot", "name", "midway");
        assertThatThrownBy(() -> rig.call("bench.restore", "name", "other")).hasMessageContaining("other");
        assertThat(rig.isBusFree()).isFalse();
        rig.call("bench.restore", "name", "midway");
        assertThat(rig.isBusFree()).isTrue();
        assertThat(host.read(LAST, 0x2C, 1)).isEqualTo(STALL);
    }

    @Test
    void deletingTheBenchUnplugsTheAdapter() {
        Progress waiting = rig.startReadingId();
        rig.call("bench.delete", "bench", "panel");
        assertThatThrownBy(() -> Rig.finish(waiting)).hasMessageContaining("has been deleted");
        assertThat(host.channel.isOpen()).isFalse();
    }
}

package dev.blemu.server.usbip;

import dev.blemu.protocol.SessionRequest;
import dev.blemu.protocol.contract.Fields;
import dev.blemu.protocol.contract.Messages;
import dev.blemu.server.bench.Benches;
import dev.blemu.server.bench.Limits;
import dev.blemu.server.bench.Progress;
import dev.blemu.server.request.Session;
import dev.blemu.server.request.Token;
import io.netty.channel.embedded.EmbeddedChannel;
import java.util.Optional;

/** Benches on the manual clock, with a USB/IP front end and one client of the bridge. */
final class Rig {
    private final Benches benches = new Benches(
            new EmbeddedChannel().eventLoop(), SessionRequest.CreateBench.DEFAULTS, bench -> {}, Limits.DEFAULT);
    private final Usbip usbip = new Usbip(benches);
    private final Session session = new Session(benches, new Token(Optional.empty()), () -> {});

    static Fields finish(Progress started) {
        Progress progress = started;
        while (progress instanceof Progress.Paused paused) {
            progress = paused.rest().get();
        }
        return Messages.fields(((Progress.Done) progress).reply());
    }

    LinuxHost host() {
        return new LinuxHost(usbip);
    }

    Progress start(String method, Object... params) {
        return session.execute(() -> Messages.request(method, params));
    }

    Fields call(String method, Object... params) {
        return finish(start(method, params));
    }

    Progress startReadingId() {
        return start("smbus.readByteData", "address", 0x2C, "register", 3);
    }

    boolean isBusFree() {
        return finish(startReadingId()).text("status").equals("ok");
    }
}

package dev.blemu.server.usbip;

import dev.blemu.protocol.Fields;
import dev.blemu.protocol.Method;
import dev.blemu.protocol.Request;
import dev.blemu.server.bench.Benches;
import dev.blemu.server.bench.Progress;
import dev.blemu.server.bench.Session;
import dev.blemu.server.bench.Token;
import io.netty.channel.embedded.EmbeddedChannel;
import java.util.Optional;

/** Benches on the manual clock, with a USB/IP front end and one client of the bridge. */
final class Rig {
    private final Benches benches = new Benches(new EmbeddedChannel().eventLoop(), Fields.of());
    private final Usbip usbip = new Usbip(benches);
    private final Session session = new Session(benches, new Token(Optional.empty()), () -> {});

    static Fields finish(Progress started) {
        Progress progress = started;
        while (progress instanceof Progress.Paused paused) {
            progress = paused.rest().get();
        }
        return ((Progress.Done) progress).reply().orThrow();
    }

    LinuxHost host() {
        return new LinuxHost(usbip);
    }

    Progress start(Method method, Object... params) {
        return session.execute(() -> Request.of(method, params));
    }

    Fields call(Method method, Object... params) {
        return finish(start(method, params));
    }

    Progress startReadingId() {
        return start(Method.READ_BYTE_DATA, "address", 0x2C, "register", 3);
    }

    boolean isBusFree() {
        return finish(startReadingId()).text("status").equals("ok");
    }
}

package dev.blemu.server.request;

import dev.blemu.core.board.Boards;
import dev.blemu.core.board.Node;
import dev.blemu.core.fault.Faults;
import dev.blemu.protocol.Protocol;
import dev.blemu.protocol.ServerInfo;
import dev.blemu.server.bench.Heap;
import dev.blemu.server.bench.Limits;
import dev.blemu.server.bench.Pacer;
import dev.blemu.server.bench.Version;
import dev.blemu.server.net.ConnectionLimiter;
import java.util.Optional;

/** Gathers the answer to {@code hello} from the classes that enforce each limit. */
final class ServerInfos {
    /** The board reader allows none. A test holds it to this. */
    private static final int YAML_ALIASES = 0;

    private ServerInfos() {}

    static ServerInfo of(Limits limits) {
        ServerInfo.Limits all = new ServerInfo.Limits(
                Protocol.MAX_MESSAGE_BYTES,
                Protocol.MAX_JSON_DEPTH,
                Protocol.MAX_BATCH,
                Protocol.MAX_TRANSFER_MESSAGES,
                Protocol.MAX_TRANSFER_BYTES,
                Protocol.MAX_BLOCK_BYTES,
                Protocol.MAX_NAMES,
                limits.benches(),
                limits.snapshots(),
                Faults.MAX_FAULTS,
                Subscription.MAX_QUEUED,
                Subscription.MAX_QUEUED_BYTES,
                limits.connections(),
                ConnectionLimiter.WEB_CONNECTIONS,
                ConnectionLimiter.USBIP_CONNECTIONS,
                Protocol.LARGE_MESSAGE_BYTES,
                Protocol.MAX_LARGE_MESSAGES,
                Node.MAX_DEPTH,
                YAML_ALIASES,
                Heap.LIMIT_PERCENT,
                Wait.MAX_EVENTS,
                BusHandler.MAX_EVENTS,
                Pacer.MAX_CATCH_UP_EVENTS,
                Optional.of(SessionMonitors.MAX_MONITORS));
        return new ServerInfo(Protocol.VERSION, Version.text(), Optional.of(all), Optional.of(Boards.BUILT_IN));
    }
}

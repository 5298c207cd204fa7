package dev.blemu.server.bench;

import dev.blemu.server.net.ConnectionLimiter;

/**
 * How much a server keeps for its clients. A test gives smaller limits, so that it can reach them quickly.
 *
 * @param snapshots on each bench
 * @param connections to the bridge
 */
public record Limits(int benches, int snapshots, int connections) {
    public static final Limits DEFAULT = new Limits(20_000, 256, ConnectionLimiter.BRIDGE_CONNECTIONS);
}

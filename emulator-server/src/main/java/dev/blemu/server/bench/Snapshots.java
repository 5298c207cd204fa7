package dev.blemu.server.bench;

import dev.blemu.core.bench.Bench;
import dev.blemu.core.state.Snapshot;
import dev.blemu.core.value.InputException;
import dev.blemu.core.value.Names;
import dev.blemu.protocol.ProtocolException;
import java.util.LinkedHashMap;
import java.util.Map;

/** The named snapshots of one bench. */
public final class Snapshots {
    private final int limit;
    private final Map<String, Snapshot> byName = new LinkedHashMap<>();

    Snapshots(int limit) {
        this.limit = limit;
    }

    public void save(String name, Bench bench) {
        String key = Names.fold(Benches.checkName(name));
        if (byName.size() >= limit && !byName.containsKey(key)) {
            throw new ProtocolException(
                    ProtocolException.REFUSED,
                    "the bench has " + limit + " snapshots, which is the limit; reuse a name");
        }
        byName.put(key, bench.snapshot());
    }

    public Snapshot named(String name) {
        Snapshot snapshot = byName.get(Names.fold(name));
        if (snapshot == null) {
            throw new InputException("name", Names.unknown("snapshot", name, byName.keySet()));
        }
        return snapshot;
    }

    void clear() {
        byName.clear();
    }
}

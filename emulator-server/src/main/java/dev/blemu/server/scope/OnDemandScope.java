package dev.blemu.server.scope;

import dev.blemu.core.bench.Bench;
import org.jspecify.annotations.Nullable;

/** A bench's scope, which starts to sample when it is first asked for. Until then it costs nothing. */
public final class OnDemandScope {
    private final Bench bench;
    private @Nullable Scope scope;

    public OnDemandScope(Bench bench) {
        this.bench = bench;
    }

    /** The caller holds the bench's lock. */
    public Scope get() {
        if (scope == null) {
            scope = Scope.clipTo(bench);
        }
        return scope;
    }
}

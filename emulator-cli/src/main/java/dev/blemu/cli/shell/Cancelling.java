package dev.blemu.cli.shell;

import dev.blemu.cli.command.Pace;
import dev.blemu.cli.command.Remote;

/** Lets Ctrl-C end a command. A request cannot be called back, so on the realtime clock a wait is made in short pieces. */
final class Cancelling implements Pace {
    private static final long PIECE_NANOS = 50_000_000;

    /** Ends the command, at the first place where that leaves nothing half done. */
    static final class Cancelled extends RuntimeException {
        private static final long serialVersionUID = 1L;

        Cancelled() {
            super(null, null, false, false);
        }
    }

    private final Remote remote;
    private volatile boolean cancelled;

    Cancelling(Remote remote) {
        this.remote = remote;
    }

    /** Any thread may call this. */
    void setCancelled(boolean value) {
        cancelled = value;
    }

    @Override
    public long allow(long now, long target, boolean watching) {
        checkpoint();
        return remote.description().summary().clock().equals("realtime") ? Math.min(target, now + PIECE_NANOS) : target;
    }

    @Override
    public void checkpoint() {
        if (cancelled) {
            throw new Cancelled();
        }
    }
}

package dev.blemu.cli.console;

import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;
import org.jline.utils.Signals;
import org.jspecify.annotations.Nullable;

/** Handles some signals for as long as it is open. One that the process was started to ignore stays ignored. */
public final class SignalHandlers implements AutoCloseable {
    private final Map<String, @Nullable Object> previous = new HashMap<>();

    /** {@code handler} gets the signal's name, such as {@code TERM}, on a thread of its own. */
    public SignalHandlers(Collection<String> names, Consumer<String> handler) {
        names.forEach(name -> previous.put(name, Signals.register(name, () -> handler.accept(name))));
    }

    @Override
    public void close() {
        previous.forEach(Signals::unregister);
    }
}

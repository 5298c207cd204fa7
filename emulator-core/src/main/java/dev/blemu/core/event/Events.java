package dev.blemu.core.event;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;

/** Hands a bench's events to its listeners, on the thread that runs the bench. */
public final class Events {
    private final List<Consumer<Event>> listeners = new CopyOnWriteArrayList<>();

    /** A listener may read the bench but must not change it. */
    public void listen(Consumer<Event> listener) {
        listeners.add(listener);
    }

    public void ignore(Consumer<Event> listener) {
        listeners.remove(listener);
    }

    public void emit(Event event) {
        listeners.forEach(listener -> listener.accept(event));
    }

    public void warn(long now, Mistake.Made made) {
        emit(new Event.Warning(now, made.mistake(), made.message()));
    }
}

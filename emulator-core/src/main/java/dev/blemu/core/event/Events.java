package dev.blemu.core.event;

import dev.blemu.core.warning.Mistake;
import java.util.Arrays;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Hands a bench's events to its listeners, on the thread that runs the bench. */
public final class Events {
    private record Listener(Predicate<Class<? extends Event>> kinds, Consumer<Event> consumer) {}

    /** Replaced whole, so that a listener may leave while it hears an event. */
    private transient volatile Listener[] listeners = {};

    /** A listener may read the bench but must not change it. */
    public void listen(Consumer<Event> listener) {
        listen(kind -> true, listener);
    }

    /** Has {@code listener} hear only the events whose class {@code kinds} accepts at the time. */
    public synchronized void listen(Predicate<Class<? extends Event>> kinds, Consumer<Event> listener) {
        listeners = Stream.concat(Arrays.stream(listeners), Stream.of(new Listener(kinds, listener)))
                .toArray(Listener[]::new);
    }

    public synchronized void ignore(Consumer<Event> listener) {
        listeners = Arrays.stream(listeners)
                .filter(each -> !each.consumer.equals(listener))
                .toArray(Listener[]::new);
    }

    /** Whether anyone listens to this kind. Those who emit often ask first, so that an unheard event is never built. */
    public boolean isHeard(Class<? extends Event> kind) {
        for (Listener listener : listeners) {
            if (listener.kinds.test(kind)) {
                return true;
            }
        }
        return false;
    }

    public void emit(Event event) {
        for (Listener listener : listeners) {
            if (listener.kinds.test(event.getClass())) {
                listener.consumer.accept(event);
            }
        }
    }

    public void warn(long now, Mistake.Made made) {
        emit(new Event.Warning(now, made.mistake(), made.message()));
    }
}

package dev.blemu.cli.command;

import dev.blemu.cli.view.Description;
import dev.blemu.cli.view.EventView;
import dev.blemu.client.Blemu;
import dev.blemu.client.RequestException;
import dev.blemu.protocol.Fields;
import dev.blemu.protocol.Json;
import dev.blemu.protocol.Method;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A connection to a bench, as commands use it: requests that blame the right word, and the bench's events. */
public final class Remote implements AutoCloseable {
    private static final int RECENT = 12;

    /** The types of event that every subscriber gets. */
    private static final Set<String> UNASKED = Set.of("missed", "deleted");

    private final Blemu client;
    private final Deque<Fields> recent = new ArrayDeque<>();
    private @Nullable Description description;
    private Set<String> recorded = Set.of();
    private Set<String> watched = Set.of();
    private Consumer<Fields> listener = event -> {};

    public Remote(Blemu client) {
        this.client = client;
    }

    public Blemu client() {
        return client;
    }

    /** Sends a request that has no word to blame. */
    public Fields call(Method method, Object... params) {
        return new Fields(client.call(method.wireName(), Json.object(params)));
    }

    /** Sends a request. If it is refused, the error goes to the word that {@code blame} gives for the field at fault. */
    Fields call(Function<String, Word> blame, Method method, Map<String, Object> params) {
        try {
            return new Fields(client.call(method.wireName(), params));
        } catch (RequestException e) {
            String field = e.field().orElse("");
            // A fault's keys are the user's own words; the other fields are only the wire's names for them.
            boolean named = method == Method.FAULT_INJECT && !field.equals("kind");
            throw blame.apply(field)
                    .error(named ? e.getMessage() : e.getMessage().replaceFirst("^" + Pattern.quote(field) + ": ", ""));
        }
    }

    /** Makes a bench from the parameters of {@code bench.create}, selects it, and gives its name. */
    public String create(Map<String, Object> params) {
        description = null;
        recent.clear();
        return client.createBench(params);
    }

    public void use(String bench) {
        description = null;
        client.useBench(bench);
    }

    public Description description() {
        if (description == null) {
            description = new Description(call(Method.BENCH_DESCRIBE));
        }
        return description;
    }

    public long now() {
        return client.now().toNanos();
    }

    /** Keeps the last events of these types for {@link #recentEvents}, and shows {@code heard} every event that comes. */
    public void record(Set<String> types, Consumer<Fields> heard) {
        recorded = types;
        listener = heard;
        subscribe();
    }

    /** Asks for events of these types, or of all if there are none, on behalf of {@code watch}. */
    void watch(List<Word> types) {
        Optional<List<String>> names =
                Optional.of(types.stream().map(Word::text).toList()).filter(given -> !given.isEmpty());
        watched = Set.copyOf(call(field -> types.get(0), Method.EVENTS_SUBSCRIBE, Json.object("types", names))
                .texts("types"));
        subscribe();
    }

    void stopWatching() {
        watched = Set.of();
        subscribe();
    }

    public boolean isWatching() {
        return !watched.isEmpty();
    }

    /** Whether {@code watch} has asked for this event. */
    public boolean isWatched(Fields event) {
        return watched.contains(event.text("type")) || (!watched.isEmpty() && UNASKED.contains(event.text("type")));
    }

    /** Takes in the events that have come, waiting up to {@code wait} for the first. */
    public void pump(Duration wait) {
        for (Optional<Map<String, Object>> next = client.nextEvent(wait);
                next.isPresent();
                next = client.nextEvent(Duration.ZERO)) {
            Fields event = new Fields(next.get());
            if (recorded.contains(event.text("type"))) {
                remember(event);
            }
            listener.accept(event);
        }
    }

    /** The last events, as lines. */
    public List<String> recentEvents() {
        return recent.stream()
                .map(event -> EventView.line(event, description())
                        + (event.has("times") ? "  (x" + event.whole("times") + ")" : ""))
                .toList();
    }

    @Override
    public void close() {
        client.close();
    }

    /** Polling repeats one transfer, which would push out everything of interest, so repeats are counted instead. */
    private void remember(Fields event) {
        Fields last = recent.peekLast();
        Map<String, Object> kept = new LinkedHashMap<>(event.members());
        if (last != null && EventView.isRepeat(last, event)) {
            recent.removeLast();
            kept.put("times", last.has("times") ? last.whole("times") + 1 : 2);
        }
        recent.add(new Fields(kept));
        if (recent.size() > RECENT) {
            recent.remove();
        }
    }

    private void subscribe() {
        call(
                Method.EVENTS_SUBSCRIBE,
                "types",
                Stream.concat(recorded.stream(), watched.stream()).distinct().toList());
    }
}

package dev.blemu.server.bench;

import dev.blemu.core.event.Event;
import dev.blemu.core.value.Format;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Counts a bench's driver warnings by code, and logs them without letting a loop flood the log. */
public final class Warnings implements Consumer<Event> {

    /** The first warning with a code, and how many there have been. */
    public record Tally(Event.Warning first, long count) {}

    private final String bench;
    private final Map<String, Tally> byCode = new LinkedHashMap<>();

    Warnings(String bench) {
        this.bench = bench;
    }

    @Override
    public void accept(Event event) {
        if (!(event instanceof Event.Warning warning)) {
            return;
        }
        String code = warning.mistake().code();
        long count = byCode.merge(code, new Tally(warning, 1), (old, one) -> new Tally(old.first, old.count + 1)).count;
        if (count == 1) {
            log().warn(
                            "{} at {}: [{}] {}. {}",
                            bench,
                            Format.nanos(warning.nanos()),
                            code,
                            warning.message(),
                            warning.mistake().advice());
        } else if (count % 10 == 0 && Long.toString(count).matches("10+")) {
            log().warn("{} at {}: [{}] has now come {} times", bench, Format.nanos(warning.nanos()), code, count);
        }
    }

    public List<Tally> list() {
        return List.copyOf(byCode.values());
    }

    public void clear() {
        byCode.clear();
    }

    /** Logback takes a tenth of a short command's time to start, so it is left alone until there is something to log. */
    private static Logger log() {
        return LoggerFactory.getLogger(Warnings.class);
    }
}

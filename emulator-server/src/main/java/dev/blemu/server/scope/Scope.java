package dev.blemu.server.scope;

import dev.blemu.core.bench.Bench;
import dev.blemu.core.bench.Observer;
import dev.blemu.core.bench.Signal;
import dev.blemu.core.event.Event;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A scope on one bench: a rolling trace while someone reads it, and a trigger on each start-up. It never changes the bench. */
public final class Scope implements Observer {
    private static final Pattern STATE_PROBE = Pattern.compile("(.*:)?state");
    private static final Set<String> STARTING = Set.of("string-test", "ground-test", "soft-start");
    /** A chip that hiccups soft-starts over and over, which would push out the start-up that led to it. */
    private static final String HICCUP = "overvoltage";

    private final Bench bench;
    private final Probes probes;
    private final RollingTrace trace;
    private @Nullable StartUp startUp;
    private long startUps;

    private Scope(Bench bench) {
        this.bench = bench;
        this.probes = new Probes(bench.signals());
        this.trace = new RollingTrace(probes);
    }

    /** The scope is for the thread that has the bench. */
    public static Scope clipTo(Bench bench) {
        Scope scope = new Scope(bench);
        bench.observe(scope);
        // A driver that only polls moves nothing, and should not pay for an event on each read.
        bench.events().listen(kind -> kind != Event.Transfer.class, scope::hear);
        scope.joinStartUps();
        return scope;
    }

    /** The name of each channel. */
    public List<String> signals() {
        return probes.names();
    }

    /** The trace's samples that are numbered {@code since} or higher. */
    public RollingTrace.Part read(long since) {
        return trace.read(bench.now(), since);
    }

    /** How many start-ups it has seen. */
    public long startUps() {
        return startUps;
    }

    public Optional<StartUp> lastStartUp() {
        return Optional.ofNullable(startUp);
    }

    @Override
    public void touched() {
        trace.hurry();
    }

    @Override
    public void changed() {
        trace.quicken();
    }

    @Override
    public void passing(long until) {
        trace.pass(bench.now(), until);
        if (startUp != null) {
            startUp.pass(bench.now(), until);
        }
    }

    private void hear(Event event) {

        trace.hurry();
        if (event instanceof Event.Rewind) {
            trace.clear();
            lastStartUp().ifPresent(StartUp::end);
            joinStartUps();
        } else if (event instanceof Event.State state
                && STATE_PROBE.matcher(state.signal()).matches()) {
            hearState(state);
        } else if (event instanceof Event.Fault fault && fault.change() != Event.Fault.Change.STRUCK) {
            lastStartUp().ifPresent(last -> last.mark(fault));
        }
    }

    private void hearState(Event.State state) {
        boolean isStarting = STARTING.contains(state.to());
        if (isStarting && !STARTING.contains(state.from()) && !state.from().equals(HICCUP)) {
            trigger(state.signal());
        }
        if (startUp != null) {
            startUp.hearState(state, isStarting);
        }
    }

    /** A board that is wired to light by itself is already starting when it is made or reset, with no event to say so. */
    private void joinStartUps() {
        bench.signals().list().stream()
                .map(Signal::name)
                .filter(name -> STATE_PROBE.matcher(name).matches()
                        && STARTING.contains(bench.signals().get(name).toString()))
                .forEach(this::trigger);
    }

    private void trigger(String stateProbe) {
        if (startUp == null || !startUp.hasRoomFor(stateProbe)) {
            startUp = new StartUp(probes, bench.now());
            startUps++;
        }
        startUp.follow(stateProbe);
    }
}

package dev.blemu.server.request;

import dev.blemu.core.bench.Bench;
import dev.blemu.core.monitor.Monitor;
import dev.blemu.protocol.Event;
import dev.blemu.protocol.Result;
import dev.blemu.protocol.Verdict;
import dev.blemu.server.mapping.EventMapper;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/** What ends a wait before its time is up. Every call comes with the bench's lock held. */
interface Goal {
    boolean isReached();

    Result result(Bench bench);

    /** Takes away what it has put on the bench. */
    void remove(Bench bench);

    /** The first event of some types, or the trip of a monitor. */
    final class FirstEvent implements Goal {
        private final Optional<Monitor> monitor;
        private final Consumer<dev.blemu.core.event.Event> listener;
        private boolean heard;

        FirstEvent(Bench bench, List<Event.Type> types, Optional<Monitor> monitor) {
            this.monitor = monitor;
            listener = event -> {
                heard = true;
                bench.monitors().walkNextCycle();
            };
            bench.events().listen(kind -> types.contains(EventMapper.typeOf(kind)), listener);
            // The events of a skipped cycle are left out.
            bench.monitors().walkNextCycle();
        }

        @Override
        public boolean isReached() {
            return heard || monitor.filter(Monitor::hasTripped).isPresent();
        }

        @Override
        public Result result(Bench bench) {
            return new Result.BenchTime(bench.now());
        }

        @Override
        public void remove(Bench bench) {
            bench.events().ignore(listener);
        }
    }

    /** The moment at which a check has the outcome that its monitor trips on. */
    record Outcome(Monitor monitor) implements Goal {
        @Override
        public boolean isReached() {
            return monitor.isOver();
        }

        @Override
        public Result result(Bench bench) {
            Verdict found = SessionMonitors.verdict(bench, monitor);
            return new Verdict(found.nanos(), found.holds(), found.at(), found.value(), found.text(), Optional.empty());
        }

        @Override
        public void remove(Bench bench) {
            bench.monitors().stop(monitor);
        }
    }
}

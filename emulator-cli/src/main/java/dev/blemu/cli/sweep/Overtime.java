package dev.blemu.cli.sweep;

import dev.blemu.cli.command.Command;
import dev.blemu.cli.command.Remote;
import dev.blemu.cli.exec.Launch;
import dev.blemu.cli.script.Step;
import dev.blemu.core.value.Values;
import dev.blemu.protocol.Description;
import java.io.IOException;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Gives a service a second chance. It is ended at a fixed time, when it may still be mending a late fault, or be a step behind in a
 * fade. So the run is made again for twice as long, and held against a clean run of that length.
 */
final class Overtime {
    /** {@code writes} are the values that each register has been given in the added time. */
    private record Extended(Run run, Map<String, Set<Integer>> writes, boolean hasTransfers) {}

    private final Launch launch;
    private final List<Step> script;
    private final Duration limit;
    private final long until;
    private @Nullable Extended clean;

    /** {@code launch} and {@code limit} are those of an ordinary run. */
    Overtime(Launch launch, List<Step> script, Duration limit) {
        until = launch.until().orElse(0);
        this.launch = launch.until(Math.min(2 * until, Values.MAX_NANOS));
        this.script = script;
        this.limit = limit.multipliedBy(2);
    }

    /** Whether the service goes on working after the fault, and has caught up by the later end. */
    boolean recovers(List<Command> faults, Supplier<Remote> benches) throws IOException {
        Extended usual = clean(benches);
        Extended tried = run(faults, benches);
        List<String> moving = usual.writes.entrySet().stream()
                .filter(each -> each.getValue().size() > 1
                        && tried.writes.getOrDefault(each.getKey(), Set.of()).size() > 1)
                .map(Map.Entry::getKey)
                .toList();
        return !tried.run.hasFailed()
                && !tried.run.outcome().program().timedOut()
                && tried.run.hasLasted(launch) == usual.run.hasLasted(launch)
                && (tried.hasTransfers || !usual.hasTransfers)
                && (tried.run.differences(usual.run).isEmpty()
                        || (!moving.isEmpty()
                                && tried.run
                                        .settled()
                                        .without(moving)
                                        .differences(usual.run.settled().without(moving))
                                        .isEmpty()));
    }

    private synchronized Extended clean(Supplier<Remote> benches) throws IOException {
        if (clean == null) {
            clean = run(List.of(), benches);
        }
        return clean;
    }

    private Extended run(List<Command> faults, Supplier<Remote> benches) throws IOException {
        try (Remote remote = benches.get()) {
            Map<String, Set<Integer>> writes = new HashMap<>();
            AtomicBoolean hasTransfers = new AtomicBoolean();
            List<Description.Register> registers = remote.description().registers();
            Run run = Run.of(
                    launch, script, faults, limit, remote, note -> {}, Run.programsTransfers(remote, transfer -> {
                        if (transfer.nanos() > until) {
                            hasTransfers.set(true);
                            registers.forEach(register -> RegisterAccess.written(register, transfer)
                                    .ifPresent(
                                            value -> writes.computeIfAbsent(register.name(), unused -> new HashSet<>())
                                                    .add(value)));
                        }
                    }));
            return new Extended(run, writes, hasTransfers.get());
        }
    }
}

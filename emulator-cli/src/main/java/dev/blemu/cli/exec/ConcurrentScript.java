package dev.blemu.cli.exec;

import dev.blemu.cli.command.Remote;
import dev.blemu.cli.command.Verb;
import dev.blemu.cli.command.WaitCommand;
import dev.blemu.cli.script.ScriptPlayer;
import dev.blemu.cli.script.Step;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.stream.LongStream;

/**
 * A script that runs while a program does. A {@code wait} in it blocks until the program has advanced bench time by that
 * much. The first expectation, the waits just before it, and all that follows run after the program has ended.
 */
final class ConcurrentScript {
    static final long NEVER = Long.MAX_VALUE;

    private final Remote remote;
    private final ScriptPlayer player;
    private final List<Step> afterwards;

    /** The steps still to come beside the program, with the innermost loop first. */
    private final Deque<Iterator<Step>> beside = new ArrayDeque<>();

    private long cue;
    private Optional<ScriptPlayer.Stop> stop = Optional.empty();

    ConcurrentScript(Remote remote, ScriptPlayer player, List<Step> steps) {
        this.remote = remote;
        this.player = player;
        int split = (int) steps.stream().takeWhile(step -> !step.expects()).count();
        while (split > 0 && isWait(steps.get(split - 1))) {
            split--;
        }
        beside.push(steps.subList(0, split).iterator());
        afterwards = steps.subList(split, steps.size());
    }

    /** The bench time at which it next has something to do. */
    long cue() {
        return cue;
    }

    Optional<ScriptPlayer.Stop> stop() {
        return stop;
    }

    /** Plays what the bench's time has come for. */
    void catchUp() {
        while (cue != NEVER && cue <= remote.now()) {
            remote.pump(Duration.ZERO);
            Optional<Step.Single> step = next();
            if (step.isEmpty()) {
                cue = NEVER;
            } else if (step.get().command() instanceof WaitCommand wait) {
                cue = remote.now() + wait.nanos();
            } else {
                stop = player.play(List.of(step.get()));
            }
        }
    }

    /** Plays the rest. With the program gone, the waits move the bench themselves. */
    void finish() {
        while (cue != NEVER) {
            remote.advance(Math.max(0, cue - remote.now()));
            catchUp();
        }
        remote.now();
        remote.pump(Duration.ZERO);
        stop = stop.or(() -> player.play(afterwards));
    }

    private Optional<Step.Single> next() {
        while (stop.isEmpty() && !beside.isEmpty()) {
            if (!beside.element().hasNext()) {
                beside.pop();
                continue;
            }
            Step step = beside.element().next();
            if (!(step instanceof Step.Repeat repeat)) {
                return Optional.of((Step.Single) step);
            }
            beside.push(LongStream.range(0, repeat.times())
                    .boxed()
                    .flatMap(turn -> repeat.body().stream())
                    .iterator());
        }
        return Optional.empty();
    }

    private static boolean isWait(Step step) {
        return step instanceof Step.Single single && single.verb() == Verb.WAIT;
    }
}

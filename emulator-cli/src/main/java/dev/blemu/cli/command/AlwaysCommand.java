package dev.blemu.cli.command;

import java.util.List;
import java.util.Optional;

/** {@code always}: has the bench watch a check while the script goes on. */
public final class AlwaysCommand implements Command {
    private final Word end;
    private final Check check;
    private final Optional<Window> window;

    AlwaysCommand(Words words) {
        check = Check.take("always", List.of(Verb.GET, Verb.READ), words);
        end = words.peek();
        if (end.is("within")) {
            throw end.error("'always' takes no 'within'; write 'expect ... within' before it");
        }
        window = Window.take(words, "for");
    }

    /** Starts to watch. */
    public Invariant start(Remote remote) {
        return new Invariant(remote, check.on(remote), window);
    }

    @Override
    public void check(Remote scratch) {
        start(scratch).cancel();
    }

    /** On a command line nothing follows it, so it watches its whole time at once. */
    @Override
    public Outcome run(Remote remote) {
        Comparison comparison = check.on(remote);
        return window.orElseThrow(() -> end.error("on a command line, 'always' needs 'for TIME'"))
                .watch(remote, comparison)
                .noting(comparison.notes());
    }
}

package dev.blemu.cli.exec;

import dev.blemu.cli.command.ExpectCommand;
import dev.blemu.cli.command.Verb;
import dev.blemu.cli.script.Line;
import dev.blemu.cli.script.Step;
import java.util.List;
import java.util.Optional;

/**
 * A script, split into the lines that run beside the program and those that run once it has ended. {@code wait exit} says where.
 * Without it, the second part starts at the waits just before the first {@code expect}.
 */
record ScriptParts(List<Step> beside, List<Step> afterwards, boolean hasWaitExit) {
    static ScriptParts of(List<Step> steps) {
        int exit = (int) steps.stream().takeWhile(step -> !step.isWaitExit()).count();
        if (exit < steps.size()) {
            return new ScriptParts(steps.subList(0, exit), steps.subList(exit + 1, steps.size()), true);
        }
        int split = (int) steps.stream()
                .takeWhile(step -> step.commands().noneMatch(single -> single.verb() == Verb.EXPECT))
                .count();
        while (split > 0 && steps.get(split - 1) instanceof Step.Single single && single.verb() == Verb.WAIT) {
            split--;
        }
        return new ScriptParts(steps.subList(0, split), steps.subList(split, steps.size()), false);
    }

    /** The first expectation over time whose writer may think that it watches the program. */
    Optional<Line> firstLateExpectation() {
        return afterwards.stream()
                .flatMap(Step::commands)
                .filter(single -> !hasWaitExit
                        && (single.verb() == Verb.ALWAYS
                                || (single.command() instanceof ExpectCommand expect && expect.isTimed())))
                .map(Step.Single::line)
                .findFirst();
    }
}

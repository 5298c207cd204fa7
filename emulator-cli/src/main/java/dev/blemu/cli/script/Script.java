package dev.blemu.cli.script;

import dev.blemu.cli.command.CommandException;
import dev.blemu.cli.command.Remote;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * A script that has been read, with its includes in place.
 *
 * @param includes the real paths of the files that it includes
 * @param notes what is unwise about its board
 * @param errors everything found wrong with it, each with its place
 */
public record Script(BenchSetup setup, List<Step> steps, Set<Path> includes, List<String> notes, List<Problem> errors) {
    /** The version of the format. */
    public static final int FORMAT = 1;

    /** Something wrong; {@code line} is missing if the file as a whole cannot be read. */
    public record Problem(Optional<Line> line, String message) {
        static Problem at(Line line, CommandException error) {
            return new Problem(Optional.of(line), line.locate(error));
        }
    }

    public boolean expects() {
        return steps.stream().anyMatch(Step::expects);
    }

    /** The same script for {@code exec}, which handles {@code wait exit} itself. */
    public Script withoutWaitExit() {
        return new Script(
                setup, steps.stream().filter(step -> !step.isWaitExit()).toList(), includes, notes, errors);
    }

    /** Its errors, and those that show only against the board of {@code scratch}, a bench that is then of no more use. */
    public List<Problem> check(Remote scratch) {
        List<Problem> problems = new ArrayList<>(errors);
        check(steps, scratch, problems);
        problems.sort(Comparator.comparing(
                        (Problem problem) -> problem.line.map(Line::file).orElse(""))
                .thenComparingInt(problem -> problem.line.map(Line::number).orElse(0)));
        return problems.stream().distinct().toList();
    }

    private static void check(List<Step> steps, Remote scratch, List<Problem> problems) {
        for (Step step : steps) {
            if (step instanceof Step.Repeat repeat) {
                check(repeat.body(), scratch, problems);
            } else if (step instanceof Step.Single single && problems.size() < ScriptReader.MAX_ERRORS) {
                try {
                    single.command().check(scratch);
                    scratch.pump(Duration.ZERO);
                } catch (CommandException e) {
                    problems.add(Problem.at(single.line(), e));
                }
            }
        }
    }
}

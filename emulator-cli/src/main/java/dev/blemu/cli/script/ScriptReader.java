package dev.blemu.cli.script;

import dev.blemu.cli.command.CommandException;
import dev.blemu.cli.command.Verb;
import dev.blemu.cli.command.Word;
import dev.blemu.cli.command.Words;
import dev.blemu.core.value.InputException;
import dev.blemu.core.value.Names;
import dev.blemu.core.value.TextFiles;
import dev.blemu.core.value.Values;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Reads a script's lines into settings and steps, and gathers every error rather than stopping at the first. */
public final class ScriptReader {
    /** The words that only scripts and the shell have. */
    public static final List<String> KEYWORDS =
            List.of("format", "board", "corner", "reading", "seed", "repeat", "end", "include");

    static final int MAX_ERRORS = 20;
    static final long MAX_COMMANDS = 1_000_000;
    static final int MAX_LINES = 1_000_000;
    static final int MAX_BYTES = 64 << 20;
    private static final int MAX_DEPTH = 32;

    /** A {@code repeat} that is waiting for its {@code end}, or the script itself. */
    private static final class Block {
        final Line line;
        final Word word;
        final long times;
        final List<Step> steps = new ArrayList<>();
        long cost;

        Block(Line line, Word word, long times) {
            this.line = line;
            this.word = word;
            this.times = times;
        }
    }

    private final Deque<Block> blocks = new ArrayDeque<>(List.of(new Block(new Line("", 0, ""), new Word("", 1), 1)));
    private final Deque<Path> files = new ArrayDeque<>();
    private final Set<Path> includes = new HashSet<>();
    private final List<String> notes = new ArrayList<>();
    private final List<Script.Problem> errors = new ArrayList<>();
    private BenchSetup setup = BenchSetup.NONE;
    private int lines;
    private boolean begun;
    /** How many blocks were open when the current file began; it cannot close those. */
    private int outerBlocks = 1;

    public static Script read(Path file) {
        ScriptReader reader = new ScriptReader();
        try {
            reader.file(file);
        } catch (InputException e) {
            reader.errors.add(new Script.Problem(Optional.empty(), e.reason()));
        }
        return reader.finish();
    }

    /** Takes a line that was typed; files that it names are looked for from the working folder. */
    public void add(Line line) {
        add(line, Path.of("-"));
    }

    /** Whether a {@code repeat} is still open. */
    public boolean isOpen() {
        return blocks.size() > 1;
    }

    public Script finish() {
        closeBlocks(1);
        return new Script(
                setup,
                List.copyOf(blocks.getFirst().steps),
                Set.copyOf(includes),
                List.copyOf(notes),
                List.copyOf(errors));
    }

    private void file(Path file) {
        String text = TextFiles.read(file, MAX_BYTES);
        int outer = outerBlocks;
        outerBlocks = blocks.size();
        files.addLast(realPath(file));
        String name = Names.printable(file.toString());
        int number = 0;
        for (Iterator<String> each = text.lines().iterator();
                each.hasNext() && errors.size() < MAX_ERRORS && lines <= MAX_LINES; ) {
            add(new Line(name, ++number, each.next()), file);
        }
        closeBlocks(outerBlocks);
        files.removeLast();
        outerBlocks = outer;
    }

    private void add(Line line, Path file) {
        try {
            Words words = Words.of(line.text());
            if (++lines > MAX_LINES) {
                throw words.peek()
                        .error("the script has more than " + MAX_LINES
                                + " lines, counting each time that a file is included");
            }
            if (!words.isEmpty()) {
                statement(line, words.take("a command"), words, file);
            }
        } catch (CommandException e) {
            errors.add(Script.Problem.at(line, e));
        }
    }

    private void statement(Line line, Word first, Words words, Path file) {
        String keyword = first.read(text -> Names.pick(
                "command",
                text,
                Stream.concat(Verb.words().stream(), KEYWORDS.stream()).toList(),
                known -> known));
        switch (keyword) {
            case "format" -> {
                Word version = only(words.usage("format " + Script.FORMAT), "the version");
                if (version.read(text -> Values.whole(text, 1, Integer.MAX_VALUE)) > Script.FORMAT) {
                    throw version.error("format " + version.text() + " is newer than this blemu, which reads format "
                            + Script.FORMAT + "; upgrade blemu");
                }
            }
            case "board", "corner", "reading", "seed" -> {
                if (begun) {
                    throw first.error("'" + keyword + "' sets up the bench, so it must come before the first command");
                }
                setup = setting(keyword, words, file);
            }
            case "repeat" -> repeat(line, first, words);
            case "end" -> {
                if (blocks.size() == outerBlocks) {
                    throw first.error("'end' has no 'repeat' before it in this file");
                }
                closeBlock();
                words.usage("end").end();
            }
            case "include" -> include(only(words.usage("include FILE"), "the file"), file);
            default -> {
                begun = true;
                Verb verb = Verb.named(keyword).orElseThrow();
                Step step = new Step.Single(line, verb, verb.parse(words));
                if (step.isWaitExit()
                        && (isOpen() || blocks.getLast().steps.stream().anyMatch(Step::isWaitExit))) {
                    throw first.error("a program ends only once, so 'wait exit' cannot "
                            + (isOpen() ? "be in a 'repeat'" : "come twice"));
                }
                append(step);
            }
        }
    }

    private BenchSetup setting(String keyword, Words words, Path file) {
        return switch (keyword) {
            case "board" ->
                only(words.usage("board NAME-OR-FILE"), "the board")
                        .read(text -> setup.withBoard(text, file, notes::add));
            case "corner" ->
                only(words.usage("corner min|typ|max|random"), "the corner").read(setup::withCorner);
            case "seed" -> only(words.usage("seed N"), "the number").read(setup::withSeed);
            default -> {
                Word name = words.usage("reading NAME=VALUE").take("the reading");
                String[] parts = Stream.concat(Stream.of(name), words.takeAll().stream())
                        .map(Word::text)
                        .collect(Collectors.joining(" "))
                        .split("[ =]+", 2);
                yield name.read(text -> setup.withReading(parts[0], parts.length > 1 ? parts[1] : ""));
            }
        };
    }

    private void repeat(Line line, Word first, Words words) {
        begun = true;
        long times = 1;
        try {
            if (blocks.size() > MAX_DEPTH) {
                throw first.error("repeats are nested more than " + MAX_DEPTH + " deep");
            }
            times = only(words.usage("repeat N"), "the count").read(text -> Values.whole(text, 0, MAX_COMMANDS));
        } finally {
            // Even a faulty repeat has an end, which should not be a second error.
            blocks.addLast(new Block(line, first, times));
        }
    }

    private void include(Word name, Path from) {
        name.read(text -> {
            Path file = TextFiles.beside(from, text);
            Path real = realPath(file);
            if (files.contains(real) || files.size() > MAX_DEPTH) {
                String chain = Stream.concat(files.stream(), Stream.of(real))
                        .map(each -> Names.printable(String.valueOf(each.getFileName())))
                        .collect(Collectors.joining(" -> "));
                throw new InputException(
                        files.contains(real)
                                ? "include cycle: " + chain
                                : "includes are nested more than " + MAX_DEPTH + " deep");
            }
            includes.add(real);
            file(file);
            return file;
        });
    }

    private void closeBlocks(int keep) {
        while (blocks.size() > keep) {
            Block open = blocks.getLast();
            errors.add(Script.Problem.at(open.line, open.word.error("this 'repeat' has no 'end'")));
            blocks.removeLast();
        }
    }

    private void closeBlock() {
        Block block = blocks.removeLast();
        Step.Repeat repeat = new Step.Repeat(block.times, List.copyOf(block.steps));
        long total = blocks.getLast().cost + repeat.cost();
        if (total > MAX_COMMANDS) {
            errors.add(Script.Problem.at(
                    block.line,
                    block.word.error("this 'repeat' would make the script run " + total + " commands; the limit is "
                            + MAX_COMMANDS)));
        } else {
            append(repeat);
        }
    }

    private void append(Step step) {
        blocks.getLast().steps.add(step);
        blocks.getLast().cost += step.cost();
    }

    private static Word only(Words words, String what) {
        Word word = words.take(what);
        words.end();
        return word;
    }

    /** One name for a file, however it was reached. */
    public static Path realPath(Path file) {
        try {
            return file.toRealPath();
        } catch (IOException e) {
            // Reading it will say why.
            return file.toAbsolutePath().normalize();
        }
    }
}

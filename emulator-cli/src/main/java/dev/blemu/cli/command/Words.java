package dev.blemu.cli.command;

import dev.blemu.core.value.Names;
import dev.blemu.core.value.Values;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The words of a line that are still to be read. */
public final class Words {
    private static final String BLANK = "\\s\\u00a0\\u202f";
    private static final String OPERATOR = "==|!=|<=|>=|\\+/?-|[<>&±≤≥≠]";
    private static final Pattern TOKEN =
            Pattern.compile("#|\"([^\"]*)\"|'([^']*)'|" + OPERATOR + "|(?:(?!" + OPERATOR + ")[^#" + BLANK + "])++");
    private static final Map<String, String> SIGNS = Map.of("≤", "<=", "≥", ">=", "≠", "!=");
    private static final int MAX_LINE = 100_000;

    private final List<Word> rest;
    private final Word end;
    private String usage = "";
    private Collection<String> alsoSuggested = List.of();

    private Words(List<Word> words, Word end) {
        this.rest = new ArrayList<>(words);
        this.end = end;
    }

    /** Splits a line up to any comment. Quotes keep blanks, operators need none, and a number keeps its unit. */
    public static Words of(String line) {
        if (line.length() > MAX_LINE) {
            throw new Word("", 1).error("the line is longer than " + MAX_LINE + " characters");
        }
        List<Word> words = new ArrayList<>();
        int endColumn = 1;
        for (Matcher token = TOKEN.matcher(line); token.find() && !token.group().equals("#"); ) {
            String text =
                    token.group(1) != null ? token.group(1) : token.group(2) != null ? token.group(2) : token.group();
            if (text.isEmpty()) {
                throw new Word(text, token.start() + 1).error("there is nothing between the quotes");
            }
            if (Names.isCurlyQuote(token.group().charAt(0))) {
                throw new Word(text, token.start() + 1).error(Names.quote(text) + Names.CURLY_QUOTES);
            }
            Word word = new Word(SIGNS.getOrDefault(token.group(), text), token.start() + 1);
            while (!words.isEmpty()
                    && Values.continues(words.get(words.size() - 1).text(), word.text())) {
                Word before = words.remove(words.size() - 1);
                word = new Word(before.text() + word.text(), before.column());
            }
            words.add(word);
            endColumn = token.end() + 1;
        }
        return new Words(words, new Word("", endColumn));
    }

    /** Splits a command line's arguments. An empty one or a {@code #} would vanish, and turn {@code clear ID} into {@code clear}. */
    public static Words ofArguments(List<String> arguments) {
        for (String argument : arguments) {
            if (argument.isBlank() || argument.contains("#")) {
                throw new Word(argument, 1)
                        .error(
                                argument.isBlank()
                                        ? "an argument is empty"
                                        : "unexpected '#' in " + Names.quote(argument));
            }
        }
        return of(String.join(" ", arguments));
    }

    /** Names options that were taken out before the line was split, so that a slip in one of them gets a suggestion. */
    public Words suggesting(Collection<String> options) {
        alsoSuggested = options;
        return this;
    }

    /** Sets the form that errors about missing and extra words show. */
    public Words usage(String form) {
        usage = "; usage: " + form;
        return this;
    }

    public boolean isEmpty() {
        return rest.isEmpty();
    }

    /** The next word, not taken; an empty one at the end of the line. */
    public Word peek() {
        return rest.isEmpty() ? end : rest.get(0);
    }

    /** Takes a word that must be there; {@code what} names it. */
    public Word take(String what) {
        if (rest.isEmpty()) {
            throw end.error(what + " is missing" + usage);
        }
        return rest.remove(0);
    }

    /** Takes the next word if it is one of these. */
    public Optional<Word> takeIf(String... keywords) {
        return Arrays.stream(keywords).anyMatch(peek()::is) ? Optional.of(rest.remove(0)) : Optional.empty();
    }

    public List<Word> takeAll() {
        List<Word> all = List.copyOf(rest);
        rest.clear();
        return all;
    }

    /** Takes the words before the first that {@code stop} accepts. */
    public Words takeUntil(Predicate<Word> stop) {
        List<Word> head = rest.stream().takeWhile(stop.negate()).toList();
        rest.subList(0, head.size()).clear();
        return new Words(head, new Word("", peek().column()));
    }

    /** Takes {@code key=value}, with or without blanks around the sign. */
    public Map.Entry<Word, Word> takePair() {
        Word first = take("key=value");
        String text = first.text();
        if (!text.contains("=") && peek().text().startsWith("=")) {
            text += take("=").text();
        }
        int sign = text.indexOf('=');
        if (sign < 1) {
            throw first.error(Names.quote(text) + " is not key=value" + usage);
        }
        Word key = new Word(text.substring(0, sign), first.column());
        return Map.entry(
                key,
                sign + 1 < text.length()
                        ? new Word(text.substring(sign + 1), first.column() + sign + 1)
                        : take("the value of " + Names.quote(key.text())));
    }

    /** Takes a flag such as {@code --explain} from anywhere in the line. */
    public boolean flag(String name) {
        return rest.removeIf(word -> word.is(name));
    }

    /** Takes {@code --name VALUE} or {@code --name=VALUE} from anywhere in the line. */
    public Optional<Word> option(String name) {
        for (int index = 0; index < rest.size(); index++) {
            Word word = rest.get(index);
            if (Names.fold(word.text()).startsWith(name + "=")) {
                rest.remove(index);
                return Optional.of(new Word(word.text().substring(name.length() + 1), word.column()));
            }
            if (word.is(name)) {
                if (index + 1 == rest.size()) {
                    throw end.error(name + " needs a value" + usage);
                }
                rest.remove(index);
                return Optional.of(rest.remove(index));
            }
        }
        return Optional.empty();
    }

    /** Refuses any option but these. */
    public void onlyOptions(Collection<String> known) {
        for (Word word : rest) {
            String name = Names.fold(word.text()).replaceFirst("=.*", "");
            if (name.startsWith("--") && !known.contains(name)) {
                throw word.error("unknown option " + Names.quote(name)
                        + Names.nearest(
                                        name,
                                        Stream.concat(known.stream(), alsoSuggested.stream())
                                                .toList())
                                .map(near -> "; did you mean '" + near + "'?")
                                .orElse(usage));
            }
        }
    }

    /** Refuses any word that is left. */
    public void end() {
        if (!rest.isEmpty()) {
            throw peek().error("unexpected " + Names.quote(peek().text()) + usage);
        }
    }
}

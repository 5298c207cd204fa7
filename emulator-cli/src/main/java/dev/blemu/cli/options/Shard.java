package dev.blemu.cli.options;

import dev.blemu.core.value.InputException;
import dev.blemu.core.value.Names;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** One of several equal shares of some work, as {@code --shard I/N} names it. {@code number} counts from 1. */
public record Shard(int number, int count) {
    private static final Pattern FORM = Pattern.compile("([1-9]\\d{0,5})/([1-9]\\d{0,5})");

    public static Shard parse(String text) {
        Matcher numbers = FORM.matcher(text);
        if (!numbers.matches() || Integer.parseInt(numbers.group(1)) > Integer.parseInt(numbers.group(2))) {
            throw new InputException("--shard", Names.quote(text) + " is not I/N with I from 1 to N, like 2/4");
        }
        return new Shard(Integer.parseInt(numbers.group(1)), Integer.parseInt(numbers.group(2)));
    }

    /** Its items, taken in turn with the other shares. If there are none, {@code warnings} hears that {@code whole} has too few {@code things}. */
    public <T> List<T> of(List<T> all, String whole, String things, Consumer<String> warnings) {
        if (number > all.size()) {
            warnings.accept(
                    "shard " + number + "/" + count + " is empty: " + whole + " has only " + all.size() + " " + things);
        }
        return IntStream.range(0, all.size())
                .filter(at -> at % count == number - 1)
                .mapToObj(all::get)
                .toList();
    }
}

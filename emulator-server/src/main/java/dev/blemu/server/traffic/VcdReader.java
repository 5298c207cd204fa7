package dev.blemu.server.traffic;

import dev.blemu.core.time.Nanos;
import dev.blemu.core.value.Names;
import dev.blemu.core.value.Values;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.StringTokenizer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A Value Change Dump (IEEE 1364). Its one-bit variables are the channels, and one that floats or is unknown counts as pulled up. */
final class VcdReader implements Waveform {
    private static final int MAX_VARIABLES = 100_000;
    private static final int LONGEST_DECLARATION = 1000;
    private static final Pattern TIMESCALE = Pattern.compile("(\\d{1,9}(?:\\.\\d{1,9})?)([munpf]?)s");

    /** What sigrok writes into a comment. */
    private static final Pattern ACQUISITION = Pattern.compile("channels at (.+)");

    private final Path file;
    private final List<String> channels = new ArrayList<>();
    private final List<String> codes = new ArrayList<>();
    private double tickNanos;
    private long statedPeriod;

    VcdReader(Path file) throws IOException {
        this.file = file;
        try (Words words = new Words(file)) {
            Deque<String> scopes = new ArrayDeque<>();
            for (String keyword = words.nextKeyword();
                    !keyword.equals("$enddefinitions");
                    keyword = words.nextKeyword()) {
                declare(keyword, words.upToEnd(), scopes, words.lines);
            }
            if (tickNanos == 0) {
                throw words.lines.error("there is no $timescale, so the times are unknown");
            }
        }
    }

    @Override
    public List<String> channels() {
        return channels;
    }

    /** The timescale is often finer than the sampling was. So the error is the coarsest grid that holds every edge. */
    @Override
    public long samplingError(List<Integer> wanted) throws IOException {
        long[] grid = {0};
        long[] last = {-1};
        readTicks(wanted, (ticks, levels) -> {
            for (long rest = last[0] < 0 ? 0 : ticks - last[0]; rest != 0; ) {
                long smaller = grid[0] % rest;
                grid[0] = rest;
                rest = smaller;
            }
            last[0] = ticks;
            return true;
        });
        return Math.max(statedPeriod, (long) Math.ceil(grid[0] * tickNanos));
    }

    @Override
    public void read(List<Integer> wanted, Listener listener) throws IOException {
        readTicks(wanted, (ticks, levels) -> listener.see(Math.round(ticks * tickNanos), levels));
    }

    private void declare(String keyword, List<String> body, Deque<String> scopes, TextLines lines) {
        switch (keyword) {
            case "$timescale" -> {
                Matcher scale = TIMESCALE.matcher(Names.fold(String.join("", body)));
                if (!scale.matches()) {
                    throw lines.error(Names.quote(String.join(" ", body)) + " is no timescale, like 10 ns");
                }
                tickNanos = Double.parseDouble(scale.group(1) + "e"
                        + (6 - 3 * (scale.group(2).isEmpty() ? -1 : "munpf".indexOf(scale.group(2)))));
            }
            case "$comment" -> {
                Matcher rate = ACQUISITION.matcher(String.join(" ", body));
                statedPeriod = (rate.find() ? SigrokFile.hertz(rate.group(1)) : Optional.<Double>empty())
                        .map(hertz -> (long) Math.ceil(Nanos.SECOND / hertz))
                        .orElse(statedPeriod);
            }
            case "$scope" -> scopes.addLast(body.isEmpty() ? "" : body.get(body.size() - 1));
            case "$upscope" -> scopes.pollLast();
            case "$var" -> {
                if (body.size() > 3 && body.get(1).equals("1") && !body.get(0).matches("real|event|parameter|string")) {
                    codes.add(body.get(2));
                    channels.add(scopes.stream().map(scope -> scope + ".").collect(Collectors.joining())
                            + String.join(" ", body.subList(3, body.size())));
                }
            }
            default -> {
                // The date, the version and a tool's own declarations say nothing about the wires.
            }
        }
        if (codes.size() > MAX_VARIABLES || scopes.size() > LONGEST_DECLARATION) {
            throw lines.error("there are more than " + MAX_VARIABLES + " variables, or too many scopes");
        }
    }

    /** The listener gets times in ticks. */
    private void readTicks(List<Integer> wanted, Listener listener) throws IOException {
        Map<String, Long> masks = new HashMap<>();
        for (int index = 0; index < wanted.size(); index++) {
            masks.merge(codes.get(wanted.get(index)), 1L << index, (one, other) -> one | other);
        }
        try (Words words = new Words(file)) {
            while (!words.nextKeyword().equals("$enddefinitions")) {
                words.upToEnd();
            }
            long ticks = 0;
            long levels = -1;
            Optional<Long> reported = Optional.empty();
            boolean hasValues = false;
            for (String word = words.next(); ; word = words.next()) {
                char kind = word == null ? '#' : Character.toLowerCase(word.charAt(0));
                if (word == null || kind == '#') {
                    long next = word == null || words.mayBeCutOff() ? Long.MAX_VALUE : ticks(word, ticks, words.lines);
                    if (next > ticks && hasValues && !reported.equals(Optional.of(levels))) {
                        reported = Optional.of(levels);
                        if (!listener.see(ticks, levels)) {
                            return;
                        }
                    }
                    if (next == Long.MAX_VALUE) {
                        return;
                    }
                    ticks = next;
                } else if (word.equals("$comment")) {
                    words.upToEnd();
                } else if (kind != '$') {
                    boolean isVector = "brs".indexOf(kind) >= 0;
                    if (!isVector && "01xzhluw-".indexOf(kind) < 0) {
                        throw words.lines.error(Names.quote(word) + " is neither a time nor a value");
                    }
                    long mask = masks.getOrDefault(isVector ? words.next() : word.substring(1), 0L);
                    levels = "0lL".indexOf(word.charAt(isVector ? word.length() - 1 : 0)) >= 0
                            ? levels & ~mask
                            : levels | mask;
                    hasValues |= mask != 0;
                }
            }
        }
    }

    private long ticks(String word, long before, TextLines lines) {
        long ticks;
        try {
            ticks = Long.parseLong(word, 1, word.length(), 10);
        } catch (NumberFormatException e) {
            throw lines.error(Names.quote(word) + " is no time");
        }
        if (ticks < before || ticks * tickNanos > Values.MAX_NANOS) {
            throw lines.error(
                    "the time " + word + (ticks < before ? " is before the one above" : " is beyond 100 years"));
        }
        return ticks;
    }

    /** The words of a file, wherever its lines end. */
    private static final class Words implements AutoCloseable {
        private final TextLines lines;
        private StringTokenizer line = new StringTokenizer("");

        Words(Path file) throws IOException {
            lines = new TextLines(file);
        }

        @Nullable
        String next() throws IOException {
            while (!line.hasMoreTokens()) {
                String text = lines.next();
                if (text == null) {
                    return null;
                }
                line = new StringTokenizer(text);
            }
            return line.nextToken();
        }

        boolean mayBeCutOff() {
            return !lines.isWhole() && !line.hasMoreTokens();
        }

        String nextKeyword() throws IOException {
            for (String word = next(); word != null; word = next()) {
                if (word.startsWith("$")) {
                    return word;
                }
            }
            throw lines.error("the file ends before $enddefinitions");
        }

        List<String> upToEnd() throws IOException {
            List<String> body = new ArrayList<>();
            for (String word = next(); word != null && !word.equals("$end"); word = next()) {
                if (body.size() < LONGEST_DECLARATION) {
                    body.add(word);
                }
            }
            return body;
        }

        @Override
        public void close() throws IOException {
            lines.close();
        }
    }
}

package dev.blemu.server.traffic;

import dev.blemu.core.value.InputException;
import dev.blemu.core.value.Names;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The rows of a CSV file below its heading, also as a spreadsheet saves them: with other separators, a decimal comma, or a title above. */
final class CsvTable implements AutoCloseable {
    private static final int MOST_TITLE_LINES = 30;
    private static final Pattern BYTE =
            Pattern.compile("(?:.*\\()?0x(\\p{XDigit}{1,16})\\)?|0b([01]{1,16})|(\\d{1,3})(?:[.,]0+)?");
    private static final Pattern DATE = Pattern.compile("\\d{4}-\\d\\d-\\d\\dT.*");

    private final TextLines lines;
    private final List<String> heading;
    private final char separator;
    private List<String> row = List.of();
    private Optional<Instant> firstDate = Optional.empty();

    private CsvTable(TextLines lines, List<String> heading, char separator) {
        this.lines = lines;
        this.heading = heading;
        this.separator = separator;
    }

    /** Nothing if no line near the top has all these columns, which are in lower case. */
    static Optional<CsvTable> open(Path file, List<String> columns) throws IOException {
        TextLines lines = new TextLines(file);
        Optional<CsvTable> table = Optional.empty();
        try {
            String line;
            for (int count = 0; table.isEmpty() && count < MOST_TITLE_LINES && (line = lines.next()) != null; ) {
                count += line.isBlank() ? 0 : 1;
                for (char separator : ",;\t|".toCharArray()) {
                    List<String> cells = split(Names.fold(line), separator);
                    table = cells.containsAll(columns) ? Optional.of(new CsvTable(lines, cells, separator)) : table;
                }
            }
            return table;
        } finally {
            if (table.isEmpty()) {
                lines.close();
            }
        }
    }

    /** Moves to the next row that is neither empty nor the heading again, and says whether there is one. */
    boolean next() throws IOException {
        for (String line = lines.next(); line != null; line = lines.next()) {
            row = split(Names.fold(line), separator);
            if (!row.stream().allMatch(String::isEmpty) && !row.equals(heading)) {
                return true;
            }
        }
        return false;
    }

    /** A cell in lower case; empty if the row or the table lacks it. */
    String text(String column) {
        int index = heading.indexOf(column);
        return index >= 0 && index < row.size() ? row.get(index) : "";
    }

    /** A time in seconds, or a date, which counts from the first. */
    long nanos(String column) {
        String cell = text(column);
        if (!DATE.matcher(cell).matches()) {
            return lines.nanos(cell);
        }
        try {
            Instant date = OffsetDateTime.parse(cell.toUpperCase(Locale.ROOT)).toInstant();
            firstDate = firstDate.or(() -> Optional.of(date));
            return lines.nanos(
                    BigDecimal.valueOf(Duration.between(firstDate.get(), date).toNanos(), 9)
                            .toPlainString());
        } catch (DateTimeException | ArithmeticException e) {
            throw error(Names.quote(cell) + " is not a date of this capture");
        }
    }

    int byteValue(String column) {
        String cell = text(column);
        Matcher number = BYTE.matcher(cell.startsWith("0b") ? cell.replace(" ", "") : cell);
        long value = !number.matches()
                ? -1
                : number.group(1) != null
                        ? Long.parseUnsignedLong(number.group(1), 16)
                        : number.group(2) != null
                                ? Long.parseLong(number.group(2), 2)
                                : Long.parseLong(number.group(3));
        if (value < 0 || value > 0xFF) {
            throw error(
                    cell.isEmpty()
                            ? "the " + column + " is missing"
                            : "the " + column + " " + Names.quote(cell)
                                    + " is not a byte; export the table again, with its numbers shown in hexadecimal");
        }
        if (!lines.isWhole() && cell.matches("0x.")) {
            throw error("the file has been cut off in this line");
        }
        return (int) value;
    }

    InputException error(String reason) {
        return lines.error(reason);
    }

    @Override
    public void close() throws IOException {
        lines.close();
    }

    private static List<String> split(String line, char separator) {
        List<String> cells = new ArrayList<>();
        StringBuilder cell = new StringBuilder();
        boolean isQuoted = false;
        for (int at = 0; at <= line.length(); at++) {
            if (at == line.length() || (line.charAt(at) == separator && !isQuoted)) {
                cells.add(cell.toString().replace('\u00a0', ' ').strip());
                cell.setLength(0);
            } else if (line.charAt(at) == '"') {
                isQuoted = !isQuoted;
            } else {
                cell.append(line.charAt(at));
            }
        }
        return cells;
    }
}

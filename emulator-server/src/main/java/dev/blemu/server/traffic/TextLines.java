package dev.blemu.server.traffic;

import dev.blemu.core.value.InputException;
import dev.blemu.core.value.Names;
import dev.blemu.core.value.TextFiles;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A text file of any size and encoding, line by line. Its errors name the file and the line. */
final class TextLines implements AutoCloseable {
    private static final int LONGEST_LINE = 1 << 20;

    /** Far beyond any capture, and far enough from the end of bench time. */
    private static final BigDecimal MOST_SECONDS = BigDecimal.valueOf(3_000_000_000L);

    private static final Pattern SECONDS =
            Pattern.compile("[-+]?(\\d{1,12}([.,]\\d{0,30})?|[.,]\\d{1,30})([eE][-+]?\\d{1,3})?");

    private final String name;
    private final InputStream stream;
    private final Reader reader;
    private final char[] buffer = new char[1 << 14];
    private final StringBuilder line = new StringBuilder();
    private int position;
    private int limit;
    private long number;
    private boolean afterReturn;
    private boolean isWhole = true;

    TextLines(Path file) throws IOException {
        name = Names.printable(file.toString());
        stream = Files.newInputStream(file);
        reader = TextFiles.reader(stream);
    }

    /** Null at the end. */
    @Nullable
    String next() throws IOException {
        line.setLength(0);
        while (position < limit || fill()) {
            char next = buffer[position++];
            boolean isSecondHalf = afterReturn && next == '\n';
            afterReturn = next == '\r';
            if (next == '\r' || (next == '\n' && !isSecondHalf)) {
                number++;
                return line.toString();
            }
            // Joining files leaves a BOM at the start of each part, and DOS tools end a file with Ctrl-Z.
            if (!isSecondHalf
                    && next != '\uFEFF'
                    && next != '\u001a'
                    && line.append(next).length() > LONGEST_LINE) {
                number++;
                throw error("the line is longer than the limit of " + (LONGEST_LINE >> 20) + " MiB");
            }
        }
        if (line.length() == 0) {
            return null;
        }
        number++;
        isWhole = false;
        return line.toString();
    }

    /** False if the last line has no line end, and so may have been cut off. */
    boolean isWhole() {
        return isWhole;
    }

    String place() {
        return name + ":" + number;
    }

    InputException error(String reason) {
        return new InputException(place() + ": " + reason);
    }

    /** A time in seconds, with a decimal point or a decimal comma. */
    long nanos(String seconds) {
        if (!SECONDS.matcher(seconds).matches()
                || new BigDecimal(seconds.replace(',', '.')).abs().compareTo(MOST_SECONDS) > 0) {
            throw error(Names.quote(seconds) + " is not a time in seconds");
        }
        return new BigDecimal(seconds.replace(',', '.'))
                .movePointRight(9)
                .setScale(0, RoundingMode.HALF_EVEN)
                .longValueExact();
    }

    @Override
    public void close() throws IOException {
        stream.close();
    }

    private boolean fill() throws IOException {
        position = 0;
        limit = Math.max(0, reader.read(buffer));
        return limit > 0;
    }
}

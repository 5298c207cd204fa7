package dev.blemu.server.record;

import dev.blemu.core.value.InputException;
import dev.blemu.core.value.Names;
import dev.blemu.core.value.TextFiles;
import dev.blemu.protocol.ProtocolException;
import dev.blemu.protocol.codec.Json;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;

/** Reads a recording line by line, in bounded memory. */
final class RecordingReader implements AutoCloseable {
    /** Well above the largest request with its result. */
    private static final int MAX_LINE = 16 << 20;

    private final String name;
    private final BufferedReader in;
    private long number;
    private long blanks;
    private boolean afterReturn;
    private boolean cut;

    RecordingReader(Path file) {
        name = Names.printable(file.toString());
        if (Files.isDirectory(file)) {
            throw new InputException(name + ": is a folder, not a file");
        }
        try {
            in = TextFiles.reader(Files.newInputStream(file));
        } catch (IOException e) {
            throw unreadable(e);
        }
    }

    Header header() {
        Optional<String> first = line();
        Optional<Object> members = first.flatMap(RecordingReader::objectIn);
        if (members.isEmpty()) {
            throw new InputException(name
                    + (first.isEmpty()
                            ? ": is empty"
                            : first.get().startsWith("{\"kind\"")
                                    ? ": is cut off or damaged in its first line, so there is nothing to replay"
                                    : ": is not a recording; make one with --record"));
        }
        return here(() -> Header.read(members.get()));
    }

    /** The next entry; nothing at the end of the file, or at a last line that was cut off. */
    Optional<Entry> next() {
        Optional<String> text = line();
        if (text.isEmpty()) {
            return Optional.empty();
        }
        Optional<Object> members = objectIn(text.get());
        if (members.isEmpty()) {
            String place = place();
            cut = text.get().startsWith("{") && line().isEmpty();
            if (!cut) {
                throw new InputException(place + ": the line is not a JSON object");
            }
        }
        return members.map(line -> here(() -> Entry.read(line)));
    }

    boolean wasCut() {
        return cut;
    }

    /** The file and the line last read. */
    String place() {
        return name + ":" + number;
    }

    /** Runs {@code work}, and blames the line last read for any bad input. */
    <T> T here(Supplier<T> work) {
        try {
            return work.get();
        } catch (InputException | ProtocolException e) {
            throw new InputException(place() + ": " + Names.printable(String.valueOf(e.getMessage())));
        }
    }

    @Override
    public void close() {
        try {
            in.close();
        } catch (IOException e) {
            throw unreadable(e);
        }
    }

    /** The next line that is not blank. */
    private Optional<String> line() {
        StringBuilder line = new StringBuilder();
        try {
            for (int next = in.read(); next >= 0; next = in.read()) {
                if (next == '\n' && afterReturn) {
                    afterReturn = false;
                    continue;
                }
                afterReturn = next == '\r';
                if (next == '\r' || next == '\n') {
                    if (!line.toString().isBlank()) {
                        break;
                    }
                    blanks++;
                    line.setLength(0);
                } else if (line.append((char) next).length() > MAX_LINE) {
                    throw new InputException(
                            name + ": has a line of more than " + (MAX_LINE >> 20) + " MiB, so it is not a recording");
                }
            }
        } catch (IOException e) {
            throw unreadable(e);
        }
        Optional<String> text = Optional.of(line.toString().strip()).filter(found -> !found.isEmpty());
        number += text.isPresent() ? blanks + 1 : 0;
        blanks = 0;
        return text;
    }

    private InputException unreadable(IOException cause) {
        return new InputException(name + ": " + TextFiles.reason(cause));
    }

    private static Optional<Object> objectIn(String text) {
        try {
            return Optional.of(Json.parse(text)).filter(Map.class::isInstance);
        } catch (ProtocolException e) {
            return Optional.empty();
        }
    }
}

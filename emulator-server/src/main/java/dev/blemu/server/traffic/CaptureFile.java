package dev.blemu.server.traffic;

import dev.blemu.core.bus.BusTiming;
import dev.blemu.core.value.InputException;
import dev.blemu.core.value.Names;
import dev.blemu.core.value.TextFiles;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;

/** Tells a capture's format by its content, and reads its transfers one by one. */
public final class CaptureFile {
    /** A VCD file shows what it is within this many lines. */
    private static final int VCD_LINES = 50;

    private static final Pattern VCD_KEYWORD = Pattern.compile("\\s*\\$(date|version|timescale|comment|scope|var)\\b");

    /**
     * What the user and the board say about a capture.
     *
     * @param bus the one adapter or analyser to read
     * @param addressBits 7 or 8, for a table
     * @param addresses those of the board's chips
     * @param timing the table that edges are held against
     */
    public record Options(
            Optional<String> scl,
            Optional<String> sda,
            Optional<String> bus,
            Optional<Integer> addressBits,
            Set<Integer> addresses,
            Optional<BusTiming> timing) {}

    private CaptureFile() {}

    /** Gives the number of transfers on all buses. {@code notes} hears what had to be assumed. */
    public static long read(Path file, Options options, Consumer<CapturedTransfer> sink, Consumer<String> notes) {
        String name = Names.printable(file.toString());
        Map<String, Long> counts = new TreeMap<>();
        Set<String> buses = counts.keySet();
        try {
            if (Files.exists(file) && !Files.isRegularFile(file)) {
                throw new InputException(name
                        + (Files.isDirectory(file)
                                ? ": is a folder, not a file"
                                : ": is a pipe or a device, and a capture is read more than once; save it to a file"));
            }
            readAny(
                    file,
                    options,
                    transfer -> {
                        counts.merge(transfer.bus(), 1L, Long::sum);
                        if (options.bus
                                .map(wanted -> isNamed(transfer.bus(), wanted))
                                .orElse(true)) {
                            sink.accept(transfer);
                        }
                    },
                    notes);
        } catch (ZipException | EOFException e) {
            throw new InputException(name + ": this zip is cut off or damaged");
        } catch (IOException e) {
            throw new InputException(name + ": " + TextFiles.reason(e));
        }
        if (options.bus.isPresent() && buses.stream().noneMatch(bus -> isNamed(bus, options.bus.get()))) {
            throw new InputException(
                    "--bus",
                    buses.contains("") || buses.isEmpty()
                            ? "this capture has no named buses"
                            : Names.unknown("bus", options.bus.get(), buses));
        }
        return counts.values().stream().mapToLong(Long::longValue).sum();
    }

    /** False for a capture of edges, of which one pair of wires is read, and for a file that cannot be read. */
    public static boolean mayHaveSeveralBuses(Path file) {
        try {
            return Files.isRegularFile(file) && !isZip(file) && !isVcd(file);
        } catch (IOException reportedWhenRead) {
            return false;
        }
    }

    /** Whether the start of a file is that of a capture. */
    public static boolean isOne(Path file) {
        try {
            return isZip(file)
                    || isVcd(file)
                    || hasColumns(file, FrameTable.COLUMNS)
                    || hasColumns(file, PacketTable.COLUMNS)
                    || hasLine(file, VCD_LINES, line -> line.startsWith("# tracer:") || KernelTrace.isEvent(line));
        } catch (IOException | InputException unreadable) {
            return false;
        }
    }

    private static boolean isZip(Path file) throws IOException {
        try (InputStream in = Files.newInputStream(file)) {
            return Arrays.equals(in.readNBytes(4), new byte[] {'P', 'K', 3, 4});
        }
    }

    private static boolean isVcd(Path file) throws IOException {
        return hasLine(file, VCD_LINES, line -> VCD_KEYWORD.matcher(line).lookingAt());
    }

    private static boolean isNamed(String bus, String wanted) {
        return bus.equals(Names.fold(wanted)) || bus.equals("i2c-" + wanted);
    }

    private static void readAny(Path file, Options options, Consumer<CapturedTransfer> sink, Consumer<String> notes)
            throws IOException {
        if (isZip(file)) {
            try (ZipFile zip = new ZipFile(file.toFile(), StandardCharsets.ISO_8859_1)) {
                readEdges(new SigrokFile(file, zip), file, options, sink, notes);
            }
            return;
        }
        if (isVcd(file)) {
            readEdges(new VcdReader(file), file, options, sink, notes);
            return;
        }
        if (options.scl.isPresent() || options.sda.isPresent()) {
            notes.accept("--scl and --sda have no effect on a capture that is decoded already");
        }
        if (hasColumns(file, FrameTable.COLUMNS)) {
            FrameTable.read(file, options, sink, notes);
        } else if (hasColumns(file, PacketTable.COLUMNS)) {
            PacketTable.read(file, options, sink, notes);
        } else if (hasLine(file, Long.MAX_VALUE, KernelTrace::isEvent)) {
            KernelTrace.read(file, sink);
        } else {
            throw new InputException(Names.printable(file.toString()) + ": " + whyUnknown(file));
        }
    }

    private static void readEdges(
            Waveform waveform, Path file, Options options, Consumer<CapturedTransfer> sink, Consumer<String> notes)
            throws IOException {
        WireFinder.Wires wires =
                new WireFinder(waveform, Names.printable(file.toString())).find(options.scl, options.sda, notes);
        List<Integer> channels = List.of(wires.scl(), wires.sda());
        WireDecoder decoder = new WireDecoder(options.timing, waveform.samplingError(channels), sink);
        waveform.read(channels, decoder);
        decoder.finish();
    }

    private static String whyUnknown(Path file) throws IOException {
        if (Files.size(file) == 0) {
            return "the file is empty";
        }
        if (hasColumns(file, List.of("time [s]")) || hasColumns(file, List.of("start_time"))) {
            return "this table lacks the I2C analyser's columns, which are " + String.join(", ", FrameTable.COLUMNS)
                    + ", or " + String.join(", ", PacketTable.COLUMNS);
        }
        return hasLine(file, 1, line -> line.startsWith("# tracer:"))
                ? "this trace has no i2c or smbus event; enable them in events/i2c and events/smbus"
                : hasLine(file, 1, line -> line.contains("blemu-recording"))
                        ? "this is a recording; use 'blemu replay'"
                        : "this is no sigrok session, VCD file, Saleae I2C table or Linux trace";
    }

    private static boolean hasColumns(Path file, List<String> columns) throws IOException {
        Optional<CsvTable> table = CsvTable.open(file, columns);
        if (table.isPresent()) {
            table.get().close();
        }
        return table.isPresent();
    }

    private static boolean hasLine(Path file, long most, Predicate<String> test) throws IOException {
        try (TextLines lines = new TextLines(file)) {
            String line;
            for (long count = 0; count < most && (line = lines.next()) != null; count++) {
                if (test.test(line)) {
                    return true;
                }
            }
            return false;
        }
    }
}

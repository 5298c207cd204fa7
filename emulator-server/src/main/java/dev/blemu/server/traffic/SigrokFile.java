package dev.blemu.server.traffic;

import static java.util.Objects.requireNonNull;

import dev.blemu.core.time.Nanos;
import dev.blemu.core.value.InputException;
import dev.blemu.core.value.Names;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.jspecify.annotations.Nullable;

/** A session file of sigrok and PulseView: a zip of a {@code metadata} key file, and of samples in one entry or in numbered ones. */
final class SigrokFile implements Waveform {
    /** Samples pack a thousandfold, so a small file could otherwise keep blemu busy for hours. */
    private static final long MAX_UNPACKED_BYTES = 64L << 30;

    private static final int MAX_METADATA_BYTES = 1 << 20;
    private static final int MAX_UNIT_BYTES = 128;
    private static final Pattern RATE = Pattern.compile("(?i)(\\d{1,12}(?:\\.\\d{1,12})?) *([kmg]?)(?:hz)?");
    private static final Pattern PROBE = Pattern.compile("probe([1-9]\\d{0,3})");

    private final String name;
    private final ZipFile zip;
    private final List<String> channels = new ArrayList<>();
    private final List<Integer> bits = new ArrayList<>();
    private final String entryName;
    private final int unitBytes;
    private final double hertz;

    SigrokFile(Path file, ZipFile zip) throws IOException {
        this.zip = zip;
        name = Names.printable(file.toString());
        Map<String, String> keys = metadata();
        entryName = keys.getOrDefault("capturefile", "");
        String unit = keys.getOrDefault("unitsize", "");
        unitBytes = unit.matches("\\d{1,3}") ? Integer.parseInt(unit) : 0;
        if (entryName.isEmpty() || unitBytes == 0 || unitBytes > MAX_UNIT_BYTES || entry(1) == null) {
            throw error("it has no logic channels, only analog ones or none");
        }
        hertz = hertz(keys.getOrDefault("samplerate", ""))
                .orElseThrow(() -> error("its metadata has no samplerate, so its times are unknown"));
        keys.forEach((key, value) -> {
            Matcher probe = PROBE.matcher(key);
            if (probe.matches() && Integer.parseInt(probe.group(1)) <= unitBytes * Byte.SIZE) {
                channels.add(value);
                bits.add(Integer.parseInt(probe.group(1)) - 1);
            }
        });
    }

    /** A sample rate as sigrok writes it, such as {@code 500 kHz}. */
    static Optional<Double> hertz(String text) {
        Matcher rate = RATE.matcher(text);
        return rate.matches()
                ? Optional.of(Double.parseDouble(rate.group(1))
                                * Math.pow(
                                        1000,
                                        rate.group(2).isEmpty() ? 0 : 1 + "kmg".indexOf(Names.fold(rate.group(2)))))
                        .filter(value -> value >= 1)
                : Optional.empty();
    }

    @Override
    public List<String> channels() {
        return channels;
    }

    @Override
    public long samplingError(List<Integer> unused) {
        return (long) Math.ceil(Nanos.SECOND / hertz);
    }

    @Override
    public void read(List<Integer> wanted, Listener listener) throws IOException {
        int[] positions = wanted.stream().mapToInt(bits::get).toArray();
        byte[] buffer = new byte[unitBytes << 13];
        byte[] last = new byte[unitBytes];
        long samples = 0;
        long levels = 0;
        for (int chunk = 1; entry(chunk) != null; chunk++) {
            ZipEntry entry = requireNonNull(entry(chunk));
            try (CheckedInputStream in = new CheckedInputStream(zip.getInputStream(entry), new CRC32())) {
                for (int count; (count = in.readNBytes(buffer, 0, buffer.length)) > 0; ) {
                    for (int at = 0; at + unitBytes <= count; at += unitBytes, samples++) {
                        if (samples > 0
                                && (unitBytes == 1
                                        ? buffer[at] == last[0]
                                        : Arrays.equals(buffer, at, at + unitBytes, last, 0, unitBytes))) {
                            continue;
                        }
                        System.arraycopy(buffer, at, last, 0, unitBytes);
                        long next = levels(last, positions);
                        if ((samples == 0 || next != levels)
                                && !listener.see(Math.round(samples * (Nanos.SECOND / hertz)), next)) {
                            return;
                        }
                        levels = next;
                    }
                    if (samples * unitBytes > MAX_UNPACKED_BYTES) {
                        throw error("it unpacks to more than the limit of " + (MAX_UNPACKED_BYTES >> 30) + " GiB");
                    }
                }
                if (in.getChecksum().getValue() != entry.getCrc()) {
                    throw error("its entry " + Names.printable(entry.getName()) + " is damaged");
                }
            }
        }
    }

    private static long levels(byte[] sample, int[] positions) {
        long levels = 0;
        for (int index = 0; index < positions.length; index++) {
            levels |= (long) (sample[positions[index] / Byte.SIZE] >> positions[index] % Byte.SIZE & 1) << index;
        }
        return levels;
    }

    /** Files of version 1 have one entry with no number. */
    private @Nullable ZipEntry entry(int chunk) {
        ZipEntry whole = zip.getEntry(entryName);
        return whole == null ? zip.getEntry(entryName + "-" + chunk) : chunk == 1 ? whole : null;
    }

    /** The keys of the first device. */
    private Map<String, String> metadata() throws IOException {
        ZipEntry entry = zip.getEntry("metadata");
        if (entry == null) {
            throw error(
                    zip.getEntry("meta.json") != null
                            ? "this is Logic 2's own format; export its I2C table as CSV"
                            : zip.getEntry("[Content_Types].xml") != null || zip.getEntry("content.xml") != null
                                    ? "this is a spreadsheet; give the CSV as it was exported"
                                    : "this zip is no sigrok session, since it has no metadata; unpack it if the capture is inside");
        }
        Map<String, String> keys = new LinkedHashMap<>();
        try (InputStream in = zip.getInputStream(entry)) {
            new String(in.readNBytes(MAX_METADATA_BYTES), StandardCharsets.UTF_8)
                    .lines()
                    .map(String::strip)
                    .dropWhile(line -> !line.startsWith("[device"))
                    .skip(1)
                    .takeWhile(line -> !line.startsWith("["))
                    .map(line -> line.split("\\s*=\\s*", 2))
                    .filter(parts -> parts.length == 2)
                    .forEach(parts -> keys.put(parts[0], parts[1]));
        }
        return keys;
    }

    private InputException error(String reason) {
        return new InputException(name + ": " + reason);
    }
}

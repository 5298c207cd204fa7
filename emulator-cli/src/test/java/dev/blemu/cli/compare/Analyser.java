package dev.blemu.cli.compare;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/** A logic analyser on a bench's SCL and SDA. Its times are in microseconds; SCL is bit 0 of a level, and SDA bit 1. */
record Analyser(NavigableMap<Long, Integer> levels) {
    static Analyser of(Path waveform) throws IOException {
        List<String> lines = Files.readAllLines(waveform);
        assertThat(lines).contains("$timescale 1 us $end", "$var wire 1 A SCL $end", "$var wire 1 B SDA $end");
        NavigableMap<Long, Integer> levels = new TreeMap<>();
        long now = 0;
        int level = 3;
        for (String line : lines) {
            if (line.startsWith("#")) {
                now = Long.parseLong(line.substring(1));
            } else if (line.matches("[01][AB]")) {
                int bit = line.endsWith("A") ? 1 : 2;
                level = line.startsWith("1") ? level | bit : level & ~bit;
                levels.put(now, level);
            }
        }
        return new Analyser(levels);
    }

    /** Only what is seen from one time to another. */
    Analyser between(long from, long to) {
        NavigableMap<Long, Integer> part = new TreeMap<>(levels.subMap(from, to));
        part.put(from, levels.floorEntry(from).getValue());
        return new Analyser(part);
    }

    /** Each edge is seen at the next sample. */
    Analyser sampledEvery(long period) {
        NavigableMap<Long, Integer> samples = new TreeMap<>();
        levels.forEach((time, level) -> samples.put((time + period - 1) / period * period, level));
        return new Analyser(samples);
    }

    String vcd(String tick, String scl, String sda) {
        StringBuilder text = new StringBuilder(
                "$timescale " + tick + " $end\n$scope module la $end\n$var wire 1 ! idle $end\n$var wire 1 \" " + sda
                        + " $end\n$var wire 1 # " + scl + " $end\n$upscope $end\n$enddefinitions $end\n");
        levels.forEach((time, level) -> text.append("#" + time + " 0! " + (level >> 1) + "\" " + (level & 1) + "#\n"));
        return text.toString();
    }

    Path save(Path file) throws IOException {
        return Files.writeString(file, vcd("1 us", "scl", "Sda"));
    }

    /** A sigrok session at 1 MHz. */
    byte[] session() throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
            zip.putNextEntry(new ZipEntry("metadata"));
            zip.write("[device 1]\ncapturefile=logic-1\nunitsize=1\nsamplerate=1 MHz\nprobe1=D0\nprobe2=D1\n"
                    .getBytes(StandardCharsets.UTF_8));
            zip.putNextEntry(new ZipEntry("logic-1-1"));
            for (long time = 0; time <= levels.lastKey(); time++) {
                zip.write(levels.floorEntry(time).getValue());
            }
        }
        return bytes.toByteArray();
    }
}

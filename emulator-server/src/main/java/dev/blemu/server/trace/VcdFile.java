package dev.blemu.server.trace;

import dev.blemu.core.time.Nanos;
import dev.blemu.core.value.Format;
import dev.blemu.server.file.OutputFile;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Writes a Value Change Dump (IEEE 1364), on the coarsest timescale that it has been told will do. */
final class VcdFile {
    /** The finest detail of a bench that nobody hurries: the delay of a wire, and a tenth of a bit at 100 kHz. */
    private static final long COARSEST = Nanos.MICROSECOND;

    /** A pipe cannot be rewritten, so it starts on a timescale that suits all but the fastest signals. */
    private static final long FOR_PIPES = 10;

    private static final String TIMESCALE = "$timescale ";
    private static final int BLOCK = 1 << 16;

    /** More than one instant's changes can take, so that the file never passes its limit. */
    private static final int BYTES_PER_CHANNEL = 32;

    private static final double FIVE_DIGITS = 1e4;
    private static final double SMALLEST = 1e-9;

    private final OutputFile file;
    private final List<TracedSignal> channels;
    private final List<String> codes;
    private final double[] written;
    private final StringBuilder block = new StringBuilder();
    private final long limit;
    private long tick;
    private long stamp = -1;
    private long stamps;

    VcdFile(OutputFile file, String version, List<TracedSignal> channels, long limit) {
        this.file = file;
        this.channels = channels;
        this.limit = limit;
        tick = file.isRegular() ? COARSEST : FOR_PIPES;
        codes = IntStream.range(0, channels.size()).mapToObj(VcdFile::code).toList();
        written = new double[channels.size()];
        Arrays.fill(written, Double.NEGATIVE_INFINITY);
        block.append("$version blemu " + version + " $end\n" + timescale() + "\n$scope module blemu $end\n");
        for (int index = 0; index < channels.size(); index++) {
            TracedSignal channel = channels.get(index);
            // sigrok-cli's options cannot name a channel with a colon in it, and a dot is GTKWave's path separator.
            String name = channel.name().replace(':', '.').replaceAll("[^\\w.+\\[\\]-]", "_");
            block.append(channel.kind() == TracedSignal.Kind.REAL ? "$var real 64 " : "$var wire 1 ")
                    .append(codes.get(index) + " " + name + " $end\n");
        }
        block.append("$upscope $end\n$enddefinitions $end\n");
        flush();
    }

    boolean isOpen() {
        return file.isOpen();
    }

    /** The timescale, in nanoseconds. */
    long tick() {
        return tick;
    }

    /** Makes the timescale at least this fine, in what has been written too. */
    void refine(long nanos) {
        if (tick <= Math.max(1, nanos) || !file.isRegular()) {
            return;
        }
        long finer = tick;
        while (finer > Math.max(1, nanos)) {
            finer /= 10;
        }
        String zeros = Long.toString(tick / finer).substring(1);
        if (hasRoom(stamps * zeros.length())) {
            flush();
            stamp *= stamp < 0 ? 1 : tick / finer;
            tick = finer;
            file.rewrite(line -> line.startsWith(TIMESCALE)
                    ? timescale()
                    : line.startsWith("#") && !line.equals("#0") ? line + zeros : line);
        }
    }

    boolean isChange(int index, double value) {
        return Double.compare(value, written[index]) != 0;
    }

    /** Writes a channel's value, at a time no earlier than the last, if it has changed, and says whether it has. */
    boolean set(long nanos, int index, double exact) {
        boolean real = channels.get(index).kind() == TracedSignal.Kind.REAL;
        double value = real ? rounded(exact) : exact;
        if (!isChange(index, value) || !moveTo(nanos / tick)) {
            return false;
        }
        written[index] = value;
        if (real) {
            block.append('r').append(value).append(' ');
        } else {
            block.append(Double.isNaN(value) ? 'x' : value == 0 ? '0' : '1');
        }
        block.append(codes.get(index)).append('\n');
        return true;
    }

    void flush() {
        file.write(block.toString());
        block.setLength(0);
    }

    /** Ends the file a tick after {@code nanos}, so that the last values last for a sample. */
    void close(long nanos) {
        end(nanos / tick);
        file.close();
    }

    /** Ends the file at its last change. */
    void abandon(String why) {
        end(stamp);
        file.abandon(why);
    }

    private void end(long last) {
        block.append('#').append(Math.max(stamp, last) + 1).append('\n');
        flush();
    }

    private boolean moveTo(long ticks) {
        if (ticks > stamp && hasRoom(0)) {
            if (block.length() >= BLOCK) {
                flush();
            }
            stamp = ticks;
            stamps++;
            block.append('#').append(ticks).append('\n');
        }
        return isOpen();
    }

    private boolean hasRoom(long bytes) {
        if (isOpen() && file.size() + block.length() + bytes + (long) BYTES_PER_CHANNEL * channels.size() > limit) {
            abandon("at " + Format.nanos(Math.max(0, stamp) * tick) + " it has reached the limit of " + (limit >> 20)
                    + " MiB");
        }
        return isOpen();
    }

    private String timescale() {
        return TIMESCALE + Format.nanos(tick) + " $end";
    }

    private static double rounded(double value) {
        if (Math.abs(value) < SMALLEST || !Double.isFinite(value)) {
            return Double.isFinite(value) ? 0 : Double.NaN;
        }
        // A large value, such as a frequency, keeps all of its whole part.
        double scale = 1;
        while (Math.abs(value) * scale < FIVE_DIGITS) {
            scale *= 10;
        }
        return Math.rint(value * scale) / scale;
    }

    /** Letters alone: some readers trip over {@code #} and {@code $} in a code. */
    private static String code(int index) {
        return (index < 26 ? "" : code(index / 26 - 1)) + (char) ('A' + index % 26);
    }
}

package dev.blemu.server.traffic;

import dev.blemu.core.bus.EdgeDecoder;
import dev.blemu.core.value.InputException;
import dev.blemu.core.value.Names;
import java.io.IOException;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Finds SCL and SDA among a waveform's channels: by the names given, by their own names, or else by their traffic. */
final class WireFinder {
    /** A pair that has carried this many messages needs no more looking at. */
    private static final int ENOUGH = 200;

    /** Indexes into the waveform's channels. */
    record Wires(int scl, int sda) {}

    private final Waveform waveform;
    private final String file;

    WireFinder(Waveform waveform, String file) {
        this.waveform = waveform;
        this.file = file;
    }

    Wires find(Optional<String> scl, Optional<String> sda, Consumer<String> notes) throws IOException {
        List<Integer> clocks = candidates("--scl", scl, "scl");
        List<Integer> data = candidates("--sda", sda, "sda");
        if (clocks.size() == 1 && data.size() == 1) {
            if (clocks.equals(data)) {
                throw new InputException(file + ": SCL and SDA cannot be the same channel, " + name(clocks.get(0)));
            }
            return new Wires(clocks.get(0), data.get(0));
        }
        Wires wires = byTraffic(clocks, data);
        notes.accept("by their traffic, SCL is " + name(wires.scl) + " and SDA is " + name(wires.sda));
        return wires;
    }

    /** Those with the name, with or without their scopes. If none has the usual name, any may be the wire. */
    private List<Integer> candidates(String option, Optional<String> given, String usual) {
        String wanted = Names.fold(given.orElse(usual).strip());
        List<String> names = waveform.channels();
        List<Integer> all = IntStream.range(0, names.size()).boxed().toList();
        List<Integer> named = all.stream()
                .filter(index -> ("." + Names.fold(names.get(index))).endsWith("." + wanted))
                .toList();
        if (named.isEmpty() && given.isPresent()) {
            throw new InputException(option, Names.unknown("channel", given.get(), names));
        }
        List<Integer> alike = all.stream()
                .filter(index -> Names.fold(names.get(index)).contains(usual))
                .toList();
        return !named.isEmpty() ? named : all.size() > Waveform.MAX_CHANNELS && !alike.isEmpty() ? alike : all;
    }

    private Wires byTraffic(List<Integer> clocks, List<Integer> data) throws IOException {
        List<Integer> channels =
                Stream.concat(clocks.stream(), data.stream()).distinct().toList();
        if (channels.size() > Waveform.MAX_CHANNELS) {
            throw unsure("more than " + Waveform.MAX_CHANNELS + " channels could be SCL and SDA");
        }
        List<Pair> pairs = clocks.stream()
                .flatMap(clock -> data.stream()
                        .filter(line -> !line.equals(clock))
                        .map(line -> new Pair(new Wires(clock, line), channels)))
                .toList();
        List<List<Pair>> byChannel = channels.stream()
                .map(channel ->
                        pairs.stream().filter(pair -> pair.uses(channel)).toList())
                .toList();
        waveform.read(channels, new Waveform.Listener() {
            private Optional<Long> last = Optional.empty();

            @Override
            public boolean see(long nanos, long levels) {
                boolean goesOn = true;
                if (last.isEmpty()) {
                    pairs.forEach(pair -> pair.decoder.assume(pair.scl(levels), pair.sda(levels)));
                }
                for (long changed = (last.orElse(levels) ^ levels) & (-1L >>> (Long.SIZE - channels.size()));
                        changed != 0;
                        changed &= changed - 1) {
                    for (Pair pair : byChannel.get(Long.numberOfTrailingZeros(changed))) {
                        pair.decoder.see(pair.scl(levels), pair.sda(levels));
                        goesOn &= pair.score < ENOUGH;
                    }
                }
                last = Optional.of(levels);
                return goesOn;
            }
        });
        Pair best = pairs.stream()
                .filter(pair -> pair.score > 0)
                .max(Comparator.comparingInt(pair -> pair.score))
                .orElseThrow(() ->
                        unsure("no two channels carry I2C traffic, or they were sampled at less than twice the clock"));
        Optional<Pair> rival = pairs.stream()
                .filter(pair -> pair.score > 0
                        && pair.digest != best.digest
                        && !pair.uses(best.wires.scl)
                        && !pair.uses(best.wires.sda))
                .findFirst();
        if (rival.isPresent()) {
            throw unsure("there are two buses, on " + names(best.wires) + ", and on " + names(rival.get().wires));
        }
        return best.wires;
    }

    private InputException unsure(String why) {
        return new InputException(file + ": " + why + "; name the wires with --scl and --sda");
    }

    private String names(Wires wires) {
        return name(wires.scl) + " and " + name(wires.sda);
    }

    private String name(int channel) {
        return Names.quote(waveform.channels().get(channel));
    }

    /** Two channels that are tried as a bus. A message of whole bytes counts for them, and any other against. */
    private static final class Pair implements EdgeDecoder.Listener {
        private final Wires wires;
        private final int sclBit;
        private final int sdaBit;
        private final EdgeDecoder decoder = new EdgeDecoder(this);
        private int score;

        /** A simulator shows one bus under several names. This tells that from a second bus. */
        private long digest;

        private boolean inMessage;
        private boolean isWhole;

        Pair(Wires wires, List<Integer> channels) {
            this.wires = wires;
            sclBit = channels.indexOf(wires.scl);
            sdaBit = channels.indexOf(wires.sda);
        }

        boolean uses(int channel) {
            return wires.scl == channel || wires.sda == channel;
        }

        boolean scl(long levels) {
            return (levels >>> sclBit & 1) != 0;
        }

        boolean sda(long levels) {
            return (levels >>> sdaBit & 1) != 0;
        }

        @Override
        public void start() {
            stop();
            inMessage = true;
        }

        @Override
        public void stop() {
            score += !inMessage ? 0 : isWhole ? 1 : -1;
            inMessage = false;
            isWhole = false;
        }

        @Override
        public void clocked(int bits) {
            isWhole = false;
        }

        @Override
        public void received(int value) {
            isWhole = false;
            digest = 31 * digest + value;
        }

        @Override
        public void acknowledged(boolean ack) {
            isWhole = true;
        }
    }
}

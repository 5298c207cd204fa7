package dev.blemu.core.bench;

import static org.assertj.core.api.Assertions.assertThat;

import dev.blemu.core.board.Boards;
import dev.blemu.core.board.Node;
import dev.blemu.core.bus.BusStatus;
import dev.blemu.core.bus.Smbus;
import dev.blemu.core.bus.TransferResult;
import dev.blemu.core.event.Event;
import dev.blemu.core.value.Values;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** A bench as a driver and a scope see it. Times and values are written as a user would type them. */
public final class Rig {
    public static final int ADDRESS = 0x2C;

    public final Bench bench;
    public final List<Event> events = new ArrayList<>();

    public Rig(Settings settings) {
        bench = new Bench(settings);
        bench.events().listen(events::add);
    }

    public static Settings settings(String board) {
        return Settings.of(Boards.builtIn(board));
    }

    /** The default board, powered and dark. */
    public static Rig off() {
        return new Rig(settings(Boards.DEFAULT));
    }

    /** The default board in SMBus mode at full brightness, past start-up. */
    public static Rig running() {
        return off().start();
    }

    public static Rig reading(String name, String value) {
        return new Rig(settings(Boards.DEFAULT).withReading(name, value));
    }

    /** The default board with some of its chip's keys changed. */
    public static Rig custom(Map<String, Object> chip) {
        return new Rig(
                Settings.of(Boards.of(Node.of(Map.of("extends", Boards.DEFAULT, "chips", Map.of("max17061", chip))))));
    }

    public Rig start() {
        return write("control", 0x05).pass("10ms");
    }

    public Rig toggle() {
        return write("control", 0x04).start();
    }

    public Smbus smbus() {
        return bench.smbus(ADDRESS, false);
    }

    public int read(String register) {
        TransferResult result = smbus().readByteData(bench.registers().number(register));
        assertThat(result.status()).isEqualTo(BusStatus.OK);
        return result.data().get(0).get(0);
    }

    /** A register's value with no wire time, for tests of timers. */
    public int peek(String register) {
        RegisterMap.Entry entry =
                bench.registers().entries().get(bench.registers().number(register));
        return entry.file().read(entry.register());
    }

    public Rig write(String register, int value) {
        assertThat(smbus().writeByteData(bench.registers().number(register), value)
                        .status())
                .isEqualTo(BusStatus.OK);
        return this;
    }

    public Rig pass(String time) {
        bench.advance(Values.nanos(time));
        return this;
    }

    public Rig set(String signal, String value) {
        bench.signals().set(signal, value);
        return this;
    }

    public double get(String signal) {
        return (Double) bench.signals().get(signal);
    }

    public String word(String signal) {
        return (String) bench.signals().get(signal);
    }

    /** Takes {@code "led-open string=3"}. */
    public Rig inject(String fault) {
        List<String> words = Values.words(fault);
        Map<String, String> keys = new LinkedHashMap<>();
        words.stream().skip(1).map(word -> word.split("=", 2)).forEach(pair -> keys.put(pair[0], pair[1]));
        bench.inject(words.get(0), keys);
        return this;
    }

    public Rig clear() {
        bench.clear(Optional.empty(), Optional.empty());
        return this;
    }

    /** When {@code signal} last became {@code word}. */
    public long when(String signal, String word) {
        return events.stream()
                .filter(event -> event instanceof Event.State state
                        && state.signal().equals(signal)
                        && state.to().equals(word))
                .reduce((first, second) -> second)
                .orElseThrow(() -> new AssertionError(signal + " never became " + word))
                .nanos();
    }

    public List<String> warnings() {
        return events.stream()
                .flatMap(event -> event instanceof Event.Warning warning
                        ? Stream.of(warning.mistake().code())
                        : Stream.empty())
                .toList();
    }

    /** Every signal and register, by name. */
    public Map<String, Object> everything() {
        Map<String, Object> all = new LinkedHashMap<>();
        bench.signals()
                .list()
                .forEach(signal -> all.put(signal.name(), bench.signals().get(signal.name())));
        bench.registers()
                .entries()
                .forEach(entry ->
                        all.put("register " + entry.name(), entry.file().read(entry.register())));
        all.put("now", bench.now());
        return all;
    }
}

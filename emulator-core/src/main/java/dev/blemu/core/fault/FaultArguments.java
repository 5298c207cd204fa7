package dev.blemu.core.fault;

import dev.blemu.core.bus.Disturbance;
import dev.blemu.core.chip.ChipConfig;
import dev.blemu.core.physics.LedString;
import dev.blemu.core.time.Nanos;
import dev.blemu.core.value.Codes;
import dev.blemu.core.value.InputException;
import dev.blemu.core.value.Names;
import dev.blemu.core.value.Unit;
import dev.blemu.core.value.Values;
import java.util.Collections;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The keys that one fault was given. Each method reads one of them, and checks it against the board. */
final class FaultArguments {
    private static final double MAX_FORWARD_VOLTS = 20;
    private static final int MAX_INDEX = 8191;

    private final String kind;
    private final List<ChipConfig> chips;
    private final Map<FaultKey, String> given = new EnumMap<>(FaultKey.class);
    private final Map<String, Object> values = new LinkedHashMap<>();

    FaultArguments(String kind, List<FaultKey> allowed, Map<String, String> keys, List<ChipConfig> chips) {
        this.kind = kind;
        this.chips = chips;
        keys.forEach((name, value) -> {
            FaultKey key = InputException.inField(name, () -> Names.pick(kind + " key", name, allowed, FaultKey::word));
            if (given.put(key, value) != null) {
                throw new InputException(name, "is given twice");
            }
        });
    }

    /** What has been read, in SI units. */
    Map<String, Object> values() {
        return Collections.unmodifiableMap(values);
    }

    int chipIndex() {
        String names = chips.stream().map(ChipConfig::name).collect(Collectors.joining(", "));
        return read(FaultKey.CHIP, text -> Names.pick("chip", text, chips, ChipConfig::name), ChipConfig::name)
                .map(chips::indexOf)
                .or(() -> chips.size() == 1 ? Optional.of(0) : Optional.empty())
                .orElseThrow(() -> missing(FaultKey.CHIP, "one of " + names));
    }

    /** From 0. */
    int stringIndex() {
        List<Optional<LedString>> strings = chips.get(chipIndex()).strings();
        List<Long> used = IntStream.range(0, strings.size())
                .filter(index -> strings.get(index).isPresent())
                .mapToObj(index -> index + 1L)
                .toList();
        long last = used.get(used.size() - 1);
        String allowed = last == used.size()
                ? "1 to " + last
                : used.stream().map(String::valueOf).collect(Collectors.joining(", "));
        long number = whole(FaultKey.STRING, 1, last).orElseThrow(() -> missing(FaultKey.STRING, allowed));
        if (!used.contains(number)) {
            throw new InputException("string", "string " + number + " is unused on this board; allowed: " + allowed);
        }
        return (int) number - 1;
    }

    int leds() {
        return whole(FaultKey.LEDS, 1, string().count()).orElse(1L).intValue();
    }

    double shiftVolts() {
        LedString leds = string();
        double least = leds.count() * (LedString.MIN_FORWARD_VOLTS - leds.forwardVolts());
        double most = leds.count() * (MAX_FORWARD_VOLTS - leds.forwardVolts());
        return read(FaultKey.BY_VOLTS, text -> Values.quantity(text, Unit.VOLT, least, most), volts -> volts)
                .orElseThrow(() -> missing(FaultKey.BY_VOLTS, "a voltage, like by=1.5V"));
    }

    int position() {
        return whole(FaultKey.BYTE, 0, MAX_INDEX).orElse(0L).intValue();
    }

    long stretchNanos() {
        return time(FaultKey.BY_TIME).orElseThrow(() -> missing(FaultKey.BY_TIME, "a time, like by=5ms"));
    }

    int mask() {
        return code(FaultKey.MASK, 1, 0xFF)
                .orElseThrow(() -> missing(FaultKey.MASK, "0x01 to 0xFF"))
                .intValue();
    }

    /** The disturbance, with the keys that say which transfers it strikes. */
    Fault.OnBus filter(Disturbance disturbance, ToIntFunction<String> registers, ToIntFunction<String> addresses) {
        int implied = Optional.ofNullable(given.get(FaultKey.REGISTER))
                .map(text -> InputException.inField("register", () -> addresses.applyAsInt(text)))
                .orElse(-1);
        return new Fault.OnBus(
                disturbance,
                code(FaultKey.ADDRESS, 0, 0x7F).orElse((long) implied).intValue(),
                read(FaultKey.REGISTER, registers::applyAsInt, register -> register)
                        .orElse(-1),
                whole(FaultKey.MESSAGE, 0, MAX_INDEX).orElse(-1L).intValue(),
                whole(FaultKey.SKIP, 0, Integer.MAX_VALUE).orElse(0L),
                whole(FaultKey.COUNT, 1, Integer.MAX_VALUE).orElse(Long.MAX_VALUE),
                read(FaultKey.PROBABILITY, text -> Values.quantity(text, Unit.RATIO, 0, 1), chance -> chance)
                        .orElse(1.0),
                whole(FaultKey.CLOCKS, 1, Integer.MAX_VALUE).orElse(Long.MAX_VALUE));
    }

    long delayNanos() {
        return time(FaultKey.AFTER).orElse(0L);
    }

    long lengthNanos() {
        long length = time(FaultKey.FOR).orElse(Nanos.NEVER);
        if (length == 0) {
            throw new InputException("for", "a fault that lasts 0 s would do nothing; allowed: 1 ns or more");
        }
        return length;
    }

    private LedString string() {
        return chips.get(chipIndex()).strings().get(stringIndex()).orElseThrow();
    }

    private Optional<Long> whole(FaultKey key, long min, long max) {
        return read(key, text -> Values.whole(text, min, max), value -> value);
    }

    private Optional<Long> code(FaultKey key, int min, int max) {
        return read(key, text -> (long) Codes.of(text, min, max), value -> value);
    }

    private Optional<Long> time(FaultKey key) {
        return read(key, Values::nanos, Nanos::seconds);
    }

    private <T> Optional<T> read(FaultKey key, Function<String, T> reader, Function<T, Object> show) {
        Optional<T> value = Optional.ofNullable(given.get(key))
                .map(text -> InputException.inField(key.word(), () -> reader.apply(text)));
        value.ifPresent(read -> values.put(key.word(), show.apply(read)));
        return value;
    }

    private InputException missing(FaultKey key, String allowed) {
        return new InputException(
                key.word(), "is missing; " + kind + " needs " + key.word() + "=..., allowed: " + allowed);
    }
}

package dev.blemu.core.fault;

import dev.blemu.core.bus.BusStatus;
import dev.blemu.core.bus.Disturbance;
import dev.blemu.core.chip.ChipConfig;
import dev.blemu.core.physics.Damage;
import dev.blemu.core.physics.LedString;
import dev.blemu.core.time.Nanos;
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

/** Reads a fault's kind and keys, and refuses one that cannot apply to the board. */
public final class FaultParser {
    private static final double MAX_FORWARD_VOLTS = 20;
    private static final int MAX_INDEX = 8191;

    private final FaultKind kind;
    private final Map<FaultKey, String> given = new EnumMap<>(FaultKey.class);
    private final Map<String, Object> shown = new LinkedHashMap<>();

    private FaultParser(FaultKind kind, Map<String, String> keys) {
        this.kind = kind;
        keys.forEach((name, value) -> {
            FaultKey key = InputException.inField(
                    name, () -> Names.pick(Names.word(kind) + " key", name, kind.keys(), Names::word));
            if (given.put(key, value) != null) {
                throw new InputException(name, "is given twice");
            }
        });
    }

    /** {@code registers} reads a register's name or number. */
    public static Fault parse(
            String kind, Map<String, String> keys, List<ChipConfig> chips, ToIntFunction<String> registers) {
        FaultParser parser =
                new FaultParser(InputException.inField("kind", () -> Names.pick("fault", kind, FaultKind.class)), keys);
        Fault.Effect effect = parser.kind.isOnBus() ? parser.onBus(registers) : parser.onCircuit(chips);
        long delay = parser.time(FaultKey.AFTER).orElse(0L);
        long length = parser.time(FaultKey.FOR).orElse(Nanos.NEVER);
        if (length == 0) {
            throw new InputException("for", "a fault that lasts 0 s would do nothing; allowed: 1 ns or more");
        }
        return new Fault(parser.kind, Collections.unmodifiableMap(parser.shown), delay, length, effect);
    }

    private Fault.Effect onCircuit(List<ChipConfig> chips) {
        String names = chips.stream().map(ChipConfig::name).collect(Collectors.joining(", "));
        ChipConfig chip = read(
                        FaultKey.CHIP, text -> Names.pick("chip", text, chips, ChipConfig::name), ChipConfig::name)
                .or(() -> chips.size() == 1 ? Optional.of(chips.get(0)) : Optional.empty())
                .orElseThrow(() -> missing(FaultKey.CHIP, "one of " + names));
        Damage damage = kind.keys().contains(FaultKey.STRING)
                ? stringDamage(chip)
                : new Damage(
                        Map.of(),
                        kind == FaultKind.DIODE_OPEN,
                        kind == FaultKind.OUTPUT_SHORT,
                        kind == FaultKind.INDUCTOR_SHORT);
        return new Fault.OnCircuit(chips.indexOf(chip), damage);
    }

    private Damage stringDamage(ChipConfig chip) {
        List<Long> used = IntStream.range(0, chip.strings().size())
                .filter(index -> chip.strings().get(index).isPresent())
                .mapToObj(index -> index + 1L)
                .toList();
        long last = used.get(used.size() - 1);
        String allowed = last == used.size()
                ? "1 to " + last
                : used.stream().map(String::valueOf).collect(Collectors.joining(", "));
        long number = whole(FaultKey.STRING, 1, last).orElseThrow(() -> missing(FaultKey.STRING, allowed));
        LedString leds = chip.strings()
                .get((int) number - 1)
                .orElseThrow(() -> new InputException(
                        "string", "string " + number + " is unused on this board; allowed: " + allowed));
        int shorted = kind == FaultKind.LED_SHORT
                ? whole(FaultKey.LEDS, 1, leds.count()).orElse(1L).intValue()
                : 0;
        double shift = 0;
        if (kind == FaultKind.VF_SHIFT) {
            double least = leds.count() * (LedString.MIN_FORWARD_VOLTS - leds.forwardVolts());
            double most = leds.count() * (MAX_FORWARD_VOLTS - leds.forwardVolts());
            shift = read(FaultKey.BY, text -> Values.quantity(text, Unit.VOLT, least, most), volts -> volts)
                    .orElseThrow(() -> missing(FaultKey.BY, "a voltage, like by=1.5V"));
        }
        return Damage.ofString(
                (int) number - 1,
                new Damage.StringDamage(
                        kind == FaultKind.LED_OPEN, kind == FaultKind.STRING_TO_GROUND, shorted, shift));
    }

    private Fault.Effect onBus(ToIntFunction<String> registers) {
        Disturbance disturbance =
                switch (kind) {
                    case ADDRESS_NACK -> new Disturbance.Abort(BusStatus.ADDRESS_NACK);
                    case ARBITRATION_LOST -> new Disturbance.Abort(BusStatus.ARBITRATION_LOST);
                    case SDA_STUCK -> new Disturbance.Abort(BusStatus.BUS_BUSY);
                    case SCL_STUCK -> new Disturbance.Abort(BusStatus.TIMEOUT);
                    case DATA_NACK ->
                        new Disturbance.Nack(
                                whole(FaultKey.BYTE, 0, MAX_INDEX).orElse(0L).intValue());
                    case CLOCK_STRETCH ->
                        new Disturbance.Stretch(
                                time(FaultKey.BY).orElseThrow(() -> missing(FaultKey.BY, "a time, like by=5ms")));
                    case READ_CORRUPT -> new Disturbance.CorruptRead(mask());
                    case WRITE_CORRUPT -> new Disturbance.CorruptWrite(mask());
                    case WRITE_LOST -> new Disturbance.LoseWrite();
                    default -> throw new IllegalStateException(kind + " is not a bus fault");
                };
        return new Fault.OnBus(
                disturbance,
                whole(FaultKey.ADDRESS, 0, 0x7F).orElse(-1L).intValue(),
                read(FaultKey.REGISTER, registers::applyAsInt, register -> register)
                        .orElse(-1),
                whole(FaultKey.MESSAGE, 0, MAX_INDEX).orElse(-1L).intValue(),
                whole(FaultKey.SKIP, 0, Integer.MAX_VALUE).orElse(0L),
                whole(FaultKey.COUNT, 1, Integer.MAX_VALUE).orElse(Long.MAX_VALUE),
                read(FaultKey.PROBABILITY, text -> Values.quantity(text, Unit.RATIO, 0, 1), chance -> chance)
                        .orElse(1.0));
    }

    private int mask() {
        return whole(FaultKey.MASK, 1, 0xFF)
                .orElseThrow(() -> missing(FaultKey.MASK, "0x01 to 0xFF"))
                .intValue();
    }

    private Optional<Long> whole(FaultKey key, long min, long max) {
        return read(key, text -> Values.whole(text, min, max), value -> value);
    }

    private Optional<Long> time(FaultKey key) {
        return read(key, Values::nanos, Nanos::seconds);
    }

    private <T> Optional<T> read(FaultKey key, Function<String, T> reader, Function<T, Object> show) {
        Optional<T> value = Optional.ofNullable(given.get(key))
                .map(text -> InputException.inField(Names.word(key), () -> reader.apply(text)));
        value.ifPresent(read -> shown.put(Names.word(key), show.apply(read)));
        return value;
    }

    private InputException missing(FaultKey key, String allowed) {
        return new InputException(
                Names.word(key),
                "is missing; " + Names.word(kind) + " needs " + Names.word(key) + "=..., allowed: " + allowed);
    }
}

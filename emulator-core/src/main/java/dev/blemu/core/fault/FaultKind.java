package dev.blemu.core.fault;

import dev.blemu.core.bus.BusStatus;
import dev.blemu.core.bus.Disturbance;
import dev.blemu.core.bus.Message;
import dev.blemu.core.chip.ChipConfig;
import dev.blemu.core.physics.Damage;
import dev.blemu.core.physics.Damage.StringDamage;
import dev.blemu.core.value.Names;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToIntFunction;
import java.util.stream.Stream;

/**
 * The faults that can be injected. Each is declared here and nowhere else: the parser, the description, the help and
 * {@code sweep} all follow from its effect and its keys.
 */
@SuppressWarnings("ImmutableEnumChecker") // The effects hold no state, and the list is unmodifiable.
public enum FaultKind {
    LED_OPEN("A string is broken", onString(given -> new StringDamage(true, false, 0, 0)), FaultKey.STRING),
    LED_SHORT(
            "LEDs of a string are bridged",
            onString(given -> new StringDamage(false, false, given.leds(), 0)),
            FaultKey.STRING,
            FaultKey.LEDS),
    STRING_TO_GROUND(
            "A string's cathode end is shorted to ground",
            onString(given -> new StringDamage(false, true, 0, 0)),
            FaultKey.STRING),
    VF_SHIFT(
            "A string's forward voltage changes",
            onString(given -> new StringDamage(false, false, 0, given.shiftVolts())),
            FaultKey.STRING,
            FaultKey.BY_VOLTS),
    DIODE_OPEN("The converter's diode is open", onConverter(new Damage(Map.of(), true, false, false))),
    OUTPUT_SHORT("The output is shorted to ground", onConverter(new Damage(Map.of(), false, true, false))),
    INDUCTOR_SHORT("The inductor's windings are shorted", onConverter(new Damage(Map.of(), false, false, true))),
    ADDRESS_NACK("The address is not acknowledged", aborting(BusStatus.ADDRESS_NACK)),
    DATA_NACK(
            "A written byte is not acknowledged",
            new OnBus(given -> new Disturbance.Nack(given.position())),
            FaultKey.BYTE),
    ARBITRATION_LOST("Another master wins the bus", aborting(BusStatus.ARBITRATION_LOST)),
    CLOCK_STRETCH(
            "The target holds SCL low; past 25 ms the transfer times out",
            new OnBus(given -> new Disturbance.Stretch(given.stretchNanos())),
            FaultKey.BY_TIME),
    SDA_STUCK("SDA is held low, so the bus is busy", aborting(BusStatus.BUS_BUSY), FaultKey.CLOCKS),
    SCL_STUCK("SCL is held low, so transfers time out", aborting(BusStatus.TIMEOUT)),
    READ_CORRUPT(
            "Bits flip in the bytes read",
            new OnBus(given -> new Disturbance.CorruptRead(given.mask())),
            FaultKey.MASK),
    WRITE_CORRUPT(
            "Bits flip in the data written",
            new OnBus(given -> new Disturbance.CorruptWrite(given.mask())),
            FaultKey.MASK),
    WRITE_LOST("Written data is acknowledged but never arrives", new OnBus(given -> new Disturbance.LoseWrite()));

    /** How a kind's keys become what it does. */
    private sealed interface Effect {}

    private record OnCircuit(Function<FaultArguments, Damage> damage) implements Effect {}

    private record OnBus(Function<FaultArguments, Disturbance> disturbance) implements Effect {}

    private final String description;
    private final Effect effect;
    private final List<FaultKey> ownKeys;

    FaultKind(String description, Effect effect, FaultKey... ownKeys) {
        this.description = description;
        this.effect = effect;
        this.ownKeys = List.of(ownKeys);
    }

    public boolean isOnBus() {
        return effect instanceof OnBus;
    }

    public String description() {
        return description;
    }

    /** The keys that not every fault on the bus, or in the circuit, takes. */
    public List<FaultKey> ownKeys() {
        return ownKeys;
    }

    /** All the keys that it takes, its own first. */
    public List<FaultKey> keys() {
        return Stream.of(ownKeys, isOnBus() ? FaultKey.ON_BUS : FaultKey.ON_CIRCUIT, FaultKey.TIMING)
                .flatMap(List::stream)
                .toList();
    }

    /**
     * Reads the keys, and refuses a fault that cannot apply to the board.
     *
     * @param registers reads a register's name or number
     * @param addresses gives the address that the same text implies, or -1
     */
    public Fault parse(
            Map<String, String> keys,
            List<ChipConfig> chips,
            ToIntFunction<String> registers,
            ToIntFunction<String> addresses) {
        FaultArguments given = new FaultArguments(Names.word(this), keys(), keys, chips);
        Fault.Effect result = effect instanceof OnBus onBus
                ? given.filter(onBus.disturbance.apply(given), registers, addresses)
                : new Fault.OnCircuit(given.chipIndex(), ((OnCircuit) effect).damage.apply(given));
        long delay = given.delayNanos();
        long length = given.lengthNanos();
        return new Fault(this, given.values(), delay, length, result);
    }

    /** The keys with which {@code sweep} tries it. */
    public Map<String, String> sweepKeys(FaultKey.Place place) {
        Map<String, String> keys = new LinkedHashMap<>();
        ownKeys.forEach(key -> key.sweepValue(place).ifPresent(value -> keys.put(key.word(), value)));
        return keys;
    }

    /** Whether it is a bus fault that, with its {@link #sweepKeys}, finds something to disturb in the message. */
    public boolean canStrike(Message message, boolean hasRegisters) {
        return effect instanceof OnBus onBus
                && onBus.disturbance
                        .apply(new FaultArguments(Names.word(this), ownKeys, sweepKeys(FaultKey.Place.NONE), List.of()))
                        .appliesTo(message, hasRegisters);
    }

    private static Effect onString(Function<FaultArguments, StringDamage> damage) {
        return new OnCircuit(given -> Damage.ofString(given.stringIndex(), damage.apply(given)));
    }

    private static Effect onConverter(Damage damage) {
        return new OnCircuit(given -> damage);
    }

    private static Effect aborting(BusStatus status) {
        return new OnBus(given -> new Disturbance.Abort(status));
    }
}

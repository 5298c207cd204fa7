package dev.blemu.server;

import dev.blemu.core.bus.Message;
import dev.blemu.core.fault.FaultKey;
import dev.blemu.core.fault.FaultKind;
import dev.blemu.core.value.Names;
import dev.blemu.protocol.Description;
import dev.blemu.protocol.Event;
import dev.blemu.protocol.Status;
import dev.blemu.server.mapping.DescriptionMapper;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;

/** What the command needs to know of the faults. All of it comes from their one declaration, {@link FaultKind}. */
public final class FaultCatalog {
    private FaultCatalog() {}

    /** Each kind on the bus, or each in the circuit, with its own keys: {@code led-short string=N [leds=K]}. */
    public static List<String> usages(boolean onBus) {
        return Arrays.stream(FaultKind.values())
                .filter(kind -> kind.isOnBus() == onBus)
                .map(kind -> Names.word(kind)
                        + kind.ownKeys().stream()
                                .map(key -> key.isRequired(1) ? " " + key.usage() : " [" + key.usage() + "]")
                                .collect(Collectors.joining()))
                .toList();
    }

    /** Lines that give the keys which faults share. */
    public static List<String> sharedKeys() {
        return List.of(
                "Every fault takes " + usages(FaultKey.TIMING),
                "Circuit faults take " + usages(FaultKey.ON_CIRCUIT),
                "Bus faults take " + usages(FaultKey.ON_BUS));
    }

    /** A fault as the {@code inject} command that makes it. */
    public static String show(Status.Fault fault) {
        List<FaultKey> known = named(fault.kind()).map(FaultKind::keys).orElse(List.of());
        StringBuilder text = new StringBuilder(fault.kind());
        fault.keys()
                .forEach((name, value) -> text.append(' ')
                        .append(name)
                        .append('=')
                        .append(known.stream()
                                .filter(key -> key.word().equals(name) && value.isNumber())
                                .findFirst()
                                .map(key -> key.show(value.number()))
                                .orElse(value.text())));
        return text.toString();
    }

    /** Whether this release has the kind. A newer server may have others. */
    public static boolean has(String kind) {
        return named(kind).isPresent();
    }

    /** The keys with which {@code sweep} tries a kind on a chip, each after a space. */
    public static String sweepKeys(String kind, Description.Chip chip) {
        return named(kind).orElseThrow().sweepKeys(DescriptionMapper.place(chip)).entrySet().stream()
                .map(key -> " " + key.getKey() + "=" + key.getValue())
                .collect(Collectors.joining());
    }

    /** Whether a bus fault, as {@code sweep} tries it, finds something to disturb in a message. */
    public static boolean canStrike(String kind, Event.Message message, Description bench) {
        boolean hasRegisters = bench.neighbours().stream()
                .noneMatch(device -> device.isSwitch() && device.address() == message.address());
        return named(kind)
                .orElseThrow()
                .canStrike(
                        message.read()
                                .map(count -> Message.read(message.address(), count))
                                .orElseGet(() -> Message.write(message.address(), message.written())),
                        hasRegisters);
    }

    private static Optional<FaultKind> named(String word) {
        return Arrays.stream(FaultKind.values())
                .filter(kind -> Names.word(kind).equals(word))
                .findFirst();
    }

    private static String usages(List<FaultKey> keys) {
        return keys.stream().map(FaultKey::usage).collect(Collectors.joining(", ", "", "."));
    }
}

package dev.blemu.core.bench;

import dev.blemu.core.board.Board;
import dev.blemu.core.event.Event;
import dev.blemu.core.event.Events;
import dev.blemu.core.monitor.Trace;
import dev.blemu.core.signal.Drive;
import dev.blemu.core.signal.Input;
import dev.blemu.core.signal.Pin;
import dev.blemu.core.signal.Probe;
import dev.blemu.core.time.Wave;
import dev.blemu.core.value.InputException;
import dev.blemu.core.value.Names;
import dev.blemu.core.value.Unit;
import dev.blemu.core.warning.Mistake;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.LongFunction;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A bench's pins and probes, by name. */
public final class Signals {
    /** Whether a signal is one for a logic analyser or for a scope. */
    public enum Nature {
        DIGITAL,
        ANALOG,
        /** An input that takes a voltage, and PWM too. */
        EITHER
    }

    /** An input, and the chips that must hear of a change to it. */
    private record End(String label, Input input, List<ChipSlot> chips) {}

    /** {@code ends} are the inputs that setting it sets, itself first. */
    private record Entry(
            Signal signal,
            LongFunction<Object> reader,
            List<End> ends,
            Optional<String> drivenBy,
            Optional<PlainSignal> plain) {
        Entry(Signal signal, LongFunction<Object> reader, List<End> ends, Optional<String> drivenBy) {
            this(signal, reader, ends, drivenBy, Optional.empty());
        }

        Entry(PlainSignal plain) {
            this(plain.signal(), time -> plain.reader().getAsDouble(), List.of(), Optional.empty(), Optional.of(plain));
        }

        boolean canBeSet() {
            return plain.isPresent() || (!ends.isEmpty() && drivenBy.isEmpty());
        }
    }

    private final Circuit circuit;
    private final BusSide bus;
    private final Events events;
    private final List<Entry> entries = new ArrayList<>();
    private final Map<String, Supplier<Wave>> waves = new HashMap<>();
    private final Set<String> digital = new HashSet<>();
    private final Map<String, Entry> byName = new HashMap<>();

    Signals(Board board, Circuit circuit, BusSide bus, Events events) {
        this.bus = bus;
        this.circuit = circuit;
        this.events = events;
        for (int chip = 0; chip < circuit.slots().size(); chip++) {
            ChipSlot slot = circuit.slots().get(chip);
            for (Input input : slot.inputs()) {
                addPin(board, slot, new Board.Terminal(chip, input.pin().name()));
            }
            slot.probes().forEach(probe -> addProbe(slot, probe));
        }
        for (Board.Net net : board.nets()) {
            net.name()
                    .ifPresent(name -> addShared(
                            name,
                            "A supply that chips share",
                            net.inputs().stream().map(this::end).toList()));
        }
        addShared(
                Board.AMBIENT.name(),
                Board.AMBIENT.description(),
                List.of(new End(Board.AMBIENT.name(), circuit.ambient(), circuit.slots())));
        addShared(
                Board.BUS_SPEED.name(),
                Board.BUS_SPEED.description(),
                List.of(new End(Board.BUS_SPEED.name(), bus.speed(), List.of())));
        bus.signals().forEach(plain -> entries.add(new Entry(plain)));
        entries.forEach(entry ->
                names(entry.signal).forEach(name -> byName.put(Names.fold(name).intern(), entry)));
    }

    public List<Signal> list() {
        return entries.stream().map(Entry::signal).toList();
    }

    public Signal describe(String name) {
        return find(name).signal;
    }

    /** A {@code Double} in the signal's unit, or a word. */
    public Object get(String name) {
        return find(name).reader.apply(circuit.now());
    }

    /** The square wave that a digital probe, or an input that is set to PWM, follows until the bench's next event or input. */
    public Optional<Wave> wave(String name) {
        Entry entry = find(name);
        return Optional.ofNullable(waves.get(entry.signal.name()))
                .map(Supplier::get)
                .or(() -> entry.ends.stream()
                        .findFirst()
                        .map(end -> end.input.drive() instanceof Drive.Pwm pwm ? pwm.wave() : null));
    }

    /** Reads the signal at any time from now to the bench's next event. */
    public LongFunction<Object> reader(String name) {
        return find(name).reader;
    }

    /** The signal as a monitor follows it. */
    Trace trace(String name) {
        Entry entry = find(name);
        return new SignalTrace(
                entry.reader,
                entry.signal.unit().isEmpty() || entry.plain.isPresent(),
                () -> wave(entry.signal.name()),
                circuit.slots().stream()
                        .filter(slot -> entry.signal
                                .chip()
                                .equals(Optional.of(slot.config().name())))
                        .findFirst(),
                entry.ends.stream().findFirst().map(End::input));
    }

    public Nature nature(String name) {
        Entry entry = find(name);
        if (entry.ends.isEmpty()) {
            return digital.contains(entry.signal.name()) ? Nature.DIGITAL : Nature.ANALOG;
        }
        return switch (entry.ends.get(0).input.pin().kind()) {
            case LOGIC -> Nature.DIGITAL;
            case ANALOG -> Nature.EITHER;
            default -> Nature.ANALOG;
        };
    }

    /** How an input that can be set is declared. */
    public Optional<Pin> pin(String name) {
        Entry entry = find(name);
        return entry.ends.stream()
                .findFirst()
                .filter(end -> entry.drivenBy.isEmpty())
                .map(end -> end.input.pin());
    }

    /** What sort of input it is, as a word, if it can be set. */
    public Optional<String> role(String name) {
        return find(name).plain.map(PlainSignal::role).or(() -> pin(name).map(input -> Names.word(input.kind())));
    }

    /** What an input is set to, as a user would type it. */
    public Optional<String> drive(String name) {
        Entry entry = find(name);
        return entry.ends.stream()
                .findFirst()
                .map(end -> end.input.drive().describe(end.input.pin().kind().unit()))
                .or(() -> entry.plain.map(plain -> plain.drive().get()));
    }

    /** Sets an input and all that are joined to it, or none if one of them cannot take the value. */
    public void set(String name, String value) {
        prepare(name, value).run();
    }

    /** Checks a value for an input, and gives what sets it at the present time. */
    public Runnable prepare(String name, String value) {
        Entry entry = InputException.inField("name", () -> settable(name));
        if (entry.plain.isPresent()) {
            Runnable setter = InputException.inField(
                    "value", () -> entry.plain.get().parser().apply(value));
            return () -> {
                setter.run();
                circuit.changed();
            };
        }
        long now = circuit.now();
        List<Drive> drives = InputException.inField(
                "value",
                () -> entry.ends.stream()
                        .map(end -> end.input.parse(value, now))
                        .toList());
        return () -> apply(entry, drives, now);
    }

    private void apply(Entry entry, List<Drive> drives, long now) {
        for (int index = 0; index < drives.size(); index++) {
            End end = entry.ends.get(index);
            Drive drive = drives.get(index);
            boolean wasPwm = end.input.effective(now) instanceof Drive.Pwm;
            end.input.set(drive, now);
            if (events.isHeard(Event.Pin.class)) {
                events.emit(new Event.Pin(
                        now,
                        end.label,
                        end.input.at(now),
                        drive.describe(end.input.pin().kind().unit())));
            }
            // A pin toggled by hand is judged as PWM once, when it is first seen to be that.
            end.input
                    .pin()
                    .review(end.label, wasPwm ? drive : end.input.effective(now))
                    .forEach(made -> {
                        events.warn(now, made);
                        if (made.mistake() == Mistake.ABSOLUTE_MAXIMUM) {
                            end.chips.forEach(chip -> chip.monitor().skip(end.input));
                        }
                    });
        }
        entry.ends.stream().flatMap(end -> end.chips.stream()).distinct().forEach(circuit::touch);
        circuit.changed();
    }

    private Entry settable(String name) {
        Entry entry = find(name);
        if (entry.drivenBy.isPresent()) {
            throw new InputException(
                    entry.signal.name() + " cannot be set: the board wires it to " + entry.drivenBy.get());
        }
        if (!entry.canBeSet()) {
            String inputs = entries.stream()
                    .filter(Entry::canBeSet)
                    .map(other -> other.signal.name())
                    .collect(Collectors.joining(", "));
            throw new InputException(entry.signal.name() + " can be read but not set; allowed: " + inputs);
        }
        return entry;
    }

    private Entry find(String name) {
        Entry exact = byName.get(Names.fold(name));
        if (exact != null) {
            return exact;
        }
        Optional<PlainSignal> register = bus.register(name);
        if (register.isPresent()) {
            return new Entry(register.get());
        }
        // A chip's name may be left out where it settles nothing, and given where it is not needed.
        List<Entry> matches = entries.stream()
                .filter(entry -> entry.signal.chip().isPresent())
                .filter(entry -> names(entry.signal)
                        .map(Signals::bare)
                        .anyMatch(bare -> bare.equalsIgnoreCase(name)
                                || (entry.signal.chip().get() + ":" + bare).equalsIgnoreCase(name)))
                .toList();
        if (matches.size() == 1) {
            return matches.get(0);
        }
        List<String> known = (matches.isEmpty() ? entries : matches)
                .stream().map(entry -> entry.signal.name()).toList();
        throw new InputException(
                matches.isEmpty()
                        ? Names.unknown("signal", name, known)
                        : Names.quote(name) + " is on several chips; allowed: " + String.join(", ", known));
    }

    private static Stream<String> names(Signal signal) {
        return Stream.concat(Stream.of(signal.name()), signal.aliases().stream());
    }

    private static String bare(String name) {
        return name.substring(name.indexOf(':') + 1);
    }

    private void addPin(Board board, ChipSlot slot, Board.Terminal terminal) {
        Optional<Board.Net> net = board.nets().stream()
                .filter(each -> each.inputs().contains(terminal))
                .findFirst();
        List<End> ends = Stream.concat(Stream.of(terminal), net.stream().flatMap(each -> each.inputs().stream()))
                .distinct()
                .map(this::end)
                .toList();
        Optional<String> drivenBy = net.flatMap(each -> each.sources().stream().findFirst())
                .map(source -> circuit.slots().get(source.chip()).label(source.pin()));
        Input input = slot.input(terminal.pin());
        Pin pin = input.pin();
        Signal signal = new Signal(
                slot.label(pin.name()),
                pin.aliases().stream().map(slot::label).toList(),
                Optional.of(slot.config().name()),
                drivenBy.isPresent() ? Signal.Kind.PROBE : Signal.Kind.INPUT,
                Optional.of(pin.kind().unit()),
                drivenBy.isPresent() ? List.of() : input.forms(),
                pin.description());
        entries.add(new Entry(signal, time -> slot.read(input, time), ends, drivenBy));
    }

    private void addProbe(ChipSlot slot, Probe probe) {
        Signal signal = new Signal(
                slot.label(probe.name()),
                List.of(),
                Optional.of(slot.config().name()),
                probe instanceof Probe.Quantity quantity && quantity.role() != Probe.Role.PROBE
                        ? Signal.Kind.OUTPUT
                        : Signal.Kind.PROBE,
                probe instanceof Probe.Quantity quantity
                        ? Optional.of(quantity.unit())
                        : Optional.of(Unit.COUNT).filter(bit -> probe instanceof Probe.Digital),
                probe instanceof Probe.Word word ? word.words() : List.of(),
                probe.description());
        if (probe instanceof Probe.Digital digital) {
            waves.put(signal.name(), digital.wave());
        }
        if (probe instanceof Probe.Digital
                || (probe instanceof Probe.Quantity output && output.role() == Probe.Role.DIGITAL_OUTPUT)) {
            digital.add(signal.name());
        }
        entries.add(new Entry(signal, probe::read, List.of(), Optional.empty()));
    }

    private void addShared(String name, String description, List<End> ends) {
        Input input = ends.get(0).input;
        Signal signal = new Signal(
                name,
                List.of(),
                Optional.empty(),
                Signal.Kind.INPUT,
                Optional.of(input.pin().kind().unit()),
                input.forms(),
                description);
        entries.add(new Entry(signal, input::at, ends, Optional.empty()));
    }

    private End end(Board.Terminal terminal) {
        ChipSlot slot = circuit.slots().get(terminal.chip());
        return new End(slot.label(terminal.pin()), slot.input(terminal.pin()), List.of(slot));
    }
}

package dev.blemu.core.bench;

import dev.blemu.core.board.Board;
import dev.blemu.core.bus.BusStatus;
import dev.blemu.core.bus.BusTiming;
import dev.blemu.core.bus.BusWires;
import dev.blemu.core.bus.Disturbance;
import dev.blemu.core.bus.I2cBus;
import dev.blemu.core.bus.I2cTarget;
import dev.blemu.core.bus.Message;
import dev.blemu.core.bus.RegisterFile;
import dev.blemu.core.bus.Symbol;
import dev.blemu.core.bus.TransferResult;
import dev.blemu.core.chip.ChipConfig;
import dev.blemu.core.event.Event;
import dev.blemu.core.event.Events;
import dev.blemu.core.fault.Faults;
import dev.blemu.core.signal.Input;
import dev.blemu.core.state.Stateful;
import dev.blemu.core.state.Tape;
import dev.blemu.core.value.Format;
import dev.blemu.core.value.InputException;
import dev.blemu.core.value.Names;
import dev.blemu.core.value.Unit;
import dev.blemu.core.value.Values;
import dev.blemu.core.warning.Mistake;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** All that a bench has on its bus: the chips' targets, their neighbours, the bus faults, and the two wires. */
final class BusSide implements I2cBus.Host, BusWires.Host, Stateful {
    /** A wire that is set to less than this is pulled low. */
    private static final double LOW_VOLTS = 0.8;

    /** Lets time pass within a transfer. */
    interface WireTime {
        /** Gives how many events have run. */
        long passUntil(long time);
    }

    private final Board board;
    private final Circuit circuit;
    private final Faults faults;
    private final Events events;
    private final WireTime time;
    private final Input speed;
    private final Neighbours neighbours;
    private final I2cBus bus;
    private final BusWires wires;
    private transient long wireEvents;

    // The levels that were last reported.
    private boolean scl = true;
    private boolean sda = true;

    BusSide(Board board, Circuit circuit, Faults faults, Events events, WireTime time) {
        this.board = board;
        this.circuit = circuit;
        this.faults = faults;
        this.events = events;
        this.time = time;
        speed = new Input(Board.BUS_SPEED, board.logicVolts(), Double.toString(board.busHertz()));
        neighbours = new Neighbours(board);
        bus = new I2cBus(
                this,
                Stream.concat(
                                circuit.slots().stream()
                                        .flatMap(slot -> slot.chip().target().stream()
                                                .map(target -> neighbours.onBus(
                                                        slot.config().name(), target))),
                                neighbours.targets())
                        .toList());
        wires = new BusWires(this, bus, timing());
    }

    I2cBus bus() {
        return bus;
    }

    BusWires wires() {
        return wires;
    }

    Input speed() {
        return speed;
    }

    Optional<BusTiming> timing() {
        return circuit.slots().stream()
                .flatMap(slot -> slot.chip().target().flatMap(I2cTarget::timing).stream())
                .findFirst();
    }

    RegisterMap registers() {
        Map<String, RegisterFile> files = new LinkedHashMap<>();
        for (ChipSlot slot : circuit.slots()) {
            slot.chip()
                    .target()
                    .flatMap(I2cTarget::registers)
                    .ifPresent(file -> files.put(slot.config().name(), file));
        }
        return new RegisterMap(files, neighbours::isConnected);
    }

    /** The wires, on a board that has anything on them, and the neighbours' registers. */
    List<PlainSignal> signals() {
        return Stream.concat(
                        Arrays.stream(BusWires.Line.values())
                                .filter(line -> board.hasBus())
                                .map(this::signal),
                        neighbours.signals(this::registerSet))
                .toList();
    }

    /** A neighbour's register that need not be among those. */
    Optional<PlainSignal> register(String name) {
        return neighbours.signal(name, this::registerSet);
    }

    /** A fault has begun or ended, or a stretch has. */
    void update() {
        wires.update();
        report(Optional.empty());
    }

    private PlainSignal signal(BusWires.Line line) {
        Signal signal = new Signal(
                line.name(),
                List.of(),
                Optional.empty(),
                Signal.Kind.INPUT,
                Optional.of(Unit.VOLT),
                List.of("low", "open"),
                "The bus's " + (line == BusWires.Line.SCL ? "clock" : "data")
                        + " wire, which is low while anything pulls it low");
        return new PlainSignal(
                signal,
                "open-drain",
                () -> volts(line),
                text -> {
                    boolean low = isLow(line, text);
                    return () -> drive(line, low);
                },
                () -> wires.isPulledByMaster(line) ? "low" : "open");
    }

    private static boolean isLow(BusWires.Line line, String text) {
        String word = Names.fold(text.strip());
        if (Values.isQuantity(word, Unit.VOLT)) {
            return Values.quantity(word, Unit.VOLT) < LOW_VOLTS;
        }
        if (!List.of("low", "gnd", "off", "open", "high", "on").contains(word)) {
            throw new InputException(
                    line + " is open-drain, so it cannot be " + Names.quote(text) + "; allowed: low, open");
        }
        return List.of("low", "gnd", "off").contains(word);
    }

    private double volts(BusWires.Line line) {
        return wires.isHigh(line) ? board.logicVolts() : 0;
    }

    /** The edges within a transfer are no events of their own, as the transfer is one. */
    private void drive(BusWires.Line line, boolean low) {
        boolean wasInTransfer = wires.isInTransfer();
        wires.drive(line, low);
        if (!wasInTransfer && !wires.isInTransfer()) {
            events.emit(new Event.Pin(now(), line.name(), volts(line), low ? "low" : "open"));
        }
        report(Optional.of(line));
    }

    /** A wire that changes with no master's doing gives an event. */
    private void report(Optional<BusWires.Line> driven) {
        for (BusWires.Line line : BusWires.Line.values()) {
            if (wires.isHigh(line) != (line == BusWires.Line.SCL ? scl : sda)) {
                circuit.observer().changed();
                if (driven.isEmpty() && wires.isInTransfer()) {
                    events.emit(
                            new Event.Pin(now(), line.name(), volts(line), Format.quantity(volts(line), Unit.VOLT)));
                }
            }
        }
        scl = wires.isHigh(BusWires.Line.SCL);
        sda = wires.isHigh(BusWires.Line.SDA);
    }

    private void registerSet(String name, int value) {
        events.emit(new Event.Pin(now(), name, value, Format.hex(value)));
        circuit.observer().changed();
    }

    @Override
    public long now() {
        return circuit.now();
    }

    @Override
    public boolean isStuck(BusWires.Line line) {
        return faults.holdsWire(line == BusWires.Line.SCL ? BusStatus.TIMEOUT : BusStatus.BUS_BUSY);
    }

    @Override
    public void clocked() {
        faults.clocked(now());
    }

    @Override
    public double busHertz() {
        return speed.at(now());
    }

    @Override
    public void pass(long nanos) {
        wireEvents += time.passUntil(now() + nanos);
    }

    @Override
    public long wireEvents() {
        return wireEvents;
    }

    @Override
    public void carry(Symbol symbol, long delay, long nanos) {
        circuit.observer().carrying(symbol, now() + delay, nanos);
    }

    @Override
    public void beginTransfer() {
        if (bus.isTimed()) {
            wires.giveWay();
        }
        faults.beginTransfer();
    }

    @Override
    public List<Disturbance> strike(Message message, int index, int register) {
        if (bus.isTimed() && wires.obstacle() != BusStatus.OK) {
            return List.of(new Disturbance.Abort(wires.obstacle()));
        }
        List<Disturbance> disturbances = faults.strike(message, index, register, now());
        if (!disturbances.isEmpty()) {
            // The fault may have used up its count.
            circuit.changed();
        }
        return disturbances;
    }

    @Override
    public void warn(Mistake.Made made) {
        events.warn(now(), made);
    }

    @Override
    public void ended(List<Message> messages, TransferResult result) {
        if (!board.devices().isEmpty()) {
            circuit.observer().changed();
            circuit.changed();
        }
        if (events.isHeard(Event.Transfer.class)) {
            events.emit(new Event.Transfer(
                    now(),
                    List.copyOf(messages),
                    result,
                    chipsAt(messages.get(0).address())));
        }
    }

    private Optional<List<String>> chipsAt(int address) {
        if (board.chipChannels().size() < 2) {
            return Optional.empty();
        }
        List<String> chips = board.chips().stream()
                .filter(chip -> chip.type().address().orElse(-1) == address)
                .map(ChipConfig::name)
                .toList();
        return Optional.of(chips.stream().filter(neighbours::isConnected).toList())
                .filter(connected -> chips.size() > 1);
    }

    @Override
    public void state(Tape tape) {
        List.of(speed, neighbours, bus, wires).forEach(part -> part.state(tape));
        scl = tape.value(scl);
        sda = tape.value(sda);
    }
}

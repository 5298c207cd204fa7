package dev.blemu.core.board;

import static java.util.Objects.requireNonNull;

import dev.blemu.core.chip.ChipConfig;
import dev.blemu.core.chip.ChipType;
import dev.blemu.core.chip.Component;
import dev.blemu.core.chip.Output;
import dev.blemu.core.signal.Drive;
import dev.blemu.core.signal.DriveParser;
import dev.blemu.core.signal.Pin;
import dev.blemu.core.value.Format;
import dev.blemu.core.value.Names;
import dev.blemu.core.value.Unit;
import dev.blemu.core.value.Values;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Checks one chip of a board document: its part, supply, components, strings and pins. */
final class ChipReader {
    private final String name;
    private final Node node;
    private final ChipType type;
    private final double logicVolts;
    private final List<String> warnings;
    private final Map<String, Double> values = new LinkedHashMap<>();
    private final Map<String, String> drives = new LinkedHashMap<>();
    private final Optional<String> sharedSupply;
    private final StringsReader strings;

    ChipReader(String name, Node node, Map<String, Node> supplies, double logicVolts, List<String> warnings) {
        this.name = name;
        this.node = node;
        this.logicVolts = logicVolts;
        this.warnings = warnings;
        if (node.get("part").isEmpty()) {
            throw node.error(
                    "'part' is missing; give a part number, or, to change a chip of the board that this one extends, use that chip's name");
        }
        type = node.require("part", "a part number").read(text -> Names.pick("part", text, Parts.ALL, ChipType::part));
        node.only(keys(type));

        Node supply = node.require("supply", "a voltage, or the name of one of the board's supplies");
        sharedSupply = Values.looksNumeric(supply.text())
                ? Optional.empty()
                : Optional.of(supply.read(text -> Names.pick("supply", text, supplies.keySet(), known -> known)));
        Node volts = sharedSupply.map(supplies::get).orElse(supply);
        double supplyVolts = volts.read(text -> Values.quantity(text, Unit.VOLT, 0, Pin.Kind.SUPPLY.max()));
        drive(type.supply(), volts);

        type.components().forEach(this::component);
        checkSupplyRange(supplyVolts);
        strings = new StringsReader(
                node.require("strings", "the LEDs, with at least 'leds' and 'forward-voltage'"),
                type.channels(),
                warnings);
        node.get("pins").ifPresent(pins -> pins.entries().forEach(this::start));
        type.check().apply(config()).ifPresent(problem -> {
            throw node.error(problem);
        });
        for (Component component : type.components()) {
            node.get(component.key())
                    .ifPresent(given -> component
                            .inert()
                            .apply(config())
                            .ifPresent(reason -> warnings.add(given.locate("has no effect, because " + reason))));
        }
    }

    static List<String> keys(ChipType type) {
        return Stream.concat(
                        Stream.concat(
                                Stream.of("part", "supply", "strings", "pins"),
                                Stream.of("bus").filter(key -> type.address().isPresent())),
                        type.components().stream().map(Component::key))
                .toList();
    }

    String name() {
        return name;
    }

    Node node() {
        return node;
    }

    ChipType type() {
        return type;
    }

    Optional<String> sharedSupply() {
        return sharedSupply;
    }

    /** What the board says that the pin starts at. */
    Optional<String> givenDrive(Pin pin) {
        return Optional.ofNullable(drives.get(pin.name()));
    }

    /** Ties an input, or a regulator's output, to the chip's supply. */
    void tieToSupply(String pin) {
        drives.put(pin, type.supply().name());
    }

    /** Reads one entry of {@code pins}. */
    private void start(String pinName, Node value) {
        Optional<Output> regulator = type.output(pinName).filter(output -> output.kind() == Output.Kind.REGULATOR);
        String text = value.text();
        // A shared supply may have the name of one of the chip's own rails, such as VCC, which then comes first.
        boolean shared = sharedSupply.filter(text::equalsIgnoreCase).isPresent()
                && type.output(text).isEmpty();
        if (regulator.isEmpty()) {
            drive(
                    pin(pinName, value),
                    shared ? new Node(value.place(), value.path(), type.supply().name()) : value);
        } else if (shared || type.supply().isCalled(text)) {
            tieToSupply(regulator.get().name());
        } else if (!text.equalsIgnoreCase("open")) {
            throw value.error(regulator.get().name() + " cannot be " + Names.quote(text) + "; allowed: open, "
                    + type.supply().name());
        }
    }

    /** Starts a pin at the text of {@code value}. */
    void drive(Pin pin, Node value) {
        Drive drive = value.read(text -> new DriveParser(pin, logicVolts).parse(text, 0, 0));
        pin.review(pin.name(), drive)
                .forEach(made -> warnings.add(
                        value.locate(made.message() + ". " + made.mistake().advice())));
        drives.put(pin.name(), value.text());
    }

    ChipConfig config() {
        return new ChipConfig(
                name,
                type,
                Collections.unmodifiableMap(values),
                strings.strings(),
                strings.spread(),
                Map.copyOf(drives));
    }

    /** A board that extends another may move the supply out of the range that it inherits, so this is no error. */
    private void checkSupplyRange(double volts) {
        for (Component end : List.of(Component.SUPPLY_MIN, Component.SUPPLY_MAX)) {
            double gap = requireNonNull(values.get(end.key())) - volts;
            node.get(end.key())
                    .filter(given -> end.equals(Component.SUPPLY_MIN) ? gap > 0 : gap < 0)
                    .ifPresent(given -> warnings.add(given.locate("the supply of " + Format.quantity(volts, Unit.VOLT)
                            + " is past this, and takes its place")));
        }
    }

    private Pin pin(String pinName, Node value) {
        List<String> names = type.pins().stream().map(Pin::name).toList();
        return type.pins().stream()
                .filter(pin -> pin.isCalled(pinName))
                .findFirst()
                .orElseThrow(() -> value.error(Names.unknown(type.part() + " input pin", pinName, names)));
    }

    private void component(Component component) {
        Unit unit = component.unit();
        if (node.get(component.key()).isEmpty() && component.fallback().isPresent()) {
            values.put(component.key(), component.fallback().getAsDouble());
            return;
        }
        Node given = node.require(component.key(), unit.noun() + ", like " + unit.example());
        double value = given.read(text -> Values.quantity(
                text, unit, component.possible().min(), component.possible().max()));
        if (!component.wise().contains(value)) {
            warnings.add(given.locate(Format.quantity(value, unit) + " is outside the " + type.part()
                    + "'s usual range of "
                    + Format.range(component.wise().min(), component.wise().max(), unit)));
        }
        values.put(component.key(), value);
    }
}

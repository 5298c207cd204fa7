package dev.blemu.core.board;

import dev.blemu.core.chip.ChipType;
import dev.blemu.core.chip.Component;
import dev.blemu.core.chip.Output;
import dev.blemu.core.value.Names;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * The JSON Schema of a board file, for editors, made from the same declarations as the reader. It gives the keys and
 * their meanings; units and ranges are left to the reader, whose errors say more.
 */
public final class BoardSchema {
    private static final List<String> VALUE = List.of("string", "number");

    private static final String BUS =
            "The channel of a switch that it is on, like mux:0; by default the host's own bus";

    private BoardSchema() {}

    /** The schema as plain maps and lists. */
    public static Map<String, Object> document() {
        Map<String, Object> keys = new LinkedHashMap<>();
        Map<String, Object> mcu = new LinkedHashMap<>();
        McuReader.PINS.forEach(pin -> mcu.put(pin, value("A pin")));
        keys.put("$schema", value("Where an editor finds this schema"));
        keys.put(
                "format",
                map(
                        "description",
                        "The version of the file format",
                        "enum",
                        List.of(Board.FORMAT, String.valueOf(Board.FORMAT))));
        keys.put("extends", value("A built-in board, or a file, to take everything else from"));
        keys.put("name", value("The board's name"));
        keys.put("description", value("One line about it"));
        keys.put(Board.AMBIENT.name(), value(Board.AMBIENT.description()));
        keys.put("ambient-max", value("For 'check': the highest ambient"));
        keys.put("logic-level", value("The voltage that 'high' means"));
        keys.put(Board.BUS_SPEED.name(), value(Board.BUS_SPEED.description()));
        keys.put("supplies", named("Supplies that chips share, by name", value("A voltage")));
        keys.put("chips", named("The chips, by a name of your choice", chip()));
        keys.put(
                "devices",
                named(
                        "The chips' neighbours on the bus, by a name of your choice",
                        object(
                                "A device",
                                map(
                                        "type",
                                        map(
                                                "description",
                                                "Plain registers, or a switch with eight channels",
                                                "enum",
                                                Names.words(Board.Device.Type.class)),
                                        "address",
                                        value("Its 7-bit address"),
                                        "bus",
                                        value(BUS),
                                        "values",
                                        named("What registers start at, by number; 0 by default", value("A byte"))))));
        keys.put(
                "wires",
                list(
                        "Pins that are joined",
                        list(
                                "Two or more pins. At most one is a supply or an output, but open-collector outputs can share a wire",
                                value("chip:PIN"))));
        keys.put(
                "host",
                object(
                        "What programs under 'blemu exec' see",
                        map(
                                "gpio",
                                list("The pin on each GPIO line, from line 0", value("A pin")),
                                "pwm",
                                list("The pin on each PWM channel, from channel 0", value("A pin")),
                                "mcu",
                                object("With --mcu: what each pin of the microcontroller is wired to", mcu))));
        Map<String, Object> schema = map("$schema", "http://json-schema.org/draft-07/schema#", "title", "blemu board");
        schema.putAll(object("A circuit for blemu to emulate", keys));
        schema.put("anyOf", List.of(map("required", List.of("extends")), map("required", List.of("format", "chips"))));
        return schema;
    }

    /** A chip in a file that extends another may leave its part out, so every part's keys are offered, and narrowed by the part. */
    private static Map<String, Object> chip() {
        Map<String, Object> all = map(
                "part",
                map(
                        "description",
                        "The part number",
                        "enum",
                        Parts.ALL.stream().map(ChipType::part).toList()));
        all.put("supply", value("A voltage, or the name of one of the board's supplies"));
        all.put("strings", strings());
        all.put("bus", value(BUS));
        Map<String, Object> pins = new LinkedHashMap<>();
        List<Object> narrowing = new ArrayList<>();
        for (ChipType type : Parts.ALL) {
            type.components().forEach(component -> all.putIfAbsent(component.key(), component(component)));
            type.pins().forEach(pin -> pin.names().forEach(name -> pins.putIfAbsent(name, value(pin.description()))));
            List<String> regulators = type.outputs().stream()
                    .filter(output -> output.kind() == Output.Kind.REGULATOR)
                    .map(Output::name)
                    .toList();
            regulators.forEach(
                    name -> pins.putIfAbsent(name, value("The regulator's output: open, or tied to the supply pin")));
            List<String> pinNames = Stream.concat(
                            type.pins().stream().flatMap(pin -> pin.names().stream()), regulators.stream())
                    .toList();
            narrowing.add(map(
                    "if", map("required", List.of("part"), "properties", map("part", map("const", type.part()))),
                    "then",
                            map(
                                    "propertyNames",
                                    map("enum", ChipReader.keys(type)),
                                    "properties",
                                    map("pins", map("propertyNames", map("enum", pinNames))))));
        }
        all.put("pins", object("What each input is driven to at the start", pins));
        Map<String, Object> chip = object("A chip and the parts around it", all);
        chip.put("allOf", narrowing);
        return chip;
    }

    private static Map<String, Object> strings() {
        Map<String, Object> own = new LinkedHashMap<>();
        StringsReader.OWN.forEach(component -> own.put(component.key(), component(component)));
        Map<String, Object> keys = map("count", value("How many channels have LEDs, from the first; all by default"));
        keys.putAll(own);
        keys.put(StringsReader.SPREAD.key(), component(StringsReader.SPREAD));
        keys.put("unused", list("Channels with no LEDs", value("A string's number")));
        keys.put("differences", named("How single strings differ, by number", object("One string", own)));
        return object("The LED strings", keys);
    }

    private static Map<String, Object> component(Component component) {
        return value(component.description() + " (" + component.unit().noun() + ", like "
                + component.unit().example() + ")");
    }

    private static Map<String, Object> value(String description) {
        return map("description", description, "type", VALUE);
    }

    private static Map<String, Object> list(String description, Object items) {
        return map("description", description, "type", "array", "items", items);
    }

    private static Map<String, Object> named(String description, Object each) {
        return map("description", description, "type", "object", "additionalProperties", each);
    }

    private static Map<String, Object> object(String description, Map<String, Object> keys) {
        return map("description", description, "type", "object", "properties", keys, "additionalProperties", false);
    }

    private static Map<String, Object> map(Object... keysAndValues) {
        Map<String, Object> map = new LinkedHashMap<>();
        for (int i = 0; i < keysAndValues.length; i += 2) {
            map.put((String) keysAndValues[i], keysAndValues[i + 1]);
        }
        return map;
    }
}

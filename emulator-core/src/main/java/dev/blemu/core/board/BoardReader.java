package dev.blemu.core.board;

import dev.blemu.core.signal.Pin;
import dev.blemu.core.value.Format;
import dev.blemu.core.value.Names;
import dev.blemu.core.value.Unit;
import dev.blemu.core.value.Values;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Pattern;

/** Checks a board document as a whole, and fills in its defaults. */
final class BoardReader {
    static final List<String> KEYS = List.of(
            "format",
            "extends",
            "name",
            "description",
            "ambient",
            "ambient-max",
            "logic-level",
            "bus-speed",
            "supplies",
            "chips",
            "devices",
            "wires",
            "host",
            "$schema");
    private static final Pattern NAME = Pattern.compile("[A-Za-z][A-Za-z0-9_-]{0,31}");
    private static final int MAX_CHIPS = 16;

    private BoardReader() {}

    static Board read(Node root) {
        root.only(KEYS);
        checkFormat(root.require("format", "the file format's version, 'format: " + Board.FORMAT + "'"));
        double logicVolts = root.get("logic-level")
                .map(node -> node.read(text -> Values.quantity(text, Unit.VOLT, 0.5, 60)))
                .orElse(3.3);
        Map<String, Node> supplies =
                root.get("supplies").map(BoardReader::named).orElse(Map.of());
        Node chipsNode = root.require("chips", "at least one chip");
        if (named(chipsNode).isEmpty() || named(chipsNode).size() > MAX_CHIPS) {
            throw chipsNode.error("a board holds 1 to " + MAX_CHIPS + " chips");
        }
        List<String> warnings = new ArrayList<>();
        List<ChipReader> chips = new ArrayList<>();
        named(chipsNode).forEach((name, node) -> chips.add(new ChipReader(name, node, supplies, logicVolts, warnings)));
        BusReader bus =
                new BusReader(chips, root.get("devices").map(BoardReader::named).orElse(Map.of()));
        Terminals terminals = new Terminals(chips);
        List<Board.Net> nets = new NetReader(chips, terminals).read(supplies, root.get("wires"), warnings);
        double ambient = setting(root, Board.AMBIENT);
        double maxAmbient = root.get("ambient-max")
                .map(node -> node.read(reader(Board.AMBIENT)))
                .orElse(ambient);
        root.get("ambient-max")
                .filter(node -> maxAmbient < ambient)
                .ifPresent(node -> warnings.add(node.locate("the ambient of " + Format.quantity(ambient, Unit.CELSIUS)
                        + " is past this, and takes its place")));
        return new Board(
                root.get("name").map(node -> Names.printable(node.text())).orElse("board"),
                root.get("description")
                        .filter(node -> !node.content().equals(""))
                        .map(node -> Names.printable(node.text()))
                        .orElse(""),
                ambient,
                Math.max(ambient, maxAmbient),
                logicVolts,
                setting(root, Board.BUS_SPEED),
                chips.stream().map(ChipReader::config).toList(),
                bus.chipChannels(),
                bus.devices(),
                nets,
                new HostReader(chips, terminals, nets, bus.isUsed()).read(root.get("host")),
                List.copyOf(warnings));
    }

    static void checkFormat(Node node) {
        long format = node.read(text -> Values.whole(text, 1, Integer.MAX_VALUE));
        if (format > Board.FORMAT) {
            throw node.error("format " + format + " is newer than this blemu, which reads format " + Board.FORMAT
                    + "; upgrade blemu");
        }
    }

    private static Function<String, Double> reader(Pin pin) {
        return text -> Values.quantity(
                text, pin.kind().unit(), pin.kind().min(), pin.kind().max());
    }

    private static double setting(Node root, Pin pin) {
        Function<String, Double> reader = reader(pin);
        return root.get(pin.name()).map(node -> node.read(reader)).orElseGet(() -> reader.apply(pin.initial()));
    }

    private static Map<String, Node> named(Node parent) {
        parent.entries().forEach((name, node) -> {
            if (!NAME.matcher(name).matches()) {
                throw node.error(Names.quote(name)
                        + " cannot be a name; start with a letter, and use up to 32 letters, digits, - and _");
            }
        });
        return parent.entries();
    }
}

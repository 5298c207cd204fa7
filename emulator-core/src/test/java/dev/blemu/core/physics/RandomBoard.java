package dev.blemu.core.physics;

import dev.blemu.core.board.Board;
import dev.blemu.core.board.Boards;
import dev.blemu.core.board.Node;
import dev.blemu.core.chip.ChipType;
import dev.blemu.core.chip.Component;
import dev.blemu.core.signal.Pin;
import dev.blemu.core.value.Unit;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;

/** Draws a valid board for a part, and things that can happen to it, from a seed. */
final class RandomBoard {
    /** Each edge on an enable pin is an event, so a faster wave would pass for a stall. */
    private static final double FASTEST_HERTZ = 100e3;

    private final ChipType type;
    private final Random random;
    /** The chance that a value is not the built-in board's. Low ones give boards that light up; high ones, wild boards. */
    private final double wildness;

    private final Map<String, Object> chip = new TreeMap<>();

    RandomBoard(ChipType type, long seed) {
        this.type = type;
        random = new Random(seed);
        wildness = pick(List.of(0.2, 0.5, 1.0));
        for (Component component : type.components()) {
            // The two resistors of an optional divider come as a pair.
            boolean paired = component.key().matches("(en|tset|ctrlm)-(top|bottom|ntc|parallel)");
            if (paired ? wildness == 1 : isWild()) {
                chip.put(component.key(), draw(component));
            }
        }
        if (chip.containsKey("en-top")) {
            chip.put("pins", Map.of("EN", "open", "TSET", "open", "CTRLM", "open"));
        }
        if (isWild()) {
            chip.put("supply", between(1, 100));
        }
        Map<String, Object> strings = new TreeMap<>(leds());
        strings.put("count", type.channels());
        strings.put("differences", Map.of(String.valueOf(string()), leds()));
        chip.put("strings", strings);
    }

    Board board() {
        String part = type.part().toLowerCase(Locale.ROOT);
        return Boards.of(Node.of(
                Map.of("extends", part.equals("max17061") ? Boards.DEFAULT : part, "chips", Map.of(part, chip))));
    }

    Pin pin() {
        return random.nextInt(4) == 0 ? pick(List.of(type.supply(), Board.AMBIENT)) : pick(type.pins());
    }

    String drive(Pin pin) {
        double level = random.nextInt(8) == 0 || pin.kind().unit() != Unit.VOLT
                ? random.nextDouble(pin.kind().min(), pin.kind().max())
                : between(0.01, pin.kind().max());
        List<String> drives = new ArrayList<>(List.of(
                level + pin.kind().unit().symbol(),
                "ramp " + level + pin.kind().unit().symbol() + " " + nanos() + "ns"));
        if (pin.kind().unit() == Unit.VOLT) {
            drives.addAll(List.of(
                    "high",
                    "low",
                    "open",
                    pin.rails().isEmpty() ? "high" : pick(pin.rails()).name()));
        }
        if (pin.kind() == Pin.Kind.STRAP) {
            drives.addAll(List.of(between(1, 1e8) + "ohm", between(2e4, 5e5) + "ohm"));
        }
        if (pin.kind().maxPwmHertz() > 0) {
            drives.add("pwm " + between(1, Math.min(FASTEST_HERTZ, pin.kind().maxPwmHertz())) + "Hz "
                    + random.nextInt(101) + "% " + between(1, 60) + "V");
        }
        return pick(drives);
    }

    String fault() {
        return pick(List.of(
                        "led-open string=" + string(),
                        "led-short string=" + string() + " leds=" + (1 + random.nextInt(3)),
                        "string-to-ground string=" + string(),
                        "vf-shift string=" + string() + " by=" + random.nextInt(-9, 20) + "V",
                        "diode-open",
                        "output-short",
                        "inductor-short"))
                + (random.nextBoolean() ? " for=" + nanos() + "ns" : "");
    }

    long nanos() {
        return Math.round(between(1e3, 3e7));
    }

    int below(int bound) {
        return random.nextInt(bound);
    }

    private Map<String, Object> leds() {
        Map<String, Object> leds = new TreeMap<>();
        if (isWild()) {
            leds.put("leds", 1 + random.nextInt(30));
        }
        if (isWild()) {
            leds.put("forward-voltage", between(LedString.MIN_FORWARD_VOLTS, 12));
            leds.put("rated-current", between(1e-3, 1));
        }
        return leds;
    }

    private Object draw(Component component) {
        Component.Range range = component.possible();
        if (component.unit() == Unit.COUNT) {
            return random.nextInt((int) range.max() + 1);
        }
        return range.min() == 0 && random.nextBoolean()
                ? 0
                : between(range.min() == 0 ? range.max() * 1e-6 : range.min(), range.max());
    }

    /** Evenly spread over the decades, and one time in five at an end. */
    private double between(double min, double max) {
        double share = random.nextDouble(-0.125, 1.125);
        return Math.max(min, Math.min(max, min * StrictMath.pow(max / min, share)));
    }

    private int string() {
        return 1 + random.nextInt(type.channels());
    }

    private boolean isWild() {
        return random.nextDouble() < wildness;
    }

    <T> T pick(List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }

    @Override
    public String toString() {
        return type.part() + " " + chip;
    }
}

package dev.blemu.cli.sweep;

import dev.blemu.cli.exec.Ending;
import dev.blemu.cli.view.Description;
import dev.blemu.cli.view.EventView;
import dev.blemu.core.value.InputException;
import dev.blemu.core.value.Names;
import dev.blemu.protocol.Fields;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * One fault at one point.
 *
 * @param fault as {@code inject} takes it
 * @param point where it strikes, in words
 */
record Trial(String kind, String fault, String point) {
    /** Enough to be seen: longer than SMBus's timeout, and every bit of a byte. */
    private static final Map<String, String> BUS_KEYS =
            Map.of("clock-stretch", " by=30ms", "read-corrupt", " mask=0xFF", "write-corrupt", " mask=0xFF");

    /** What the bench knows of, or those of them that {@code only} names. */
    static List<Fields> kinds(Description bench, List<String> only) {
        List<Fields> all = bench.fields().objects("faults");
        List<String> choices = Stream.concat(
                        Stream.of("bus", "circuit"), all.stream().map(kind -> kind.text("kind")))
                .toList();
        List<String> wanted = only.stream()
                .map(given ->
                        InputException.inField("--fault", () -> Names.pick("fault", given, choices, name -> name)))
                .toList();
        return all.stream()
                .filter(kind ->
                        wanted.isEmpty() || wanted.contains(kind.text("kind")) || wanted.contains(kind.text("on")))
                .toList();
    }

    /** Each bus fault at each transfer that it can strike. {@code skip} counts only those. */
    static List<Trial> onBus(List<Fields> kinds, List<Fields> transfers, Description bench) {
        List<Trial> trials = new ArrayList<>();
        Map<String, Integer> matched = new HashMap<>();
        for (int index = 0; index < transfers.size(); index++) {
            Fields transfer = transfers.get(index);
            String line = EventView.line(transfer, bench);
            String point = "transfer " + (index + 1) + ": "
                    + line.substring(line.indexOf("transfer") + "transfer".length())
                            .strip();
            for (String kind : names(kinds, "bus")) {
                if (transfer.objects("messages").stream().anyMatch(message -> canStrike(kind, message))) {
                    int skip = matched.merge(kind, 1, Integer::sum) - 1;
                    trials.add(new Trial(
                            kind, kind + BUS_KEYS.getOrDefault(kind, "") + " skip=" + skip + " count=1", point));
                }
            }
        }
        return trials;
    }

    /** Each circuit fault of each chip, before the program starts and as the chip first enters each of its states. */
    static List<Trial> onCircuit(List<Fields> kinds, List<Fields> states, Ending clean, Description bench) {
        List<Trial> trials = new ArrayList<>();
        List<Fields> chips = bench.fields().objects("chips");
        for (Fields chip : chips) {
            String prefix = chips.size() > 1 ? chip.text("name") + ":" : "";
            Map<Long, String> stages = new TreeMap<>(Map.of(0L, "the start"));
            Set<String> seen = new HashSet<>();
            for (Fields state : states) {
                long nanos = state.whole("nanos");
                if (state.text("signal").startsWith(prefix)
                        && nanos >= clean.startNanos()
                        && nanos < clean.endNanos()
                        && seen.add(state.text("to"))) {
                    stages.putIfAbsent(nanos - clean.startNanos(), state.text("signal") + " " + state.text("to"));
                }
            }
            stages.forEach((after, stage) -> names(kinds, "circuit")
                    .forEach(kind -> trials.add(new Trial(
                            kind,
                            kind
                                    + (prefix.isEmpty() ? "" : " chip=" + chip.text("name"))
                                    + circuitKeys(kind, chip)
                                    + (after == 0 ? "" : " after=" + after + "ns"),
                            stage))));
        }
        return trials;
    }

    private static List<String> names(List<Fields> kinds, String on) {
        return kinds.stream()
                .filter(kind -> kind.text("on").equals(on))
                .map(kind -> kind.text("kind"))
                .toList();
    }

    private static boolean canStrike(String kind, Fields message) {
        return switch (kind) {
            case "data-nack" -> !message.list("write").isEmpty();
            case "read-corrupt" -> message.has("read") && message.whole("read") > 0;
            case "write-corrupt", "write-lost" -> message.list("write").size() > 1;
            default -> true;
        };
    }

    /** The first string stands for all. One shorted LED is below a MAX17061's threshold, so two are shorted. */
    private static String circuitKeys(String kind, Fields chip) {
        Fields first = chip.objects("strings").stream().findFirst().orElse(Fields.of("string", 1L, "leds", 1L));
        String string = " string=" + first.whole("string");
        return switch (kind) {
            case "led-open", "string-to-ground" -> string;
            case "led-short" -> string + " leds=" + Math.min(2, first.whole("leds"));
            case "vf-shift" -> string + " by=1V";
            default -> "";
        };
    }
}

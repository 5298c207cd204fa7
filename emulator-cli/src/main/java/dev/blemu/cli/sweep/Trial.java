package dev.blemu.cli.sweep;

import dev.blemu.core.value.InputException;
import dev.blemu.core.value.Names;
import dev.blemu.protocol.Description;
import dev.blemu.protocol.Description.FaultKind;
import dev.blemu.protocol.Event;
import dev.blemu.server.FaultCatalog;
import dev.blemu.server.text.EventText;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.stream.Stream;

/**
 * One fault at one point.
 *
 * @param fault as {@code inject} takes it
 * @param point where it strikes, in words
 */
record Trial(String kind, String fault, String point, Target target) {
    /** What a fault strikes. */
    sealed interface Target {}

    /** {@code index} is the transfer's place in {@link Traffic#transfers}. */
    record OnTransfer(int index) implements Target {}

    record OnChip(String chip) implements Target {}

    /** The kinds that the bench has, or those of them that {@code only} names. */
    static List<FaultKind> kinds(Description bench, List<String> only) {
        List<FaultKind> all = bench.faults().stream()
                .filter(kind -> FaultCatalog.has(kind.kind()))
                .toList();
        List<String> choices = Stream.concat(
                        Names.words(FaultKind.Site.class).stream(), all.stream().map(FaultKind::kind))
                .toList();
        List<String> wanted = only.stream()
                .map(given ->
                        InputException.inField("--fault", () -> Names.pick("fault", given, choices, name -> name)))
                .toList();
        return all.stream()
                .filter(kind ->
                        wanted.isEmpty() || wanted.contains(kind.kind()) || wanted.contains(Names.word(kind.on())))
                .toList();
    }

    /** Each bus fault at each wanted transfer that it can strike. {@code skip} counts all those that it can strike, the script's too. */
    static List<Trial> onBus(List<FaultKind> kinds, Traffic clean, IntPredicate wanted, boolean lasting) {
        Description bench = clean.bench();
        List<Event.Transfer> transfers = clean.transfers();
        List<Trial> trials = new ArrayList<>();
        Map<String, Integer> matched = new HashMap<>();
        int index = 0;
        for (Event.Transfer transfer : clean.onBus()) {
            boolean isPrograms =
                    index < transfers.size() && transfers.get(index).equals(transfer);
            for (String kind : names(kinds, FaultKind.Site.BUS)) {
                if (transfer.messages().stream().anyMatch(message -> FaultCatalog.canStrike(kind, message, bench))) {
                    int skip = matched.merge(kind, 1, Integer::sum) - 1;
                    if (isPrograms && wanted.test(index)) {
                        trials.add(new Trial(
                                kind,
                                kind
                                        + FaultCatalog.sweepKeys(
                                                kind, bench.chips().get(0)) + " skip=" + skip
                                        + (lasting ? "" : " count=1"),
                                "transfer " + (index + 1) + ": " + EventText.what(transfer, bench.registers()),
                                new OnTransfer(index)));
                    }
                }
            }
            index += isPrograms ? 1 : 0;
        }
        return trials;
    }

    /** Each circuit fault of each chip, before the program starts and as the chip first enters each of its states. */
    static List<Trial> onCircuit(List<FaultKind> kinds, Traffic clean) {
        List<Trial> trials = new ArrayList<>();
        for (Description.Chip chip : clean.bench().chips()) {
            String prefix = clean.prefix(chip.name());
            Map<Long, String> stages = new TreeMap<>(Map.of(0L, "the start"));
            Set<String> seen = new HashSet<>();
            for (Event.State state : clean.states()) {
                if (state.signal().startsWith(prefix)
                        && state.nanos() >= clean.startNanos()
                        && state.nanos() < clean.endNanos()
                        && seen.add(state.to())) {
                    stages.putIfAbsent(state.nanos() - clean.startNanos(), state.signal() + " " + state.to());
                }
            }
            stages.forEach((after, stage) -> names(kinds, FaultKind.Site.CIRCUIT)
                    .forEach(kind -> trials.add(new Trial(
                            kind,
                            kind
                                    + (prefix.isEmpty() ? "" : " chip=" + chip.name())
                                    + FaultCatalog.sweepKeys(kind, chip)
                                    + (after == 0 ? "" : " after=" + after + "ns"),
                            stage,
                            new OnChip(chip.name())))));
        }
        return trials;
    }

    private static List<String> names(List<FaultKind> kinds, FaultKind.Site site) {
        return kinds.stream()
                .filter(kind -> kind.on() == site)
                .map(FaultKind::kind)
                .toList();
    }
}

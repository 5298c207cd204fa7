package dev.blemu.server.usbip;

import dev.blemu.core.value.Names;
import dev.blemu.server.bench.Benches;
import dev.blemu.server.bench.HostedBench;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.WeakHashMap;

/** Gives each bench a bus ID: 1-1 for {@code default}, and the next number for each new one. None is used twice. */
final class Exports {
    static final int BUS = 1;

    record Export(HostedBench bench, int number, String busId) {}

    private final Benches benches;
    private final Map<HostedBench, Integer> numbers = new WeakHashMap<>();
    private int lastNumber;

    Exports(Benches benches) {
        this.benches = benches;
    }

    synchronized List<Export> list() {
        return benches.list().stream()
                .map(bench -> {
                    int number = numbers.computeIfAbsent(bench, unused -> ++lastNumber);
                    return new Export(bench, number, BUS + "-" + number);
                })
                .toList();
    }

    /** Finds a bench by its bus ID, or else by its name. A host wants the reply to repeat what it asked for. */
    Optional<Export> find(String busId) {
        List<Export> all = list();
        return all.stream()
                .filter(export -> export.busId().equals(busId))
                .findFirst()
                .or(() -> all.stream()
                        .filter(export -> Names.fold(export.bench().name()).equals(Names.fold(busId)))
                        .findFirst()
                        .map(export -> new Export(export.bench(), export.number(), busId)));
    }
}

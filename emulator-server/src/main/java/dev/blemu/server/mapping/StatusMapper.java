package dev.blemu.server.mapping;

import dev.blemu.core.bench.Bench;
import dev.blemu.core.bench.Signal;
import dev.blemu.core.fault.Faults;
import dev.blemu.core.value.Names;
import dev.blemu.core.warning.Mistake;
import dev.blemu.protocol.Scalar;
import dev.blemu.protocol.Status;
import dev.blemu.server.bench.HostedBench;
import dev.blemu.server.bench.Warnings;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;

/** Reports how a bench stands. */
public final class StatusMapper {
    private StatusMapper() {}

    public static Status status(HostedBench hosted, Bench bench) {
        Map<String, Scalar> values = new LinkedHashMap<>();
        Map<String, String> drives = new LinkedHashMap<>();
        for (Signal signal : bench.signals().list()) {
            values.put(signal.name(), new Scalar(bench.signals().get(signal.name())));
            bench.signals().drive(signal.name()).ifPresent(drive -> drives.put(signal.name(), drive));
        }
        return new Status(
                DescriptionMapper.summary(hosted),
                bench.now(),
                bench.registers().values(),
                values,
                drives,
                bench.faults().stream().map(StatusMapper::fault).toList(),
                hosted.warnings().list().stream().map(StatusMapper::warning).toList());
    }

    public static Status.Warning warning(Warnings.Tally tally) {
        Mistake mistake = tally.first().mistake();
        return new Status.Warning(
                mistake.code(),
                tally.first().message(),
                mistake.advice(),
                tally.first().nanos(),
                tally.count());
    }

    public static Status.Fault fault(Faults.Entry entry) {
        Map<String, Scalar> keys = new LinkedHashMap<>();
        entry.fault().keys().forEach((key, value) -> keys.put(key, new Scalar(value)));
        Optional<Faults.Entry> onBus =
                Optional.of(entry).filter(each -> each.fault().kind().isOnBus());
        return new Status.Fault(
                entry.id(),
                Names.word(entry.fault().kind()),
                entry.active(),
                keys,
                onBus.map(Faults.Entry::matched),
                onBus.map(Faults.Entry::struck));
    }
}

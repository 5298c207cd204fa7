package dev.blemu.server.bench;

import static java.util.Objects.requireNonNull;

import dev.blemu.core.bench.Bench;
import dev.blemu.core.bench.Settings;
import dev.blemu.core.bench.Signal;
import dev.blemu.core.board.Board;
import dev.blemu.core.board.Boards;
import dev.blemu.core.board.Node;
import dev.blemu.core.bus.Register;
import dev.blemu.core.bus.RegisterFile;
import dev.blemu.core.bus.Transfer;
import dev.blemu.core.chip.ChipConfig;
import dev.blemu.core.event.Mistake;
import dev.blemu.core.fault.FaultKind;
import dev.blemu.core.fault.Faults;
import dev.blemu.core.signal.Span;
import dev.blemu.core.value.Names;
import dev.blemu.core.value.Unit;
import dev.blemu.protocol.Json;
import dev.blemu.protocol.Protocol;
import dev.blemu.server.net.Door;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/** What the server says about itself and its benches, as JSON. */
public final class Documents {
    /** What the reader of boards allows; a test holds it to this. */
    private static final int YAML_ALIASES = 0;

    private Documents() {}

    /** This release's version. */
    public static String version() {
        try (InputStream in = Documents.class.getResourceAsStream("version.txt")) {
            return new String(requireNonNull(in).readAllBytes(), StandardCharsets.UTF_8).strip();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    static Map<String, Object> hello() {
        Map<String, Object> limits = new LinkedHashMap<>();
        limits.put("messageBytes", Protocol.MAX_MESSAGE_BYTES);
        limits.put("jsonDepth", Protocol.MAX_JSON_DEPTH);
        limits.put("batch", Protocol.MAX_BATCH);
        limits.put("transferMessages", Protocol.MAX_TRANSFER_MESSAGES);
        limits.put("transferBytes", Protocol.MAX_TRANSFER_BYTES);
        limits.put("blockBytes", Protocol.MAX_BLOCK_BYTES);
        limits.put("names", Protocol.MAX_NAMES);
        limits.put("benches", Benches.MAX_BENCHES);
        limits.put("snapshots", HostedBench.MAX_SNAPSHOTS);
        limits.put("faults", Faults.MAX_FAULTS);
        limits.put("queuedEvents", Subscription.MAX_QUEUED);
        limits.put("queuedBytes", Subscription.MAX_QUEUED_BYTES);
        limits.put("connections", Door.BRIDGE_CONNECTIONS);
        limits.put("webConnections", Door.WEB_CONNECTIONS);
        limits.put("usbipConnections", Door.USBIP_CONNECTIONS);
        limits.put("largeMessageBytes", Protocol.LARGE_MESSAGE_BYTES);
        limits.put("largeMessages", Protocol.MAX_LARGE_MESSAGES);
        limits.put("boardDepth", Node.MAX_DEPTH);
        limits.put("yamlAliases", YAML_ALIASES);
        limits.put("heapPercent", Heap.LIMIT_PERCENT);
        limits.put("waitEvents", Wait.MAX_EVENTS);
        limits.put("transferEvents", Transfer.MAX_EVENTS);
        limits.put("catchUpEvents", HostedBench.MAX_CATCH_UP_EVENTS);
        return Json.object(
                "protocol", Protocol.VERSION, "version", version(), "limits", limits, "boards", Boards.BUILT_IN);
    }

    static Map<String, Object> summary(HostedBench hosted) {
        Settings settings = hosted.settings();
        Map<String, Object> summary =
                Json.object("bench", hosted.name(), "board", settings.board().name());
        summary.put("clock", hosted.isRealtime() ? "realtime" : "manual");
        summary.put("corner", Names.word(settings.corner()));
        summary.put("seed", settings.seed());
        return summary;
    }

    static Map<String, Object> describe(HostedBench hosted, Bench bench) {
        Settings settings = bench.settings();
        Map<String, RegisterFile> files = bench.registers();
        Map<String, Object> document = summary(hosted);
        document.put("description", settings.board().description());
        document.put(
                "chips", settings.board().chips().stream().map(Documents::chip).toList());
        document.put(
                "registers",
                files.entrySet().stream()
                        .flatMap(file -> file.getValue().layout().stream()
                                .map(register -> register(file.getKey(), file.getValue(), register)))
                        .toList());
        document.put(
                "signals",
                bench.signals().list().stream()
                        .map(signal -> signal(bench, signal))
                        .toList());
        document.put("host", host(settings.board()));
        document.put(
                "faults",
                Arrays.stream(FaultKind.values())
                        .map(kind -> faultKind(kind, settings.board()))
                        .toList());
        document.put(
                "readings",
                settings.board().chips().stream()
                        .flatMap(chip -> chip.type().readings().stream())
                        .distinct()
                        .map(reading -> Json.object(
                                "name",
                                reading.name(),
                                "value",
                                settings.valueOf(reading),
                                "values",
                                reading.values(),
                                "description",
                                reading.description()))
                        .toList());
        return document;
    }

    static Map<String, Object> status(HostedBench hosted, Bench bench) {
        Map<String, Object> values = new LinkedHashMap<>();
        Map<String, Object> drives = new LinkedHashMap<>();
        for (Signal signal : bench.signals().list()) {
            values.put(signal.name(), bench.signals().get(signal.name()));
            bench.signals().drive(signal.name()).ifPresent(drive -> drives.put(signal.name(), drive));
        }
        Map<String, Object> registers = new LinkedHashMap<>();
        bench.registers().values().stream()
                .filter(RegisterFile::isAwake)
                .forEach(
                        file -> file.layout().forEach(register -> registers.put(register.name(), file.read(register))));
        Map<String, Object> document = summary(hosted);
        document.put("nanos", bench.now());
        document.put("registers", registers);
        document.put("signals", values);
        document.put("drives", drives);
        document.put("faults", bench.faults().stream().map(Documents::fault).toList());
        document.put("warnings", warnings(hosted, Optional.empty()));
        return document;
    }

    static List<Map<String, Object>> warnings(HostedBench hosted, Optional<Mistake> only) {
        return hosted.warnings().list().stream()
                .filter(tally -> only.isEmpty() || only.get() == tally.first().mistake())
                .map(tally -> {
                    Map<String, Object> warning = EventDocuments.warning(tally.first());
                    warning.put("nanos", tally.first().nanos());
                    warning.put("count", tally.count());
                    return warning;
                })
                .toList();
    }

    static Map<String, Object> signal(Bench bench, Signal signal) {
        Map<String, Object> document =
                Json.object("name", signal.name(), "aliases", signal.aliases(), "chip", signal.chip());
        document.put("kind", Names.word(signal.kind()));
        document.put("unit", signal.unit().map(Unit::symbol).orElse("word"));
        document.put(signal.unit().isPresent() ? "accepts" : "words", signal.values());
        document.put("description", signal.description());
        bench.signals().pin(signal.name()).ifPresent(pin -> {
            Span span = pin.usualSpan();
            document.put("role", Names.word(pin.kind()));
            document.put(
                    "range",
                    Json.object(
                            "min",
                            span.min(),
                            "max",
                            span.max(),
                            "unit",
                            span.unit().symbol()));
        });
        return document;
    }

    static Map<String, Object> fault(Faults.Entry entry) {
        Map<String, Object> document =
                Json.object("id", entry.id(), "kind", Names.word(entry.fault().kind()), "active", entry.active());
        document.putAll(entry.fault().keys());
        if (entry.fault().kind().isOnBus()) {
            document.put("matched", entry.matched());
            document.put("struck", entry.struck());
        }
        return document;
    }

    private static Map<String, Object> host(Board board) {
        List<Object> gpio = new ArrayList<>();
        for (Board.Terminal line : board.host().gpio()) {
            ChipConfig chip = board.chips().get(line.chip());
            String signal = board.signalName(chip, line.pin());
            gpio.add(Json.object(
                    "line",
                    gpio.size(),
                    "signal",
                    signal,
                    "name",
                    signal,
                    "direction",
                    board.isDriven(line) ? "output" : "input"));
        }
        List<Object> pwm = new ArrayList<>();
        board.host()
                .pwm()
                .forEach(channel -> pwm.add(Json.object(
                        "channel",
                        pwm.size(),
                        "signal",
                        board.signalName(board.chips().get(channel.chip()), channel.pin()))));
        return Json.object("gpio", gpio, "pwm", pwm);
    }

    private static Map<String, Object> chip(ChipConfig chip) {
        List<Map<String, Object>> strings = IntStream.range(0, chip.strings().size())
                .boxed()
                .flatMap(
                        index -> chip
                                .strings()
                                .get(index)
                                .map(leds -> Json.object("string", index + 1, "leds", leds.count()))
                                .stream())
                .toList();
        return Json.object(
                "name",
                chip.name(),
                "part",
                chip.type().part(),
                "address",
                chip.type().address().stream().boxed().findFirst(),
                "strings",
                strings);
    }

    private static Map<String, Object> register(String chip, RegisterFile file, Register register) {
        Map<String, Object> document = Json.object("name", register.name(), "chip", chip, "address", file.address());
        document.put("register", register.number());
        document.put("reset", register.reset());
        document.put("writable", register.writable());
        document.put(
                "fields",
                register.fields().stream()
                        .map(field -> Json.object(
                                "name",
                                field.name(),
                                "bit",
                                field.lowBit(),
                                "width",
                                field.width(),
                                "description",
                                field.description()))
                        .toList());
        return document;
    }

    private static Map<String, Object> faultKind(FaultKind kind, Board board) {
        return Json.object(
                "kind",
                Names.word(kind),
                "on",
                kind.isOnBus() ? "bus" : "circuit",
                "description",
                kind.description(),
                "keys",
                FaultForms.keys(kind, board.chips()));
    }
}

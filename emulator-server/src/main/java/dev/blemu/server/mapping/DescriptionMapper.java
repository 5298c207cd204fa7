package dev.blemu.server.mapping;

import dev.blemu.core.bench.Bench;
import dev.blemu.core.bench.RegisterMap;
import dev.blemu.core.bench.Settings;
import dev.blemu.core.bench.Signal;
import dev.blemu.core.board.Board;
import dev.blemu.core.bus.Register;
import dev.blemu.core.chip.ChipConfig;
import dev.blemu.core.fault.FaultKey;
import dev.blemu.core.fault.FaultKind;
import dev.blemu.core.signal.Pin;
import dev.blemu.core.value.Names;
import dev.blemu.core.value.Unit;
import dev.blemu.protocol.Description;
import dev.blemu.protocol.Summary;
import dev.blemu.server.bench.HostedBench;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** Describes a bench. */
public final class DescriptionMapper {
    private DescriptionMapper() {}

    public static Summary summary(HostedBench hosted) {
        Settings settings = hosted.settings();
        return new Summary(
                hosted.name(),
                settings.board().name(),
                hosted.isRealtime() ? "realtime" : "manual",
                Names.word(settings.corner()),
                settings.seed());
    }

    public static Description describe(HostedBench hosted, Bench bench) {
        Settings settings = bench.settings();
        Board board = settings.board();
        List<Description.Chip> chips =
                board.chips().stream().map(chip -> chip(board, chip)).toList();
        return new Description(
                summary(hosted),
                board.description(),
                chips,
                Optional.of(board.devices().stream()
                                .map(DescriptionMapper::device)
                                .toList())
                        .filter(devices -> !devices.isEmpty()),
                registers(bench),
                bench.signals().list().stream()
                        .map(signal -> signal(bench, signal))
                        .toList(),
                host(board),
                Arrays.stream(FaultKind.values())
                        .map(kind -> faultKind(kind, chips))
                        .toList(),
                board.chips().stream()
                        .flatMap(chip -> chip.type().readings().stream())
                        .distinct()
                        .map(reading -> new Description.Reading(
                                reading.name(), settings.valueOf(reading), reading.values(), reading.description()))
                        .toList());
    }

    public static List<Description.Register> registers(Bench bench) {
        return bench.registers().entries().stream()
                .map(DescriptionMapper::register)
                .toList();
    }

    public static Description.Signal signal(Bench bench, Signal signal) {
        Optional<Pin> pin = bench.signals().pin(signal.name());
        Optional<List<String>> values = Optional.of(signal.values());
        return new Description.Signal(
                signal.name(),
                signal.aliases(),
                signal.chip(),
                Description.Signal.Kind.valueOf(signal.kind().name()),
                signal.unit().map(Unit::symbol).orElse("word"),
                values.filter(forms -> signal.unit().isPresent()),
                values.filter(words -> signal.unit().isEmpty()),
                signal.description(),
                bench.signals().role(signal.name()),
                pin.map(Pin::usualSpan)
                        .map(span -> new Description.Range(
                                span.min(), span.max(), span.unit().symbol())));
    }

    /** Where a fault's examples, and those of {@code sweep}, strike on a chip. */
    public static FaultKey.Place place(Description.Chip chip) {
        Description.LedString first = chip.strings().get(0);
        return new FaultKey.Place(chip.name(), first.string(), first.leds());
    }

    private static Description.Host host(Board board) {
        List<Description.GpioLine> gpio = new ArrayList<>();
        for (Board.Terminal line : board.host().gpio()) {
            String signal = board.signalName(line);
            gpio.add(new Description.GpioLine(gpio.size(), signal, signal, direction(board, line)));
        }
        List<Description.PwmChannel> pwm = new ArrayList<>();
        for (Board.Terminal channel : board.host().pwm()) {
            pwm.add(new Description.PwmChannel(pwm.size(), board.signalName(channel)));
        }
        return new Description.Host(
                gpio,
                pwm,
                Optional.of(board.host().mcu().entrySet().stream()
                        .map(pin -> new Description.McuPin(
                                pin.getKey(), board.signalName(pin.getValue()), direction(board, pin.getValue())))
                        .toList()));
    }

    private static String direction(Board board, Board.Terminal terminal) {
        return terminal.isBusWire() ? "open-drain" : board.isDriven(terminal) ? "output" : "input";
    }

    private static Description.Device device(Board.Device device) {
        return new Description.Device(
                device.name(),
                Names.word(device.type()),
                device.address(),
                device.channel().map(String::valueOf));
    }

    private static Description.Chip chip(Board board, ChipConfig chip) {
        List<Description.LedString> strings = IntStream.range(0, chip.strings().size())
                .boxed()
                .flatMap(index ->
                        chip
                                .strings()
                                .get(index)
                                .map(leds -> new Description.LedString(index + 1, leds.count()))
                                .stream())
                .toList();
        return new Description.Chip(
                chip.name(),
                chip.type().part(),
                chip.type().address().stream().boxed().findFirst(),
                Optional.ofNullable(board.chipChannels().get(chip.name())).map(String::valueOf),
                strings);
    }

    private static Description.Register register(RegisterMap.Entry entry) {
        Register register = entry.register();
        return new Description.Register(
                entry.name(),
                entry.chip(),
                entry.file().address(),
                register.number(),
                register.reset(),
                register.writable(),
                register.fields().stream()
                        .map(field ->
                                new Description.Field(field.name(), field.lowBit(), field.width(), field.description()))
                        .toList());
    }

    private static Description.FaultKind faultKind(FaultKind kind, List<Description.Chip> chips) {
        return new Description.FaultKind(
                Names.word(kind),
                kind.isOnBus() ? Description.FaultKind.Site.BUS : Description.FaultKind.Site.CIRCUIT,
                kind.description(),
                kind.keys().stream()
                        .map(key -> new Description.FaultKey(
                                key.word(),
                                key.description(),
                                key.isRequired(chips.size()),
                                key.unit().map(Unit::symbol),
                                key.example(place(chips.get(0)))))
                        .toList());
    }
}

package dev.blemu.cli.exec;

import dev.blemu.core.value.InputException;
import dev.blemu.core.value.Names;
import dev.blemu.protocol.Description;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Writes the lines that tell the supervisor about the bench and the devices. Its main.c reads them, and so does the firmware runner. */
final class RunSettings {
    /** The sizes of the supervisor's tables. */
    private static final int MAX_LINES = 256;

    private static final int MAX_CHANNELS = 64;

    private final StringBuilder text = new StringBuilder();

    private RunSettings() {}

    /** {@code cue} is the bench time at which the script next has something to do. */
    static String of(Launch launch, Description bench, long cue) {
        Description.Host host = bench.host();
        if (host.gpio().size() > MAX_LINES || host.pwm().size() > MAX_CHANNELS) {
            throw new InputException("the board gives the host more than " + MAX_LINES + " GPIO lines or "
                    + MAX_CHANNELS + " PWM channels");
        }
        RunSettings settings = new RunSettings();
        Devices devices = launch.devices();
        if (launch.own().isPresent()) {
            settings.add("private");
        }
        settings.add(
                "server",
                launch.server(),
                bench.summary().bench(),
                launch.token().orElse(""),
                bench.summary().clock(),
                cue);

        launch.until().ifPresent(time -> settings.add("until"));
        launch.traps().forEach(time -> settings.add("trap", time));
        settings.add("intercept", Names.word(launch.program().intercept()));
        devices.quirks().forEach(quirk -> settings.add("quirk", Names.word(quirk)));
        settings.add("i2c", devices.bus(), devices.adapter().configuration());
        // Linux does not know what is behind a switch that no kernel driver has claimed.
        bench.chips().stream()
                .filter(chip -> chip.bus().isEmpty())
                .forEach(chip ->
                        chip.address().ifPresent(address -> settings.add("chip", address, Names.fold(chip.part()))));
        bench.neighbours().stream()
                .filter(device -> device.bus().isEmpty())
                .forEach(device ->
                        settings.add("chip", device.address(), device.isSwitch() ? device.type() : device.name()));
        host.gpio().forEach(line -> settings.add("line", line.name(), line.signal(), line.direction()));
        host.pwm().forEach(channel -> settings.add("pwm", channel.signal()));
        host.mcu().orElse(List.of()).forEach(pin -> settings.add("mcu", pin.pin(), pin.signal(), pin.direction()));
        if (bench.signals().stream().anyMatch(signal -> signal.name().equals("SDA"))) {
            settings.add("bus");
        }
        settings.add("start");
        return settings.text.toString();
    }

    private void add(Object... fields) {
        text.append(Stream.of(fields).map(String::valueOf).collect(Collectors.joining("\t", "", "\n")));
    }
}

package dev.blemu.cli.exec;

import dev.blemu.core.value.InputException;
import dev.blemu.protocol.Description;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Lays out the part of /dev and /sys that a program sees, and the configuration that the library's session.c reads. */
final class DeviceTree {
    private static final int I2C_MAJOR = 89;

    /** From the range that Linux leaves for local use, so no real device is hidden. */
    private static final int GPIO_MAJOR = 120;

    /** The sizes of the library's tables. */
    private static final int MAX_LINES = 256;

    private static final int MAX_CHANNELS = 64;

    private final SessionFolder folder;
    private final StringBuilder configuration = new StringBuilder();

    private DeviceTree(SessionFolder folder) {
        this.folder = folder;
    }

    /** {@code cue} is the bench time at which the script next has something to do. */
    static void write(SessionFolder folder, Launch launch, Description bench, long cue) throws IOException {
        DeviceTree tree = new DeviceTree(folder);
        Description.Host host = bench.host();
        if (host.gpio().size() > MAX_LINES || host.pwm().size() > MAX_CHANNELS) {
            throw new InputException("the board gives the host more than " + MAX_LINES + " GPIO lines or "
                    + MAX_CHANNELS + " PWM channels");
        }
        tree.configure(
                "server",
                launch.server(),
                bench.summary().bench(),
                launch.token().orElse(""));
        tree.configure("clock", bench.summary().clock(), cue);
        tree.i2c(launch.bus(), launch.adapter());
        if (!host.gpio().isEmpty()) {
            tree.gpio(host.gpio());
        }
        if (!host.pwm().isEmpty()) {
            tree.pwm(host.pwm());
        }
        folder.write("config", tree.configuration.toString());
        folder.write("state", "");
    }

    private void i2c(int bus, AdapterKind adapter) throws IOException {
        String name = "i2c-" + bus;
        configure("i2c", bus, adapter.configuration());
        device(name);
        entry("/sys/class/i2c-dev", name, Map.of("name", "blemu\n", "dev", I2C_MAJOR + ":" + bus + "\n"));
        entry("/sys/bus/i2c/devices", name, Map.of("name", "blemu\n"));
    }

    private void gpio(List<Description.GpioLine> lines) throws IOException {
        configure("gpio", GPIO_MAJOR);
        lines.forEach(line -> configure("line", line.line(), line.name(), line.signal(), line.direction()));
        device("gpiochip0");
        entry("/sys/bus/gpio/devices", "gpiochip0", Map.of("dev", GPIO_MAJOR + ":0\n"));
        // libgpiod 2 knows a GPIO chip by where this link leads.
        String byNumber = "/sys/dev/char/" + GPIO_MAJOR + ":0";
        Files.createSymbolicLink(folder.folder("tree" + byNumber).resolve("subsystem"), Path.of("../../../bus/gpio"));
        configure("path", byNumber, "whole");
    }

    private void pwm(List<Description.PwmChannel> channels) throws IOException {
        channels.forEach(channel -> configure("pwm", channel.channel(), channel.signal()));
        entry("/sys/class/pwm", "pwmchip0", Map.of("export", "", "unexport", "", "npwm", channels.size() + "\n"));
    }

    private void device(String name) throws IOException {
        folder.write("tree/dev/" + name, "");
        configure("path", "/dev/" + name, "whole");
    }

    /** A listing of {@code parent} shows only this entry, but the machine's own can still be opened by name. */
    private void entry(String parent, String name, Map<String, String> files) throws IOException {
        for (Map.Entry<String, String> file : files.entrySet()) {
            folder.write("tree" + parent + "/" + name + "/" + file.getKey(), file.getValue());
        }
        configure("path", parent, "itself");
        configure("path", parent + "/" + name, "whole");
    }

    private void configure(Object... fields) {
        configuration.append(Stream.of(fields).map(String::valueOf).collect(Collectors.joining("\t", "", "\n")));
    }
}

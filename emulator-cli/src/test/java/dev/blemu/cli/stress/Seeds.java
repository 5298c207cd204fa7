package dev.blemu.cli.stress;

import dev.blemu.core.board.Boards;
import dev.blemu.protocol.codec.Json;
import dev.blemu.protocol.codec.JsonRpc;
import dev.blemu.protocol.contract.Fields;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Stream;

/** Writes the inputs that fuzzing starts from: the golden vectors, the examples, the boards and the captures. */
public final class Seeds {
    private static final HexFormat HEX = HexFormat.ofDelimiter(" ");

    private static final List<String> VALUES = List.of(
            "0x2C",
            "0b101100",
            "-44",
            "10 ms",
            "24µs",
            "1.5e3mV",
            "464kΩ",
            "4k7",
            "2.21M",
            "10uH",
            "85°C",
            "50%",
            "365d",
            "high",
            "open",
            "pwm 10kHz 25% 5V",
            "ramp 3.5V 20ms");

    /** USB setup packets, each with the data that it sends: descriptors, then a write and a read of one transfer. */
    private static final List<String> SETUPS = List.of(
            "80 06 00 01 00 00 12 00",
            "80 06 02 03 09 04 FF 00",
            "00 09 01 00 00 00 00 00",
            "41 05 00 00 2C 00 01 00 03",
            "C1 03 00 00 00 00 01 00",
            "C1 06 01 00 2C 00 01 00");

    /** A start, the address 0x2C, its ACK, and a stop. SCL is bit 0 of each digit, and SDA bit 1. */
    private static final String WIRES = "31" + "0123012323010101" + "01" + "013";

    private final Path out;
    private int count;

    private Seeds(Path out) {
        this.out = out;
    }

    /** Takes the repository's root, and the folder to fill. */
    public static void main(String[] args) throws IOException {
        new Seeds(Path.of(args[1])).write(Path.of(args[0]));
    }

    private void write(Path root) throws IOException {
        for (Path file : below(root.resolve("protocol-spec/vectors/conversations"), ".json")) {
            for (Fields step : Fields.from(Json.parse(Files.readAllBytes(file))).objects("steps")) {
                add("frames", JsonRpc.line(step.get("request")));
                if (step.has("frames")) {
                    add("frames", HEX.parseHex(step.object("frames").text("request")));
                }
            }
        }
        for (Path file : below(root.resolve("examples/scripts"), ".blemu")) {
            add("scripts", Files.readAllBytes(file));
        }
        for (Path file : below(root.resolve("examples/boards"), ".yaml")) {
            add("boards", Files.readAllBytes(file));
        }
        for (String board : Boards.BUILT_IN) {
            add("boards", Boards.source(board).replaceAll("(?m) *#.*$", "").getBytes(StandardCharsets.UTF_8));
        }
        for (Path file : below(root.resolve("emulator-cli/src/test/resources/captures"), "")) {
            add("captures", Files.readAllBytes(file));
        }
        StringBuilder vcd = new StringBuilder(
                "$timescale 1 us $end $var wire 1 ! D0 $end $var wire 1 ? D1 $end $enddefinitions $end\n");
        for (int at = 0; at < WIRES.length(); at++) {
            vcd.append("#" + 5 * at + " " + (WIRES.charAt(at) & 1) + "! " + (WIRES.charAt(at) >> 1 & 1) + "?\n");
        }
        add("captures", vcd.toString().getBytes(StandardCharsets.UTF_8));
        add(
                "sessions",
                ("[device 1]\ncapturefile=logic-1\nunitsize=1\nsamplerate=200 kHz\nprobe1=SCL\nprobe2=SDA\n\0" + WIRES)
                        .getBytes(StandardCharsets.UTF_8));
        for (String value : VALUES) {
            add("values", value.getBytes(StandardCharsets.UTF_8));
        }
        add("usbip", HEX.parseHex("01 11 80 05 00 00 00 00"));
        ByteArrayOutputStream host = new ByteArrayOutputStream();
        host.writeBytes(Arrays.copyOf(HEX.parseHex("01 11 80 03 00 00 00 00 31 2D 31"), 40));
        for (String text : SETUPS) {
            byte[] setup = HEX.parseHex(text);
            host.writeBytes(ByteBuffer.allocate(40 + setup.length)
                    .putInt(0x00, 1)
                    .putInt(0x0C, setup[0] < 0 ? 1 : 0)
                    .putInt(0x18, setup[6] & 0xFF)
                    .put(0x28, setup)
                    .array());
            add("usbip", host.toByteArray());
        }
    }

    private void add(String target, byte[] seed) throws IOException {
        byte[] input = ByteBuffer.allocate(1 + seed.length)
                .put((byte) Targets.NAMES.indexOf(target))
                .put(seed)
                .array();
        Files.write(Files.createDirectories(out).resolve(target + "-" + ++count), input);
    }

    private static List<Path> below(Path folder, String suffix) throws IOException {
        try (Stream<Path> files = Files.walk(folder)) {
            return files.filter(
                            file -> Files.isRegularFile(file) && file.toString().endsWith(suffix))
                    .sorted()
                    .toList();
        }
    }
}

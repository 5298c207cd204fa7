package dev.blemu.cli.stress;

import dev.blemu.cli.script.ScriptReader;
import dev.blemu.core.bench.Bench;
import dev.blemu.core.bench.Settings;
import dev.blemu.core.bench.Signal;
import dev.blemu.core.board.Boards;
import dev.blemu.core.state.Snapshot;
import dev.blemu.core.time.Nanos;
import dev.blemu.core.value.Format;
import dev.blemu.core.value.InputException;
import dev.blemu.core.value.Unit;
import dev.blemu.core.value.Values;
import dev.blemu.protocol.BusRequest;
import dev.blemu.protocol.BusResult;
import dev.blemu.protocol.Scalar;
import dev.blemu.protocol.SessionRequest;
import dev.blemu.protocol.TransferStatus;
import dev.blemu.protocol.codec.Json;
import dev.blemu.protocol.contract.Messages;
import dev.blemu.server.bench.Benches;
import dev.blemu.server.bench.HostedBench;
import dev.blemu.server.bench.Limits;
import dev.blemu.server.bridge.Bridge;
import dev.blemu.server.compare.CaptureCheck;
import dev.blemu.server.request.BusHandler;
import dev.blemu.server.request.Token;
import dev.blemu.server.usbip.Usbip;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelPipeline;
import io.netty.channel.embedded.EmbeddedChannel;
import io.netty.channel.socket.ChannelInputShutdownEvent;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BiConsumer;
import java.util.regex.Pattern;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/** Jazzer's targets. Bad input may be refused in the usual way; anything else that is thrown or logged is a finding. */
public final class Targets {
    private static final ErrorLog ERRORS = ErrorLog.install();
    private static final Pattern LINE_BREAK = Pattern.compile("[\r\n]");
    private static final Path FOLDER = Path.of(System.getProperty("java.io.tmpdir"));
    private static final int PACKET_BYTES = 61;
    private static final int EVENTS = 50;

    /** An input's first byte picks its target, because starting Jazzer costs more than a short run does. */
    static final List<String> NAMES = List.of("frames", "usbip", "values", "scripts", "boards", "captures", "sessions");

    private static final Map<String, Integer> RUNS = new TreeMap<>();
    private static List<String> chosen = NAMES;

    private Targets() {}

    /** Takes the names of the targets to run; none means all. */
    public static void fuzzerInitialize(String[] names) {
        chosen = names.length == 0 ? NAMES : List.of(names);
        require(NAMES.containsAll(chosen), "the targets are " + NAMES);
    }

    public static void fuzzerTestOneInput(byte[] data) throws IOException {
        String target = data.length == 0 ? "" : NAMES.get((data[0] & 0xFF) % NAMES.size());
        if (!chosen.contains(target)) {
            return;
        }
        RUNS.merge(target, 1, Integer::sum);
        byte[] input = Arrays.copyOfRange(data, 1, data.length);
        switch (target) {
            case "frames" -> frames(input);
            case "usbip" -> usbip(input);
            case "values" -> values(input);
            case "scripts" -> scripts(input);
            case "captures" -> captures(input);
            case "sessions" -> sessions(input);
            default -> boards(input);
        }
    }

    public static void fuzzerTearDown() {
        System.out.println("Inputs tried: " + RUNS);
    }

    /** Frames and lines to the bridge get whole, well-formed replies. */
    private static void frames(byte[] input) throws IOException {
        InputStream output = new ByteArrayInputStream(converse(input, (pipeline, benches) -> {
            Bridge.install(pipeline, benches, new Token(Optional.empty()));
        }));
        while (output.available() > 0) {
            byte[] message = Replies.message(output);
            if (Replies.isFrame(message)) {
                Messages.frameReply(message);
            } else {
                Json.parse(message);
            }
        }
    }

    /** Whatever a USB/IP host sends, the bus is free once it has gone. */
    private static void usbip(byte[] input) {
        AtomicReference<HostedBench> bench = new AtomicReference<>();
        converse(input, (pipeline, benches) -> {
            bench.set(benches.named(Benches.DEFAULT));
            new Usbip(benches).install(pipeline);
        });
        HostedBench hosted = bench.get();
        BusResult read = hosted.use(held ->
                BusHandler.handle(hosted, held, new BusRequest.ReadByteData(Scalar.of(0x2C), Scalar.of(3), false)));
        require(read.status() == TransferStatus.OK && hosted.heldBus().claim(() -> {}), "the bus is still held");
    }

    /** Text gives a finite quantity, which can be printed and read again, and a pin that takes it stays finite. */
    private static void values(byte[] input) {
        String text = new String(input, StandardCharsets.UTF_8);
        for (Unit unit : Unit.values()) {
            refusable(() -> {
                double value = Values.quantity(text, unit);
                require(Double.isFinite(value), "not finite: " + value);
                String printed = Format.quantity(value, unit);
                require(Values.isQuantity(printed, unit), "cannot read what was printed: " + printed);
            });
        }
        refusable(() -> require(Values.nanos(text) >= 0, "a negative time"));
        refusable(() -> require(Values.whole(text, 0, 255) >> 8 == 0, "out of range"));
        for (String pin : List.of("IN", "PWMI", "ambient", "bus-speed")) {
            refusable(() -> {
                Lit.BENCH.signals().set(pin, text);
                run(Lit.BENCH);
                Lit.BENCH.restore(Lit.RUNNING);
            });
        }
    }

    /** A script file, in any encoding, gives steps or errors. */
    private static void scripts(byte[] input) throws IOException {
        ScriptReader.read(save("fuzz.blemu", input))
                .errors()
                .forEach(error -> require(!error.message().isBlank(), "an error that says nothing"));
    }

    /** A board file is refused, or gives a bench that runs. */
    private static void boards(byte[] input) throws IOException {
        Path file = save("fuzz.yaml", input);
        refusable(() -> run(new Bench(Settings.of(Boards.of(Boards.document(file, opened -> {}))))));
    }

    /** A capture in any format is refused, or gives whole transfers. */
    private static void captures(byte[] input) throws IOException {
        CaptureCheck.Source source = new CaptureCheck.Source(
                Files.write(FOLDER.resolve("fuzz.capture"), input),
                Optional.empty(),
                Optional.empty(),
                Optional.empty(),
                Optional.empty());
        refusable(() -> CaptureCheck.list(
                source,
                SessionRequest.CreateBench.DEFAULTS,
                transfer -> require(
                        !transfer.messages().isEmpty() && transfer.slack() >= 0,
                        "a transfer that cannot be: " + transfer),
                note -> {}));
    }

    /** A mutated zip fails its checksum. So the input is a sigrok session's metadata, then a NUL, and then its samples. */
    private static void sessions(byte[] input) throws IOException {
        int end = (new String(input, StandardCharsets.ISO_8859_1) + "\0").indexOf(0);
        ByteArrayOutputStream session = new ByteArrayOutputStream();
        try (ZipOutputStream zip = new ZipOutputStream(session)) {
            zip.putNextEntry(new ZipEntry("metadata"));
            zip.write(input, 0, end);
            zip.putNextEntry(new ZipEntry("logic-1-1"));
            zip.write(input, end, input.length - end);
        }
        captures(session.toByteArray());
    }

    /** A bench with its backlight on, made only for the target that needs it. */
    private static final class Lit {
        static final Bench BENCH = new Bench(Settings.of(Boards.builtIn(Boards.DEFAULT)));
        static final Snapshot RUNNING;

        static {
            BENCH.smbus(0x2C, false).writeByteData(1, 1);
            BENCH.advance(20 * Nanos.MILLISECOND);
            RUNNING = BENCH.snapshot();
        }
    }

    private static void run(Bench bench) {
        bench.advanceTo(bench.now() + Nanos.SECOND, EVENTS);
        for (Signal signal : bench.signals().list()) {
            Object value = bench.signals().get(signal.name());
            require(!(value instanceof Double number) || Double.isFinite(number), signal.name() + " is " + value);
        }
    }

    /** All that a new server sends for this input. Its time stands still, so a long wait ends after its first slice. */
    private static byte[] converse(byte[] input, BiConsumer<ChannelPipeline, Benches> frontEnd) {
        EmbeddedChannel channel = new EmbeddedChannel();
        channel.freezeTime();
        frontEnd.accept(
                channel.pipeline(),
                new Benches(channel.eventLoop(), SessionRequest.CreateBench.DEFAULTS, bench -> {}, Limits.DEFAULT));
        for (int start = 0; start < input.length && channel.isOpen(); start += PACKET_BYTES) {
            channel.writeInbound(Unpooled.copiedBuffer(input, start, Math.min(PACKET_BYTES, input.length - start)));
        }
        channel.pipeline().fireUserEventTriggered(ChannelInputShutdownEvent.INSTANCE);
        channel.runPendingTasks();
        boolean finished = !channel.isOpen();
        channel.finish();
        ERRORS.check();
        ByteArrayOutputStream output = new ByteArrayOutputStream();
        for (ByteBuf sent = channel.readOutbound(); sent != null; sent = channel.readOutbound()) {
            output.writeBytes(ByteBufUtil.getBytes(sent));
            sent.release();
        }
        // A batch that is still waiting has sent only part of its line.
        return finished ? output.toByteArray() : new byte[0];
    }

    /** Without a slash, no input can name a file outside the folder. */
    private static Path save(String name, byte[] input) throws IOException {
        byte[] confined = input.clone();
        for (int index = 0; index < confined.length; index++) {
            confined[index] = confined[index] == '/' ? (byte) '_' : confined[index];
        }
        return Files.write(FOLDER.resolve(name), confined);
    }

    private static void refusable(Runnable action) {
        try {
            action.run();
        } catch (InputException e) {
            require(!LINE_BREAK.matcher(e.getMessage()).find(), "an error of several lines: " + e.getMessage());
        }
    }

    private static void require(boolean holds, String otherwise) {
        if (!holds) {
            throw new AssertionError(otherwise);
        }
    }
}

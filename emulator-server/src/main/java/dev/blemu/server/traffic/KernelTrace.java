package dev.blemu.server.traffic;

import dev.blemu.core.value.Names;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Linux's {@code i2c} and {@code smbus} trace events, as ftrace, trace-cmd and perf print them. The formats are those of the kernel's
 * include/trace/events/i2c.h and smbus.h. A call is known only to have been on the bus between its request and its result.
 */
final class KernelTrace {
    private static final Pattern EVENT = Pattern.compile(
            "(?<![\\w.,])(\\d{1,12}[.,]\\d{1,9}):\\s+(?:\\w+:)?(i2c|smbus)_(write|read|reply|result):\\s*(.*)");
    private static final Pattern ANY_EVENT = Pattern.compile("\\b(i2c|smbus)_(write|read|reply|result):");
    private static final Pattern LOSS = Pattern.compile("LOST.{0,24}EVENTS|EVENTS DROPPED");

    private static final String BUS = "(?<bus>i2c-\\d{1,7})";
    private static final String TARGET = " a=(?<address>\\p{XDigit}{3}) f=(?<flags>\\p{XDigit}{4})";
    private static final String DATA = " \\[(?<data>[-\\p{XDigit}]{0,3100})]";
    private static final Pattern MESSAGE =
            Pattern.compile(BUS + " #(?<index>\\d{1,4})" + TARGET + " l=(?<length>\\d{1,5})(?:" + DATA + ")?");
    private static final Pattern RESULT = Pattern.compile(BUS + " n=(?<count>\\d{1,4}) ret=(?<result>-?\\d{1,5})");
    private static final Pattern CALL =
            Pattern.compile(BUS + TARGET + " c=(?<command>\\p{XDigit}{1,2}) (?<protocol>\\w+)(?: l=\\d{1,3}" + DATA
                    + "| (?:rd|wr) res=(?<result>-?\\d{1,5}))?");

    private static final int TEN_BIT = 0x10;
    private static final int PEC = 0x04;
    private static final int MAX_ADAPTERS = 4096;

    private final TextLines lines;
    private final Consumer<CapturedTransfer> sink;
    private final Map<String, TracedCall> plainCalls = new HashMap<>();
    private final Map<String, TracedCall> smbusCalls = new HashMap<>();

    private KernelTrace(TextLines lines, Consumer<CapturedTransfer> sink) {
        this.lines = lines;
        this.sink = sink;
    }

    static boolean isEvent(String line) {
        return ANY_EVENT.matcher(line).find();
    }

    static void read(Path file, Consumer<CapturedTransfer> sink) throws IOException {
        try (TextLines lines = new TextLines(file)) {
            KernelTrace trace = new KernelTrace(lines, sink);
            boolean hasBegun = false;
            for (String line = lines.next(); line != null; line = lines.next()) {
                if (hasBegun && LOSS.matcher(line).find()) {
                    throw lines.error(
                            "the kernel has lost events here; trace again with a larger buffer_size_kb, or keep only the lines on one side");
                }
                hasBegun |= !line.strip().startsWith("#") && isEvent(line) && trace.take(line);
            }
        }
    }

    /** Gives false for a last line that has been cut off. */
    private boolean take(String line) {
        Matcher event = EVENT.matcher(line);
        if (!event.find()) {
            throw lines.error("this event has no time in seconds; trace with the local, global, mono or boot clock");
        }
        boolean isSmbus = event.group(2).equals("smbus");
        String step = event.group(3);
        Matcher fields = (isSmbus ? CALL : step.equals("result") ? RESULT : MESSAGE)
                .matcher(event.group(4).strip().replaceAll("[\\s\u00a0]+", " "));
        if (!fields.matches()
                || (step.equals("result")
                        ? fields.group("result") == null
                        : (fields.group("data") == null) != step.equals("read"))) {
            if (!lines.isWhole()) {
                return false;
            }
            throw lines.error("this is not how the kernel prints " + event.group(2) + "_" + step);
        }
        if (plainCalls.size() + smbusCalls.size() > MAX_ADAPTERS) {
            throw lines.error("there are more than " + MAX_ADAPTERS + " adapters");
        }
        long nanos = lines.nanos(event.group(1));
        if (step.equals("result")) {
            end(fields, isSmbus, nanos);
        } else if (isSmbus) {
            smbus(fields, step, nanos);
        } else {
            plain(fields, step, nanos);
        }
        return true;
    }

    private void plain(Matcher fields, String step, long nanos) {
        String bus = fields.group("bus");
        int index = Integer.parseInt(fields.group("index"));
        // An SMBus call that the kernel has turned into messages shows twice. The messages say more.
        smbusCalls.remove(bus);
        if (index == 0 && !step.equals("reply")) {
            plainCalls.put(bus, new TracedCall(nanos));
        }
        TracedCall call = plainCalls.get(bus);
        if (call == null) {
            return;
        }
        List<Integer> data = data(fields);
        // The kernel prints no more than 64 bytes.
        if (!step.equals("read") && data.size() < Integer.parseInt(fields.group("length"))) {
            call.cutOff();
        }
        call.hideIf((hex(fields, "flags") & TEN_BIT) != 0);
        if (step.equals("reply")) {
            call.reply(index, data);
        } else {
            call.request(hex(fields, "address"), step.equals("read"), data);
        }
    }

    private void smbus(Matcher fields, String step, long nanos) {
        String protocol = fields.group("protocol");
        List<Integer> data = data(fields);
        // The count of an I2C block is not sent.
        List<Integer> bytes = protocol.startsWith("I2C_BLOCK") && !data.isEmpty() ? data.subList(1, data.size()) : data;
        if (step.equals("reply")) {
            Optional.ofNullable(smbusCalls.get(fields.group("bus"))).ifPresent(call -> call.replyLast(bytes));
            return;
        }
        TracedCall call = new TracedCall(nanos);
        int address = hex(fields, "address");
        boolean reads = step.equals("read");
        call.hideIf((hex(fields, "flags") & (TEN_BIT | PEC)) != 0 || protocol.endsWith("BROKEN"));
        if (protocol.equals("QUICK") || (protocol.equals("BYTE") && reads)) {
            call.request(address, reads, List.of());
        } else {
            call.request(
                    address,
                    false,
                    Stream.concat(Stream.of(hex(fields, "command")), bytes.stream())
                            .toList());
            if (reads || protocol.endsWith("PROC_CALL")) {
                call.request(address, true, List.of());
            }
        }
        smbusCalls.put(fields.group("bus"), call);
    }

    private void end(Matcher fields, boolean isSmbus, long nanos) {
        TracedCall call = (isSmbus ? smbusCalls : plainCalls).remove(fields.group("bus"));
        int result = Integer.parseInt(fields.group("result"));
        if (call != null) {
            call.end(
                    fields.group("bus"),
                    nanos,
                    result < 0
                            ? result
                            : isSmbus || result == Integer.parseInt(fields.group("count"))
                                    ? 0
                                    : TracedCall.STOPPED_EARLY,
                    sink);
        }
    }

    private List<Integer> data(Matcher fields) {
        String text = Objects.requireNonNullElse(fields.group("data"), "");
        try {
            byte[] bytes = HexFormat.ofDelimiter("-").parseHex(text);
            return IntStream.range(0, bytes.length)
                    .mapToObj(at -> Byte.toUnsignedInt(bytes[at]))
                    .toList();
        } catch (IllegalArgumentException e) {
            throw lines.error(Names.quote(text) + " is no list of bytes");
        }
    }

    private static int hex(Matcher fields, String name) {
        return Integer.parseInt(fields.group(name), 16);
    }
}

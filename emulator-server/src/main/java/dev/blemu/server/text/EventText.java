package dev.blemu.server.text;

import dev.blemu.core.value.Format;
import dev.blemu.core.value.Names;
import dev.blemu.protocol.BusResult;
import dev.blemu.protocol.Description;
import dev.blemu.protocol.Event;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;

/** An event as one line. The command prints these lines, and a subscriber can ask for them. */
public final class EventText implements Event.Visitor<String> {
    private static final int MAX_BYTES = 16;

    private final List<Description.Register> registers;

    private EventText(List<Description.Register> registers) {
        this.registers = registers;
    }

    /** The bench time, the type, and what has happened. {@code registers} are the bench's, for decoding transfers. */
    public static String line(Event event, List<Description.Register> registers) {
        String time = event instanceof Event.OnBench onBench
                ? BigDecimal.valueOf(onBench.nanos(), 6)
                                .setScale(3, RoundingMode.HALF_UP)
                                .toPlainString() + " ms"
                : "";
        return String.format(Locale.ROOT, "%12s  %-8s  %s", time, Names.word(event.type()), what(event, registers));
    }

    /** What has happened, without the time and the type. */
    public static String what(Event event, List<Description.Register> registers) {
        return event.accept(new EventText(registers));
    }

    /** A transfer's status and, if it has failed, where. */
    public static String status(BusResult result) {
        return Names.word(result.status())
                + (result instanceof BusResult.Failed failed
                        ? " at message " + failed.message() + ", byte " + failed.position()
                        : "");
    }

    public static String bytes(List<Integer> bytes) {
        return bytes.stream().map(Format::hex).collect(Collectors.joining(" "));
    }

    /** A warning's code, message and advice. */
    public static String advised(String code, String message, String advice) {
        return "[" + code + "] " + message + ". " + advice;
    }

    @Override
    public String transfer(Event.Transfer event) {
        return traffic(event)
                + event.failure().map(failed -> ": " + status(failed)).orElse("");
    }

    @Override
    public String state(Event.State event) {
        return event.signal() + ": " + event.from() + " -> " + event.to();
    }

    @Override
    public String fault(Event.Fault event) {
        return event.kind() + " (id " + event.id() + ") " + event.change();
    }

    @Override
    public String pin(Event.Pin event) {
        return event.signal() + " = " + event.drive();
    }

    @Override
    public String warning(Event.Warning event) {
        return advised(event.code(), event.message(), event.advice());
    }

    @Override
    public String restored(Event.Restored event) {
        return "the bench was reset or restored";
    }

    @Override
    public String skipped(Event.Skipped event) {
        return event.chip() + " repeated a cycle of " + Format.nanos(event.periodNanos()) + " " + event.cycles()
                + " more times";
    }

    @Override
    public String deleted(Event.Deleted event) {
        return "the bench " + event.bench() + " was deleted";
    }

    @Override
    public String missed(Event.Missed event) {
        return event.count() + " events came too fast and were dropped";
    }

    @Override
    public String tripped(Event.Tripped event) {
        return "monitor " + event.id() + " has tripped on " + event.value().text();
    }

    /** What a transfer is for, without its data: {@code write control}, or {@code w1@0x23 0x10 r2@0x23}. */
    public static String purpose(Event.Transfer event, List<Description.Register> registers) {
        return register(event, registers)
                .map(register -> (event.messages().size() == 1 ? "write " : "read ") + register.name())
                .orElseGet(() -> event.messages().stream()
                        .map(message -> message(message, 1))
                        .collect(Collectors.joining(" ")));
    }

    /** The register of a read byte or write byte, if it is a known one. */
    public static Optional<Description.Register> register(Event.Transfer event, List<Description.Register> registers) {
        List<Event.Message> messages = event.messages();
        int address = messages.get(0).address();
        List<Integer> written = messages.get(0).written();
        boolean writes = messages.size() == 1 && written.size() == 2;
        boolean reads = messages.size() == 2
                && written.size() == 1
                && event.bytesRead().size() == 1
                && messages.get(1).address() == address;
        return registers.stream()
                .filter(each -> (writes || reads) && each.address() == address && each.number() == written.get(0))
                .filter(each -> event.chips().map(List.of(each.chip())::equals).orElse(true))
                .findFirst();
    }

    /** A read byte or write byte of a known register in words, and anything else in i2ctransfer's notation. */
    private String traffic(Event.Transfer event) {
        List<Integer> read = event.bytesRead();
        return register(event, registers)
                .map(register -> read.isEmpty()
                        ? "write " + register.name() + " "
                                + RegisterText.brief(
                                        register,
                                        event.messages().get(0).written().get(1))
                        : "read " + register.name() + " -> " + RegisterText.brief(register, read.get(0)))
                .orElseGet(() -> event.messages().stream()
                                .map(message -> message(message, MAX_BYTES))
                                .collect(Collectors.joining(" "))
                        + (read.isEmpty() ? "" : " -> " + someBytes(read, MAX_BYTES)));
    }

    private static String message(Event.Message message, int most) {
        String address = "@" + Format.hex(message.address());
        return message.read()
                .map(count -> "r" + (message.block() ? "?" : count) + address)
                .orElseGet(() ->
                        ("w" + message.written().size() + address + " " + someBytes(message.written(), most)).strip());
    }

    private static String someBytes(List<Integer> bytes, int most) {
        return bytes.size() > most ? bytes(bytes.subList(0, most)) + " ..." : bytes(bytes);
    }
}

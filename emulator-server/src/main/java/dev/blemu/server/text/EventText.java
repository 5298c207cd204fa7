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

    /** A read byte or write byte of a known register in words, and anything else in i2ctransfer's notation. */
    private String traffic(Event.Transfer event) {
        List<Event.Message> messages = event.messages();
        int address = messages.get(0).address();
        List<Integer> written = messages.get(0).written();
        List<Integer> read = event.bytesRead();
        Optional<Description.Register> register = registers.stream()
                .filter(each -> !written.isEmpty() && each.address() == address && each.number() == written.get(0))
                .filter(each -> event.chips().map(List.of(each.chip())::equals).orElse(true))
                .findFirst();
        if (register.isPresent() && messages.size() == 1 && written.size() == 2) {
            return "write " + register.get().name() + " " + RegisterText.brief(register.get(), written.get(1));
        }
        if (register.isPresent()
                && messages.size() == 2
                && written.size() == 1
                && read.size() == 1
                && messages.get(1).address() == address) {
            return "read " + register.get().name() + " -> " + RegisterText.brief(register.get(), read.get(0));
        }
        return messages.stream().map(EventText::message).collect(Collectors.joining(" "))
                + (read.isEmpty() ? "" : " -> " + someBytes(read));
    }

    private static String message(Event.Message message) {
        String address = "@" + Format.hex(message.address());
        return message.read()
                .map(count -> "r" + (message.block() ? "?" : count) + address)
                .orElseGet(
                        () -> ("w" + message.written().size() + address + " " + someBytes(message.written())).strip());
    }

    private static String someBytes(List<Integer> bytes) {
        return bytes.size() > MAX_BYTES ? bytes(bytes.subList(0, MAX_BYTES)) + " ..." : bytes(bytes);
    }
}

package dev.blemu.cli.view;

import dev.blemu.core.value.Format;
import dev.blemu.protocol.Fields;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;

/** Events and transfers, a line each. */
public final class EventView {
    /** The types that can be watched. */
    public static final List<String> TYPES = List.of("transfer", "state", "fault", "pin", "warning", "time");

    private static final int MAX_BYTES = 16;

    private EventView() {}

    /** The bench time, the type, and what happened. */
    public static String line(Fields event, Description description) {
        String time = event.has("nanos")
                ? BigDecimal.valueOf(event.whole("nanos"), 6)
                                .setScale(3, RoundingMode.HALF_UP)
                                .toPlainString() + " ms"
                : "";
        return String.format(Locale.ROOT, "%12s  %-8s  %s", time, event.text("type"), what(event, description));
    }

    /** Whether two events differ only in their time, and in how many {@code times} they are said to have come. */
    public static boolean isRepeat(Fields earlier, Fields event) {
        return essence(earlier).equals(essence(event));
    }

    public static String warning(Fields warning) {
        return "[" + warning.text("code") + "] " + warning.text("message") + ". " + warning.text("advice");
    }

    /** A transfer's status and, if it failed, where. */
    public static String status(Fields result) {
        return result.text("status")
                + (result.has("message")
                        ? " at message " + result.text("message") + ", byte " + result.text("byte")
                        : "");
    }

    /** Why a transfer failed. */
    public static String failure(Fields result) {
        String meaning =
                switch (result.text("status")) {
                    case "address-nack" -> "no device acknowledged the address";
                    case "data-nack" -> "the device did not acknowledge a byte";
                    case "arbitration-lost" -> "another master won the bus";
                    case "timeout" -> "SCL was held low for too long";
                    case "bus-busy" -> "the bus was not free";
                    default -> "the check byte was wrong";
                };
        return "the transfer failed with " + status(result) + ": " + meaning;
    }

    public static String bytes(List<?> bytes) {
        return bytes.stream()
                .map(each -> Format.hex(((Number) each).intValue()))
                .collect(Collectors.joining(" "));
    }

    private static Map<String, Object> essence(Fields event) {
        Map<String, Object> essence = new HashMap<>(event.members());
        essence.keySet().removeAll(List.of("nanos", "times"));
        return essence;
    }

    private static String what(Fields event, Description description) {
        return switch (event.text("type")) {
            case "transfer" -> transfer(event, description) + (event.has("message") ? ": " + status(event) : "");
            case "state" -> event.text("signal") + ": " + event.text("from") + " -> " + event.text("to");
            case "fault" -> event.text("kind") + " (id " + event.text("id") + ") " + event.text("change");
            case "pin" -> event.text("signal") + " = " + event.text("drive");
            case "warning" -> warning(event);
            case "deleted" -> "the bench " + event.text("bench") + " was deleted";
            case "missed" -> event.text("count") + " events came too fast and were dropped";
            default ->
                event.has("cycles")
                        ? event.text("chip") + " repeated a cycle of " + Format.nanos(event.whole("periodNanos")) + " "
                                + event.text("cycles") + " more times"
                        : "the bench was reset or restored";
        };
    }

    /** A read byte or write byte of a known register in words, and anything else in i2ctransfer's notation. */
    private static String transfer(Fields event, Description description) {
        List<Fields> messages = event.objects("messages");
        List<?> written = messages.get(0).list("write");
        List<?> read = event.list("data").stream()
                .flatMap(each -> ((List<?>) each).stream())
                .toList();
        Optional<RegisterView> register = written.isEmpty()
                ? Optional.empty()
                : description.register(
                        messages.get(0).integer("address"), written.get(0).toString());
        if (register.isPresent() && messages.size() == 1 && written.size() == 2) {
            return "write " + register.get().name() + " " + register.get().brief(((Number) written.get(1)).intValue());
        }
        if (register.isPresent()
                && messages.size() == 2
                && written.size() == 1
                && read.size() == 1
                && messages.get(1).get("address").equals(messages.get(0).get("address"))) {
            return "read " + register.get().name() + " -> " + register.get().brief(((Number) read.get(0)).intValue());
        }
        return messages.stream().map(EventView::message).collect(Collectors.joining(" "))
                + (read.isEmpty() ? "" : " -> " + someBytes(read));
    }

    private static String message(Fields message) {
        String address = "@" + Format.hex(message.integer("address"));
        return message.has("read")
                ? "r" + (message.flag("block") ? "?" : message.text("read")) + address
                : ("w" + message.list("write").size() + address + " " + someBytes(message.list("write"))).strip();
    }

    private static String someBytes(List<?> bytes) {
        return bytes.size() > MAX_BYTES ? bytes(bytes.subList(0, MAX_BYTES)) + " ..." : bytes(bytes);
    }
}

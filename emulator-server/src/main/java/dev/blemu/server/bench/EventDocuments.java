package dev.blemu.server.bench;

import dev.blemu.core.bus.Message;
import dev.blemu.core.event.Event;
import dev.blemu.core.value.Names;
import dev.blemu.protocol.Json;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Events as the parameters of {@code event} notifications. */
final class EventDocuments {
    static final List<String> TYPES = List.of("transfer", "state", "fault", "pin", "warning", "time");

    private static final Map<Class<? extends Event>, String> TYPE_BY_KIND = Map.of(
            Event.Transfer.class,
            "transfer",
            Event.State.class,
            "state",
            Event.Fault.class,
            "fault",
            Event.Pin.class,
            "pin",
            Event.Warning.class,
            "warning");

    private EventDocuments() {}

    /** The type that a subscriber means, who may write it in the plural. */
    static String type(String given) {
        String singular = Names.fold(given).replaceFirst("s$", "");
        return Names.pick("event type", TYPES.contains(singular) ? singular : given, TYPES, known -> known);
    }

    static String typeOf(Class<? extends Event> kind) {
        return TYPE_BY_KIND.getOrDefault(kind, "time");
    }

    static Map<String, Object> of(String bench, Event event) {
        Map<String, Object> document =
                Json.object("type", typeOf(event.getClass()), "bench", bench, "nanos", event.nanos());
        document.putAll(details(event));
        return document;
    }

    static Map<String, Object> missed(long count) {
        return Json.object("type", "missed", "count", count);
    }

    static Map<String, Object> deleted(String bench, long nanos) {
        return Json.object("type", "deleted", "bench", bench, "nanos", nanos);
    }

    static Map<String, Object> warning(Event.Warning warning) {
        return Json.object(
                "code",
                warning.mistake().code(),
                "message",
                warning.message(),
                "advice",
                warning.mistake().advice());
    }

    private static Map<String, Object> details(Event event) {
        if (event instanceof Event.Transfer transfer) {
            Map<String, Object> details = BusRequest.outcome(transfer.result());
            details.put(
                    "messages",
                    transfer.messages().stream().map(EventDocuments::message).toList());
            details.put("data", transfer.result().data());
            return details;
        }
        if (event instanceof Event.State state) {
            return Json.object("signal", state.signal(), "from", state.from(), "to", state.to());
        }
        if (event instanceof Event.Fault fault) {
            return Json.object("id", fault.id(), "kind", fault.kind(), "change", Names.word(fault.change()));
        }
        if (event instanceof Event.Pin pin) {
            return Json.object("signal", pin.signal(), "value", pin.value(), "drive", pin.drive());
        }
        if (event instanceof Event.Repeat repeat) {
            return Json.object(
                    "change",
                    "skipped",
                    "chip",
                    repeat.chip(),
                    "periodNanos",
                    repeat.periodNanos(),
                    "cycles",
                    repeat.times());
        }
        return event instanceof Event.Warning warning ? warning(warning) : Json.object("change", "restored");
    }

    static Map<String, Object> message(Message message) {
        return message.isRead()
                ? Json.object(
                        "address",
                        message.address(),
                        "read",
                        message.length(),
                        "block",
                        Optional.of(true).filter(block -> message.counted()))
                : Json.object("address", message.address(), "write", message.data());
    }
}

package dev.blemu.server.mapping;

import dev.blemu.core.bus.BusStatus;
import dev.blemu.core.bus.Message;
import dev.blemu.core.bus.TransferResult;
import dev.blemu.core.event.Event.Fault;
import dev.blemu.core.event.Event.Pin;
import dev.blemu.core.event.Event.Repeat;
import dev.blemu.core.event.Event.Rewind;
import dev.blemu.core.event.Event.State;
import dev.blemu.core.event.Event.Transfer;
import dev.blemu.core.event.Event.Warning;
import dev.blemu.core.value.Names;
import dev.blemu.protocol.Event;
import dev.blemu.protocol.TransferStatus;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;

/** Turns the core's events into those of the wire. */
public final class EventMapper {
    /** The core's events of one kind, and what each becomes on the wire. */
    private record Mapping<E extends dev.blemu.core.event.Event>(
            Class<E> kind, Event.Type type, BiFunction<String, E, Event> mapper) {
        Event apply(String bench, Object event) {
            return mapper.apply(bench, kind.cast(event));
        }
    }

    private static final List<Mapping<?>> MAPPINGS = List.of(
            new Mapping<>(Transfer.class, Event.Type.TRANSFER, EventMapper::transfer),
            new Mapping<>(
                    State.class,
                    Event.Type.STATE,
                    (bench, state) -> new Event.State(bench, state.nanos(), state.signal(), state.from(), state.to())),
            new Mapping<>(
                    Fault.class,
                    Event.Type.FAULT,
                    (bench, fault) -> new Event.Fault(
                            bench, fault.nanos(), fault.id(), fault.kind(), Names.word(fault.change()))),
            new Mapping<>(
                    Pin.class,
                    Event.Type.PIN,
                    (bench, pin) -> new Event.Pin(bench, pin.nanos(), pin.signal(), pin.value(), pin.drive())),
            new Mapping<>(
                    Warning.class,
                    Event.Type.WARNING,
                    (bench, warning) -> new Event.Warning(
                            bench,
                            warning.nanos(),
                            warning.mistake().code(),
                            warning.message(),
                            warning.mistake().advice())),
            new Mapping<>(
                    Repeat.class,
                    Event.Type.TIME,
                    (bench, repeat) -> new Event.Skipped(
                            bench, repeat.nanos(), repeat.chip(), repeat.periodNanos(), repeat.times())),
            new Mapping<>(Rewind.class, Event.Type.TIME, (bench, rewind) -> new Event.Restored(bench, rewind.nanos())));

    private EventMapper() {}

    public static Event of(String bench, dev.blemu.core.event.Event event) {
        return mapping(event.getClass()).apply(bench, event);
    }

    /** The type on the wire of the core's events of this class. */
    public static Event.Type typeOf(Class<?> kind) {
        return mapping(kind).type;
    }

    public static TransferStatus status(BusStatus status) {
        return switch (status) {
            case OK -> TransferStatus.OK;
            case ADDRESS_NACK -> TransferStatus.ADDRESS_NACK;
            case DATA_NACK -> TransferStatus.DATA_NACK;
            case ARBITRATION_LOST -> TransferStatus.ARBITRATION_LOST;
            case TIMEOUT -> TransferStatus.TIMEOUT;
            case BUS_BUSY -> TransferStatus.BUS_BUSY;
            case PEC_ERROR -> TransferStatus.PEC_ERROR;
        };
    }

    public static Event.Message message(Message message) {
        return message.isRead()
                ? new Event.Message(
                        message.address(), Optional.empty(), Optional.of(message.length()), message.counted())
                : new Event.Message(message.address(), Optional.of(message.data()), Optional.empty(), false);
    }

    public static Event.Transfer transfer(String bench, Transfer transfer) {
        TransferResult result = transfer.result();
        Optional<TransferResult> failed = Optional.of(result).filter(each -> !each.isOk());
        return new Event.Transfer(
                bench,
                transfer.nanos(),
                status(result.status()),
                failed.map(TransferResult::message),
                failed.map(TransferResult::position),
                transfer.messages().stream().map(EventMapper::message).toList(),
                result.data(),
                transfer.chips());
    }

    private static Mapping<?> mapping(Class<?> kind) {
        for (Mapping<?> mapping : MAPPINGS) {
            if (mapping.kind == kind) {
                return mapping;
            }
        }
        throw new IllegalStateException(kind + " has no form on the wire");
    }
}

package dev.blemu.protocol;

import java.util.List;
import java.util.Optional;

/** What a server tells a subscriber. */
public sealed interface Event {
    enum Type {
        TRANSFER,
        STATE,
        FAULT,
        PIN,
        WARNING,
        TIME,
        DELETED,
        MISSED,
        MONITOR;

        /** The types that one can subscribe to. The others need no subscription of their own. */
        public static List<Type> selectable() {
            return List.of(TRANSFER, STATE, FAULT, PIN, WARNING, TIME);
        }
    }

    Type type();

    <T> T accept(Visitor<T> visitor);

    /** An event that has its bench, and a bench time. */
    sealed interface OnBench extends Event {
        String bench();

        long nanos();
    }

    /** A transfer has ended. {@code data} has the bytes of each completed read. If several chips have its address, {@code chips} are those that were connected. */
    record Transfer(
            String bench,
            long nanos,
            TransferStatus status,
            Optional<Integer> message,
            @Named("byte") Optional<Integer> position,
            List<Message> messages,
            List<List<Integer>> data,
            Optional<List<String>> chips)
            implements OnBench {
        public Optional<BusResult.Failed> failure() {
            return message.map(index -> new BusResult.Failed(status, index, position.orElse(0)));
        }

        /** The bytes of all its reads, one after another. */
        public List<Integer> bytesRead() {
            return data.stream().flatMap(List::stream).toList();
        }

        @Override
        public Type type() {
            return Type.TRANSFER;
        }

        @Override
        public <T> T accept(Visitor<T> visitor) {
            return visitor.transfer(this);
        }
    }

    /** A signal whose value is a word has changed. */
    record State(String bench, long nanos, String signal, String from, String to) implements OnBench {
        @Override
        public Type type() {
            return Type.STATE;
        }

        @Override
        public <T> T accept(Visitor<T> visitor) {
            return visitor.state(this);
        }
    }

    record Fault(String bench, long nanos, int id, String kind, String change) implements OnBench {
        @Override
        public Type type() {
            return Type.FAULT;
        }

        @Override
        public <T> T accept(Visitor<T> visitor) {
            return visitor.fault(this);
        }
    }

    /** An input was set, or a digital output has changed. */
    record Pin(String bench, long nanos, String signal, double value, String drive) implements OnBench {
        @Override
        public Type type() {
            return Type.PIN;
        }

        @Override
        public <T> T accept(Visitor<T> visitor) {
            return visitor.pin(this);
        }
    }

    /** A driver has made a mistake. */
    record Warning(String bench, long nanos, String code, String message, String advice) implements OnBench {
        @Override
        public Type type() {
            return Type.WARNING;
        }

        @Override
        public <T> T accept(Visitor<T> visitor) {
            return visitor.warning(this);
        }
    }

    /** The bench was reset or restored. */
    record Restored(String bench, long nanos) implements OnBench {
        @Override
        public Type type() {
            return Type.TIME;
        }

        @Override
        public <T> T accept(Visitor<T> visitor) {
            return visitor.restored(this);
        }
    }

    /** A chip has repeated a cycle this many more times, and their events are left out. */
    record Skipped(String bench, long nanos, String chip, long periodNanos, long cycles) implements OnBench {
        @Override
        public Type type() {
            return Type.TIME;
        }

        @Override
        public <T> T accept(Visitor<T> visitor) {
            return visitor.skipped(this);
        }
    }

    record Deleted(String bench, long nanos) implements OnBench {
        @Override
        public Type type() {
            return Type.DELETED;
        }

        @Override
        public <T> T accept(Visitor<T> visitor) {
            return visitor.deleted(this);
        }
    }

    /** One of the subscriber's own monitors has tripped, on this {@code value}. */
    record Tripped(String bench, long nanos, int id, Scalar value) implements OnBench {
        @Override
        public Type type() {
            return Type.MONITOR;
        }

        @Override
        public <T> T accept(Visitor<T> visitor) {
            return visitor.tripped(this);
        }
    }

    /** The subscriber was too slow, and this many events were dropped here. */
    record Missed(long count) implements Event {
        @Override
        public Type type() {
            return Type.MISSED;
        }

        @Override
        public <T> T accept(Visitor<T> visitor) {
            return visitor.missed(this);
        }
    }

    /** One message of a {@link Transfer}, which has either {@code write} or {@code read}. */
    record Message(
            int address,
            Optional<List<Integer>> write,
            Optional<Integer> read,
            @As(Shape.FLAG) boolean block) {
        /** Empty for a read. */
        public List<Integer> written() {
            return write.orElse(List.of());
        }
    }

    interface Visitor<T> {
        T transfer(Transfer event);

        T state(State event);

        T fault(Fault event);

        T pin(Pin event);

        T warning(Warning event);

        T restored(Restored event);

        T skipped(Skipped event);

        T deleted(Deleted event);

        T missed(Missed event);

        T tripped(Tripped event);
    }
}

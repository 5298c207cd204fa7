package dev.blemu.cli.sweep;

import dev.blemu.protocol.Event;
import java.util.List;
import java.util.stream.IntStream;

/** What transfers have in common that differ only in their data: the same messages, to the same register of the same chip. */
record Shape(List<Event.Message> messages, List<String> chips) {
    static Shape of(Event.Transfer transfer) {
        return new Shape(
                transfer.messages().stream().map(Shape::withoutData).toList(),
                transfer.chips().orElse(List.of()));
    }

    private static Event.Message withoutData(Event.Message message) {
        return new Event.Message(
                message.address(),
                message.write()
                        .map(bytes -> IntStream.range(0, bytes.size())
                                .mapToObj(at -> at == 0 ? bytes.get(0) : 0)
                                .toList()),
                message.read(),
                message.block());
    }
}

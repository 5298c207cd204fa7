package dev.blemu.server.traffic;

import dev.blemu.core.value.Format;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The bytes from one start to the next. {@code head} is the address byte. */
public record CapturedMessage(CapturedByte head, List<CapturedByte> data) {
    public int address() {
        return head.value() >> 1;
    }

    public boolean isRead() {
        return (head.value() & 1) != 0;
    }

    /** The bytes that the target has to answer. */
    public List<CapturedByte> sent() {
        return isRead()
                ? List.of(head)
                : Stream.concat(Stream.of(head), data.stream()).toList();
    }

    public List<Integer> values() {
        return data.stream().map(CapturedByte::value).toList();
    }

    /** In i2ctransfer's notation, with what was read, and {@code NACK} after each byte that the target has refused. */
    @Override
    public String toString() {
        return (isRead() ? "r" : "w") + data.size() + "@" + Format.hex(address()) + refusal(head)
                + (isRead() && !data.isEmpty() ? " ->" : "")
                + data.stream()
                        .map(each -> " " + Format.hex(each.value()) + (isRead() ? "" : refusal(each)))
                        .collect(Collectors.joining());
    }

    private static String refusal(CapturedByte sent) {
        return sent.answer() == CapturedByte.Answer.NACK ? " NACK" : "";
    }
}

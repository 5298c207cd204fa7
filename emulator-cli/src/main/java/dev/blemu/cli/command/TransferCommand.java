package dev.blemu.cli.command;

import dev.blemu.cli.view.EventView;
import dev.blemu.core.value.Names;
import dev.blemu.core.value.Unit;
import dev.blemu.core.value.Values;
import dev.blemu.protocol.Fields;
import dev.blemu.protocol.Json;
import dev.blemu.protocol.Method;
import dev.blemu.protocol.Protocol;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * {@code transfer}: messages in i2ctransfer's notation. A message without an address keeps the last one, {@code r?} reads a
 * counted block, and a byte that ends in {@code =}, {@code +} or {@code -} fills the rest of its message.
 */
final class TransferCommand implements Observable {
    private static final Pattern MESSAGE = Pattern.compile("(?i)([rw])(\\?|[0-9][0-9a-fx]*)(?:@(.+))?");

    private final Word first;
    private final List<Map<String, Object>> messages = new ArrayList<>();

    TransferCommand(Words words) {
        first = words.peek();
        int address = -1;
        do {
            Word word = words.take("a message such as w1@0x2c");
            Matcher parts = MESSAGE.matcher(word.text());
            if (!parts.matches() || Names.fold(word.text()).startsWith("w?")) {
                throw word.error(Names.quote(word.text())
                        + (Values.looksNumeric(word.text()) && !messages.isEmpty()
                                ? " is one byte more than the message before it takes"
                                : " is not a message; write rLENGTH@ADDRESS, or wLENGTH@ADDRESS and that many bytes"));
            }
            address = parts.group(3) == null ? address : word.read(text -> (int) Values.whole(parts.group(3), 0, 0x7F));
            if (address < 0) {
                throw word.error("the first message needs an address, like " + word.text() + "@0x2c");
            }
            if (messages.size() == Protocol.MAX_TRANSFER_MESSAGES) {
                throw word.error("a transfer has at most " + Protocol.MAX_TRANSFER_MESSAGES + " messages");
            }
            boolean block = parts.group(2).equals("?");
            int length =
                    block ? 1 : word.read(text -> (int) Values.whole(parts.group(2), 0, Protocol.MAX_TRANSFER_BYTES));
            messages.add(
                    parts.group(1).equalsIgnoreCase("r")
                            ? Json.object("address", address, "read", length, "block", block)
                            : Json.object("address", address, "write", bytes(words, word, length)));
        } while (!words.isEmpty());
    }

    @Override
    public Outcome run(Remote remote) {
        Fields result = transfer(remote);
        return Outcome.ofTransfer(
                result,
                () -> result.list("data").stream()
                        .map(read -> EventView.bytes((List<?>) read))
                        .collect(Collectors.joining("\n")));
    }

    @Override
    public Gauge gauge(Remote remote, List<Word> expected, Optional<Word> mask) {
        Word head = Observable.single(expected.subList(0, 1), mask);
        if (!Values.looksNumeric(head.text())) {
            return Observable.ofStatus(Observable.single(expected), () -> transfer(remote));
        }
        List<Long> wanted = expected.stream()
                .map(word -> word.read(text -> Values.whole(text, 0, 0xFF)))
                .toList();
        return new Gauge(
                Optional.of(Unit.COUNT).filter(unit -> wanted.size() == 1),
                wanted.get(0).doubleValue(),
                EventView.bytes(wanted),
                () -> {
                    Fields result = transfer(remote);
                    if (!result.has("data")) {
                        return new Sample(Double.NaN, EventView.status(result));
                    }
                    List<?> actual = result.list("data").stream()
                            .flatMap(read -> ((List<?>) read).stream())
                            .toList();
                    if (wanted.size() > 1) {
                        return Sample.matching(actual.equals(wanted), EventView.bytes(actual));
                    }
                    return new Sample(
                            actual.size() == 1 ? ((Number) actual.get(0)).doubleValue() - wanted.get(0) : Double.NaN,
                            actual.isEmpty() ? "no bytes" : EventView.bytes(actual));
                });
    }

    private Fields transfer(Remote remote) {
        return remote.call(field -> first, Method.TRANSFER, Json.object("messages", messages));
    }

    private static List<Integer> bytes(Words words, Word message, int length) {
        List<Integer> bytes = new ArrayList<>();
        while (bytes.size() < length) {
            if (words.isEmpty() || MESSAGE.matcher(words.peek().text()).matches()) {
                throw message.error(
                        Names.quote(message.text()) + " takes " + length + " bytes, but " + bytes.size() + " follow");
            }
            Word word = words.take("a byte");
            int fill = word.text().isEmpty()
                    ? -1
                    : "-=+".indexOf(word.text().charAt(word.text().length() - 1));
            int value = word.read(text ->
                    (int) Values.whole(fill < 0 ? text : text.substring(0, text.length() - 1), 0, 0xFF));
            do {
                bytes.add(value & 0xFF);
                value += fill - 1;
            } while (fill >= 0 && bytes.size() < length);
        }
        return bytes;
    }
}

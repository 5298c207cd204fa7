package dev.blemu.cli.command;

import dev.blemu.core.value.Codes;
import dev.blemu.core.value.Expected;
import dev.blemu.core.value.Names;
import dev.blemu.core.value.Unit;
import dev.blemu.core.value.Values;
import dev.blemu.protocol.BusRequest;
import dev.blemu.protocol.BusResult;
import dev.blemu.protocol.Protocol;
import dev.blemu.server.scope.Sample;
import dev.blemu.server.text.EventText;
import java.util.ArrayList;
import java.util.List;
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
    private final List<BusRequest.Message> messages = new ArrayList<>();

    private int bytesRead;
    private boolean readsBlock;

    TransferCommand(Words words) {
        first = words.peek();
        int address = -1;
        do {
            Word word = words.take("a message such as w1@0x2c");
            Matcher parts = MESSAGE.matcher(word.text());
            if (!parts.matches() || Names.fold(word.text()).startsWith("w?")) {
                throw word.error(Names.quote(word.text())
                        + (Codes.looksLikeOne(word.text()) && !messages.isEmpty()
                                ? " is one byte more than the message before it takes"
                                : " is not a message; write rLENGTH@ADDRESS, or wLENGTH@ADDRESS and that many bytes"));
            }
            address = parts.group(3) == null ? address : word.read(text -> Codes.of(parts.group(3), 0, 0x7F));
            if (address < 0) {
                throw word.error("the first message needs an address, like " + word.text() + "@0x2c");
            }
            if (messages.size() == Protocol.MAX_TRANSFER_MESSAGES) {
                throw word.error("a transfer has at most " + Protocol.MAX_TRANSFER_MESSAGES + " messages");
            }
            boolean block = parts.group(2).equals("?");
            int length =
                    block ? 1 : word.read(text -> (int) Values.whole(parts.group(2), 0, Protocol.MAX_TRANSFER_BYTES));
            boolean reads = parts.group(1).equalsIgnoreCase("r");
            bytesRead += reads ? length : 0;
            readsBlock |= block;
            messages.add(
                    reads
                            ? BusRequest.Message.reading(address, length, block)
                            : BusRequest.Message.writing(
                                    address, bytes(words, word, length).stream().mapToInt(Integer::intValue)));
        } while (!words.isEmpty());
    }

    @Override
    public Outcome run(Remote remote) {
        BusResult result = transfer(remote);
        return result instanceof BusResult.Reads reads
                ? Outcome.of(reads.data().stream().map(EventText::bytes).collect(Collectors.joining("\n")), result)
                : Outcome.failed(result);
    }

    @Override
    public Gauge gauge(Remote remote, List<Word> expected, Optional<Word> mask) {
        Word head = Observable.single(expected.subList(0, 1), mask);
        if (!Codes.looksLikeOne(head.text())) {
            return Observable.ofStatus(Observable.single(expected), () -> transfer(remote), Optional.empty());
        }
        List<Integer> wanted = expected.stream()
                .map(word -> word.read(text -> Codes.of(text, 0, 0xFF)))
                .toList();
        return new Gauge(
                Optional.of(Expected.of(wanted.get(0).doubleValue(), Unit.COUNT))
                        .filter(only -> wanted.size() == 1),
                EventText.bytes(wanted),
                () -> {
                    BusResult result = transfer(remote);
                    if (!(result instanceof BusResult.Reads reads)) {
                        return new Sample(Double.NaN, EventText.status(result));
                    }
                    List<Integer> actual =
                            reads.data().stream().flatMap(List::stream).toList();
                    if (wanted.size() > 1) {
                        return Sample.matching(actual.equals(wanted), EventText.bytes(actual));
                    }
                    return new Sample(
                            actual.size() == 1 ? actual.get(0).doubleValue() : Double.NaN,
                            actual.isEmpty() ? "no bytes" : EventText.bytes(actual));
                },
                Optional.of(new Span("byte", 0, 0xFF)),
                Optional.empty());
    }

    @Override
    public Optional<String> neverEquals(List<Word> expected) {
        return Codes.looksLikeOne(expected.get(0).text()) && !readsBlock && bytesRead != expected.size()
                ? Optional.of("the transfer reads " + bytesRead + (bytesRead == 1 ? " byte" : " bytes") + ", not "
                        + expected.size())
                : Optional.empty();
    }

    private BusResult transfer(Remote remote) {
        return remote.call(field -> first, new BusRequest.Transfer(messages));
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
            int value = word.read(text -> Codes.of(fill < 0 ? text : text.substring(0, text.length() - 1), 0, 0xFF));
            do {
                bytes.add(value & 0xFF);
                value += fill - 1;
            } while (fill >= 0 && bytes.size() < length);
        }
        return bytes;
    }
}

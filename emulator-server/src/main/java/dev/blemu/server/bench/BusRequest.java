package dev.blemu.server.bench;

import static java.util.Objects.requireNonNull;

import dev.blemu.core.bench.Bench;
import dev.blemu.core.bus.BusStatus;
import dev.blemu.core.bus.Message;
import dev.blemu.core.bus.Smbus;
import dev.blemu.core.bus.Transfer;
import dev.blemu.core.bus.TransferResult;
import dev.blemu.core.value.Format;
import dev.blemu.core.value.InputException;
import dev.blemu.core.value.Names;
import dev.blemu.core.value.Values;
import dev.blemu.protocol.Fields;
import dev.blemu.protocol.Json;
import dev.blemu.protocol.Method;
import dev.blemu.protocol.Protocol;
import dev.blemu.protocol.ProtocolException;
import dev.blemu.protocol.Request;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** Carries out one SMBus call or I2C transfer. Every parameter is read before the first bit goes out. */
final class BusRequest {
    private static final Map<BusStatus, String> STATUS_WORDS =
            Arrays.stream(BusStatus.values()).collect(Collectors.toMap(status -> status, Names::word));

    private final Bench bench;
    private final Method method;
    private final Fields params;

    BusRequest(Bench bench, Request request) {
        this.bench = bench;
        this.method = request.method();
        this.params = request.params();
    }

    Map<String, Object> execute() {
        long eventsBefore = bench.wireEvents();
        TransferResult result = method == Method.TRANSFER ? bench.bus().transfer(messages()) : smbus();
        if (result.status() == BusStatus.TIMEOUT && bench.wireEvents() - eventsBefore > Transfer.MAX_EVENTS) {
            throw new ProtocolException(
                    ProtocolException.STOPPED,
                    "the transfer stopped at bench time " + Format.nanos(bench.now()) + ", in message "
                            + result.message() + " at byte " + result.position() + ": one transfer may run "
                            + Transfer.MAX_EVENTS + " events in its wire time. Raise bus-speed, or send less at once");
        }
        Map<String, Object> reply = outcome(result);
        if (!result.isOk()) {
            return reply;
        }
        switch (method) {
            case READ_BYTE, READ_BYTE_DATA ->
                reply.put("value", result.data().get(0).get(0));
            case READ_WORD_DATA, PROCESS_CALL ->
                reply.put(
                        "value",
                        result.data().get(0).get(0) | result.data().get(0).get(1) << 8);
            case READ_BLOCK_DATA, BLOCK_PROCESS_CALL, READ_I2C_BLOCK_DATA ->
                reply.put("data", result.data().get(0));
            case TRANSFER -> reply.put("data", result.data());
            default -> {}
        }
        return reply;
    }

    /** The status and, after a failure, where it struck. */
    static Map<String, Object> outcome(TransferResult result) {
        String status = requireNonNull(STATUS_WORDS.get(result.status()));
        Map<String, Object> outcome = Json.smallObject();
        outcome.put("status", status);
        if (!result.isOk()) {
            outcome.put("message", result.message());
            outcome.put("byte", result.position());
        }
        return outcome;
    }

    private TransferResult smbus() {
        Smbus smbus = bench.smbus(number("address", 0x7F), params.flag("pec"));
        return switch (method) {
            case QUICK -> smbus.quick(params.flag("read"));
            case READ_BYTE -> smbus.readByte();
            case WRITE_BYTE -> smbus.writeByte(number("value", 0xFF));
            case READ_BYTE_DATA -> smbus.readByteData(register());
            case WRITE_BYTE_DATA -> smbus.writeByteData(register(), number("value", 0xFF));
            case READ_WORD_DATA -> smbus.readWordData(register());
            case WRITE_WORD_DATA -> smbus.writeWordData(register(), number("value", 0xFFFF));
            case PROCESS_CALL -> smbus.processCall(register(), number("value", 0xFFFF));
            case READ_BLOCK_DATA -> smbus.readBlockData(register());
            case WRITE_BLOCK_DATA -> smbus.writeBlockData(register(), bytes("data", params.list("data")));
            case BLOCK_PROCESS_CALL -> smbus.blockProcessCall(register(), bytes("data", params.list("data")));
            case READ_I2C_BLOCK_DATA -> smbus.readI2cBlockData(register(), number("length", Protocol.MAX_BLOCK_BYTES));
            case WRITE_I2C_BLOCK_DATA -> smbus.writeI2cBlockData(register(), bytes("data", params.list("data")));
            default -> throw new IllegalArgumentException(method + " is not an SMBus call");
        };
    }

    List<Message> messages() {
        List<Message> messages = new ArrayList<>();
        for (Fields message : params.objects("messages")) {
            String place = "messages[" + messages.size() + "].";
            int address = number(place + "address", message.get("address"), 0, 0x7F);
            if (message.has("write")) {
                messages.add(Message.write(address, bytes(place + "write", message.list("write"))));
            } else {
                boolean block = message.flag("block");
                int length = number(place + "read", message.get("read"), block ? 1 : 0, Protocol.MAX_TRANSFER_BYTES);
                messages.add(new Message(address, true, List.of(), length, block));
            }
        }
        return messages;
    }

    private int register() {
        return params.get("register") instanceof String name
                ? InputException.inField("register", () -> bench.register(name))
                : number("register", 0xFF);
    }

    private int number(String name, int max) {
        return number(name, params.get(name), 0, max);
    }

    private static List<Integer> bytes(String field, List<?> values) {
        return values.stream().map(value -> number(field, value, 0, 0xFF)).toList();
    }

    private static int number(String field, Object value, int min, int max) {
        if (value instanceof Long whole && whole >= min && whole <= max) {
            return whole.intValue();
        }
        return InputException.inField(field, () -> (int) Values.whole(value.toString(), min, max));
    }
}

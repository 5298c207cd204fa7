package dev.blemu.server.request;

import dev.blemu.core.bench.Bench;
import dev.blemu.core.bus.BusStatus;
import dev.blemu.core.bus.Message;
import dev.blemu.core.bus.Smbus;
import dev.blemu.core.bus.TransferResult;
import dev.blemu.core.value.Codes;
import dev.blemu.core.value.Format;
import dev.blemu.core.value.InputException;
import dev.blemu.protocol.BusRequest;
import dev.blemu.protocol.BusRequest.BlockProcessCall;
import dev.blemu.protocol.BusRequest.ProcessCall;
import dev.blemu.protocol.BusRequest.Quick;
import dev.blemu.protocol.BusRequest.ReadBlockData;
import dev.blemu.protocol.BusRequest.ReadByte;
import dev.blemu.protocol.BusRequest.ReadByteData;
import dev.blemu.protocol.BusRequest.ReadI2cBlockData;
import dev.blemu.protocol.BusRequest.ReadWordData;
import dev.blemu.protocol.BusRequest.Transfer;
import dev.blemu.protocol.BusRequest.WriteBlockData;
import dev.blemu.protocol.BusRequest.WriteByte;
import dev.blemu.protocol.BusRequest.WriteByteData;
import dev.blemu.protocol.BusRequest.WriteI2cBlockData;
import dev.blemu.protocol.BusRequest.WriteWordData;
import dev.blemu.protocol.BusResult;
import dev.blemu.protocol.Protocol;
import dev.blemu.protocol.ProtocolException;
import dev.blemu.protocol.Scalar;
import dev.blemu.protocol.TransferStatus;
import dev.blemu.server.bench.HostedBench;
import dev.blemu.server.mapping.EventMapper;
import java.util.ArrayList;
import java.util.List;

/** Carries out an SMBus call or an I2C transfer. Every parameter is checked before the first bit goes out. */
public final class BusHandler implements BusRequest.Visitor<BusResult> {
    /** The most events that one transfer may run in its wire time. */
    static final int MAX_EVENTS = dev.blemu.core.bus.Transfer.MAX_EVENTS;

    private final Bench bench;
    private final long eventsBefore;

    private BusHandler(Bench bench) {
        this.bench = bench;
        eventsBefore = bench.wireEvents();
    }

    /** The caller holds the bench's lock. */
    public static BusResult handle(HostedBench hosted, Bench bench, BusRequest<?> request) {
        return hosted.input(
                request,
                () -> hosted.heldBus().isHeld()
                        ? new BusResult.Failed(TransferStatus.BUS_BUSY, 0, 0)
                        : request.accept(new BusHandler(bench)));
    }

    /** Checks one message of a transfer. An error names its field after {@code place}. */
    public static Message message(String place, BusRequest.Message message) {
        int address = number(place + "address", message.address(), 0x7F);
        if (message.write().isPresent()) {
            return Message.write(address, bytes(place + "write", message.write().get()));
        }
        int length = number(
                place + "read", message.read().orElseThrow(), message.block() ? 1 : 0, Protocol.MAX_TRANSFER_BYTES);
        return new Message(address, true, List.of(), length, message.block());
    }

    @Override
    public BusResult quick(Quick request) {
        return done(smbus(request.address(), false).quick(request.read()));
    }

    @Override
    public BusResult readByte(ReadByte request) {
        return byteValue(smbus(request.address(), request.pec()).readByte());
    }

    @Override
    public BusResult writeByte(WriteByte request) {
        return done(smbus(request.address(), request.pec()).writeByte(number("value", request.value(), 0xFF)));
    }

    @Override
    public BusResult readByteData(ReadByteData request) {
        return byteValue(
                smbus(request.address(), request.pec()).readByteData(register(request.address(), request.register())));
    }

    @Override
    public BusResult writeByteData(WriteByteData request) {
        Smbus smbus = smbus(request.address(), request.pec());
        int register = register(request.address(), request.register());
        int value = request.value().isNumber()
                ? number("value", request.value(), 0xFF)
                : level(
                        number("address", request.address(), 0x7F),
                        register,
                        request.value().text());
        return done(smbus.writeByteData(register, value));
    }

    @Override
    public BusResult readWordData(ReadWordData request) {
        return wordValue(
                smbus(request.address(), request.pec()).readWordData(register(request.address(), request.register())));
    }

    @Override
    public BusResult writeWordData(WriteWordData request) {
        return done(smbus(request.address(), request.pec())
                .writeWordData(
                        register(request.address(), request.register()), number("value", request.value(), 0xFFFF)));
    }

    @Override
    public BusResult processCall(ProcessCall request) {
        return wordValue(smbus(request.address(), request.pec())
                .processCall(
                        register(request.address(), request.register()), number("value", request.value(), 0xFFFF)));
    }

    @Override
    public BusResult readBlockData(ReadBlockData request) {
        return block(
                smbus(request.address(), request.pec()).readBlockData(register(request.address(), request.register())));
    }

    @Override
    public BusResult writeBlockData(WriteBlockData request) {
        return done(smbus(request.address(), request.pec())
                .writeBlockData(register(request.address(), request.register()), bytes("data", request.data())));
    }

    @Override
    public BusResult blockProcessCall(BlockProcessCall request) {
        return block(smbus(request.address(), request.pec())
                .blockProcessCall(register(request.address(), request.register()), bytes("data", request.data())));
    }

    @Override
    public BusResult readI2cBlockData(ReadI2cBlockData request) {
        return block(smbus(request.address(), false)
                .readI2cBlockData(
                        register(request.address(), request.register()),
                        number("length", request.length(), Protocol.MAX_BLOCK_BYTES)));
    }

    @Override
    public BusResult writeI2cBlockData(WriteI2cBlockData request) {
        return done(smbus(request.address(), false)
                .writeI2cBlockData(register(request.address(), request.register()), bytes("data", request.data())));
    }

    @Override
    public BusResult transfer(Transfer request) {
        List<Message> messages = new ArrayList<>();
        for (BusRequest.Message message : request.messages()) {
            messages.add(message("messages[" + messages.size() + "].", message));
        }
        TransferResult result = bench.bus().transfer(messages);
        return result.isOk() ? new BusResult.Reads(result.data()) : failed(result);
    }

    private BusResult done(TransferResult result) {
        return result.isOk() ? new BusResult.Done() : failed(result);
    }

    private BusResult byteValue(TransferResult result) {
        return result.isOk() ? new BusResult.ByteValue(result.data().get(0).get(0)) : failed(result);
    }

    private BusResult wordValue(TransferResult result) {
        return result.isOk()
                ? new BusResult.WordValue(
                        result.data().get(0).get(0) | result.data().get(0).get(1) << 8)
                : failed(result);
    }

    private BusResult block(TransferResult result) {
        return result.isOk() ? new BusResult.Block(result.data().get(0)) : failed(result);
    }

    private BusResult failed(TransferResult result) {
        if (result.status() == BusStatus.TIMEOUT && bench.wireEvents() - eventsBefore > MAX_EVENTS) {
            throw new ProtocolException(
                    ProtocolException.STOPPED,
                    "the transfer stopped at bench time " + Format.nanos(bench.now()) + ", in message "
                            + result.message() + " at byte " + result.position() + ": one transfer may run "
                            + MAX_EVENTS + " events in its wire time. Raise bus-speed, or send less at once");
        }
        return new BusResult.Failed(EventMapper.status(result.status()), result.message(), result.position());
    }

    private Smbus smbus(Scalar address, boolean pec) {
        return bench.smbus(number("address", address, 0x7F), pec);
    }

    private int register(Scalar address, Scalar register) {
        return register.isNumber()
                ? number("register", register, 0xFF)
                : InputException.inField(
                        "register",
                        () -> bench.registers().numberAt(number("address", address, 0x7F), register.text()));
    }

    /** A register that holds a level also takes a percentage. */
    private int level(int address, int register, String text) {
        boolean isLevel = bench.registers()
                .at(address, register)
                .filter(entry -> entry.register().isLevel())
                .isPresent();
        return InputException.inField("value", () -> Codes.value(text, 0xFF, isLevel));
    }

    private static List<Integer> bytes(String field, List<Scalar> values) {
        return values.stream().map(value -> number(field, value, 0xFF)).toList();
    }

    static int number(String field, Scalar value, int max) {
        return number(field, value, 0, max);
    }

    private static int number(String field, Scalar value, int min, int max) {
        if (value.value() instanceof Long whole && whole >= min && whole <= max) {
            return whole.intValue();
        }
        return InputException.inField(field, () -> Codes.of(value.text(), min, max));
    }
}

package dev.blemu.protocol;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** An SMBus call or an I2C transfer. Its result is an {@code S} if it goes through, and else {@link BusResult.Failed}. */
public sealed interface BusRequest<S extends BusResult> extends Request<BusResult> {
    @Wire(value = "smbus.quick", operation = 0x10)
    record Quick(
            @As(Shape.ADDRESS) Scalar address,
            @As(Shape.FLAG) boolean read) implements BusRequest<BusResult.Done> {
        @Override
        public <T> T accept(Visitor<T> visitor) {
            return visitor.quick(this);
        }
    }

    @Wire(value = "smbus.readByte", operation = 0x11)
    record ReadByte(
            @As(Shape.ADDRESS) Scalar address,
            @As(Shape.PEC) boolean pec) implements BusRequest<BusResult.ByteValue> {
        @Override
        public <T> T accept(Visitor<T> visitor) {
            return visitor.readByte(this);
        }
    }

    @Wire(value = "smbus.writeByte", operation = 0x12)
    record WriteByte(
            @As(Shape.ADDRESS) Scalar address,
            @As(Shape.BYTE) Scalar value,
            @As(Shape.PEC) boolean pec) implements BusRequest<BusResult.Done> {
        @Override
        public <T> T accept(Visitor<T> visitor) {
            return visitor.writeByte(this);
        }
    }

    @Wire(value = "smbus.readByteData", operation = 0x13)
    record ReadByteData(
            @As(Shape.ADDRESS) Scalar address,
            @As(Shape.REGISTER) Scalar register,
            @As(Shape.PEC) boolean pec) implements BusRequest<BusResult.ByteValue> {
        @Override
        public <T> T accept(Visitor<T> visitor) {
            return visitor.readByteData(this);
        }
    }

    @Wire(value = "smbus.writeByteData", operation = 0x14)
    record WriteByteData(
            @As(Shape.ADDRESS) Scalar address,
            @As(Shape.REGISTER) Scalar register,
            @As(Shape.BYTE) Scalar value,
            @As(Shape.PEC) boolean pec)
            implements BusRequest<BusResult.Done> {
        @Override
        public <T> T accept(Visitor<T> visitor) {
            return visitor.writeByteData(this);
        }
    }

    @Wire(value = "smbus.readWordData", operation = 0x15)
    record ReadWordData(
            @As(Shape.ADDRESS) Scalar address,
            @As(Shape.REGISTER) Scalar register,
            @As(Shape.PEC) boolean pec) implements BusRequest<BusResult.WordValue> {
        @Override
        public <T> T accept(Visitor<T> visitor) {
            return visitor.readWordData(this);
        }
    }

    @Wire(value = "smbus.writeWordData", operation = 0x16)
    record WriteWordData(
            @As(Shape.ADDRESS) Scalar address,
            @As(Shape.REGISTER) Scalar register,
            @As(Shape.WORD) Scalar value,
            @As(Shape.PEC) boolean pec)
            implements BusRequest<BusResult.Done> {
        @Override
        public <T> T accept(Visitor<T> visitor) {
            return visitor.writeWordData(this);
        }
    }

    @Wire(value = "smbus.processCall", operation = 0x17)
    record ProcessCall(
            @As(Shape.ADDRESS) Scalar address,
            @As(Shape.REGISTER) Scalar register,
            @As(Shape.WORD) Scalar value,
            @As(Shape.PEC) boolean pec)
            implements BusRequest<BusResult.WordValue> {
        @Override
        public <T> T accept(Visitor<T> visitor) {
            return visitor.processCall(this);
        }
    }

    @Wire(value = "smbus.readBlockData", operation = 0x18)
    record ReadBlockData(
            @As(Shape.ADDRESS) Scalar address,
            @As(Shape.REGISTER) Scalar register,
            @As(Shape.PEC) boolean pec) implements BusRequest<BusResult.Block> {
        @Override
        public <T> T accept(Visitor<T> visitor) {
            return visitor.readBlockData(this);
        }
    }

    @Wire(value = "smbus.writeBlockData", operation = 0x19)
    record WriteBlockData(
            @As(Shape.ADDRESS) Scalar address,
            @As(Shape.REGISTER) Scalar register,
            @As(Shape.BLOCK) List<Scalar> data,
            @As(Shape.PEC) boolean pec)
            implements BusRequest<BusResult.Done> {
        @Override
        public <T> T accept(Visitor<T> visitor) {
            return visitor.writeBlockData(this);
        }
    }

    @Wire(value = "smbus.blockProcessCall", operation = 0x1A)
    record BlockProcessCall(
            @As(Shape.ADDRESS) Scalar address,
            @As(Shape.REGISTER) Scalar register,
            @As(Shape.BLOCK) List<Scalar> data,
            @As(Shape.PEC) boolean pec)
            implements BusRequest<BusResult.Block> {
        @Override
        public <T> T accept(Visitor<T> visitor) {
            return visitor.blockProcessCall(this);
        }
    }

    @Wire(value = "smbus.readI2CBlockData", operation = 0x1B)
    record ReadI2cBlockData(
            @As(Shape.ADDRESS) Scalar address,
            @As(Shape.REGISTER) Scalar register,
            @As(Shape.BYTE) Scalar length) implements BusRequest<BusResult.Block> {
        @Override
        public <T> T accept(Visitor<T> visitor) {
            return visitor.readI2cBlockData(this);
        }
    }

    @Wire(value = "smbus.writeI2CBlockData", operation = 0x1C)
    record WriteI2cBlockData(
            @As(Shape.ADDRESS) Scalar address,
            @As(Shape.REGISTER) Scalar register,
            @As(Shape.BLOCK) List<Scalar> data) implements BusRequest<BusResult.Done> {
        @Override
        public <T> T accept(Visitor<T> visitor) {
            return visitor.writeI2cBlockData(this);
        }
    }

    @Wire(value = "i2c.transfer", operation = 0x20)
    record Transfer(@As(Shape.MESSAGES) List<Message> messages) implements BusRequest<BusResult.Reads> {
        @Override
        public <T> T accept(Visitor<T> visitor) {
            return visitor.transfer(this);
        }
    }

    /** One part of a {@link Transfer}. It has either {@code write} or {@code read}; {@code block} makes a read a counted one. */
    record Message(
            @As(Shape.ADDRESS) Scalar address,
            @As(Shape.BUFFER) Optional<List<Scalar>> write,
            @As(Shape.WORD) Optional<Scalar> read,
            @As(Shape.FLAG) boolean block) {
        public static Message writing(int address, IntStream bytes) {
            return new Message(Scalar.of(address), Optional.of(Scalar.listOf(bytes)), Optional.empty(), false);
        }

        public static Message reading(int address, int count, boolean block) {
            return new Message(Scalar.of(address), Optional.empty(), Optional.of(Scalar.of(count)), block);
        }
    }

    interface Visitor<T> {
        T quick(Quick request);

        T readByte(ReadByte request);

        T writeByte(WriteByte request);

        T readByteData(ReadByteData request);

        T writeByteData(WriteByteData request);

        T readWordData(ReadWordData request);

        T writeWordData(WriteWordData request);

        T processCall(ProcessCall request);

        T readBlockData(ReadBlockData request);

        T writeBlockData(WriteBlockData request);

        T blockProcessCall(BlockProcessCall request);

        T readI2cBlockData(ReadI2cBlockData request);

        T writeI2cBlockData(WriteI2cBlockData request);

        T transfer(Transfer request);
    }

    <T> T accept(Visitor<T> visitor);

    @Override
    default <T> T route(Router<T> router) {
        return router.bus(this);
    }
}

package dev.blemu.server.usbip;

import dev.blemu.core.bus.BusStatus;
import dev.blemu.core.bus.Message;
import dev.blemu.protocol.Protocol;
import dev.blemu.server.bench.HeldBus;
import dev.blemu.server.bench.HostedBench;
import dev.blemu.server.usbip.Command.Submit;
import java.util.Collections;
import java.util.List;
import java.util.Optional;

/**
 * An i2c-tiny-usb adapter on a bench's bus, as Linux's drivers/i2c/busses/i2c-tiny-usb.c expects it. A request gives the
 * bytes of its answer, or nothing for a stall, which that driver reports as EIO.
 */
final class TinyUsbDevice {
    // Standard requests: USB 2.0, table 9-4.
    private static final int GET_STATUS = 0;
    private static final int SET_ADDRESS = 5;
    private static final int GET_DESCRIPTOR = 6;
    private static final int GET_CONFIGURATION = 8;
    private static final int SET_CONFIGURATION = 9;
    private static final int GET_INTERFACE = 10;
    private static final int SET_INTERFACE = 11;

    // Vendor requests.
    private static final int ECHO = 0;
    private static final int GET_FUNCTIONALITY = 1;
    private static final int SET_DELAY = 2;
    private static final int GET_I2C_STATUS = 3;
    private static final int MESSAGE = 4;
    private static final int FIRST = 1;
    private static final int LAST = 2;

    private static final int IDLE = 0;
    private static final int ADDRESS_ACK = 1;
    private static final int ADDRESS_NACK = 2;

    /** I2C_FUNC_I2C | I2C_FUNC_SMBUS_EMUL, low byte first. */
    private static final List<Integer> FUNCTIONALITY = List.of(0x09, 0x00, 0xFF, 0x0E);

    private static final int I2C_M_RD = 0x0001;
    /** I2C_M_TEN, _RECV_LEN, _REV_DIR_ADDR and _NOSTART: not offered, and ignoring one would send another message. */
    private static final int UNSUPPORTED_FLAGS = 0x0010 | 0x0400 | 0x2000 | 0x4000;

    private static final Optional<List<Integer>> DONE = Optional.of(List.of());
    private static final Optional<List<Integer>> STALL = Optional.empty();

    private final HostedBench bench;
    private int configuration;
    private int status = IDLE;
    /** How many messages the open transfer has had; 0 while none is open. */
    private int messages;

    TinyUsbDevice(HostedBench bench) {
        this.bench = bench;
    }

    Optional<List<Integer>> control(Submit submit) {
        Setup setup = submit.setup();
        boolean coherent = submit.endpoint() == 0
                && setup.length() == submit.length()
                && (setup.length() == 0 || setup.isIn() == submit.in());
        if (coherent && setup.isStandard()) {
            return standard(setup);
        }
        return coherent && setup.isVendor() ? vendor(setup, submit.data()) : STALL;
    }

    static boolean isMessage(Setup setup) {
        return setup.isVendor() && (setup.request() & ~(FIRST | LAST)) == MESSAGE;
    }

    /** Whether the host has begun a transfer and not ended it. */
    boolean isInTransfer() {
        return messages > 0;
    }

    /** Sends the stop, if a transfer is open. */
    void stop() {
        if (isInTransfer()) {
            messages = 0;
            bench.heldBus().stop();
        }
    }

    private Optional<List<Integer>> standard(Setup setup) {
        if (setup.isIn()) {
            return switch (setup.request()) {
                case GET_STATUS -> Optional.of(Descriptors.word(0));
                case GET_DESCRIPTOR -> Descriptors.find(setup.value(), bench.name());
                case GET_CONFIGURATION -> Optional.of(List.of(configuration));
                case GET_INTERFACE -> setup.index() == 0 ? Optional.of(List.of(0)) : STALL;
                default -> STALL;
            };
        }
        return switch (setup.request()) {
            case SET_ADDRESS -> DONE;
            case SET_CONFIGURATION -> configure(setup.value());
            case SET_INTERFACE -> setup.index() == 0 && setup.value() == 0 ? DONE : STALL;
            default -> STALL;
        };
    }

    private Optional<List<Integer>> configure(int value) {
        if (value > Descriptors.CONFIGURATION) {
            return STALL;
        }
        stop();
        configuration = value;
        status = IDLE;
        return DONE;
    }

    private Optional<List<Integer>> vendor(Setup setup, List<Integer> data) {
        return switch (setup.request()) {
            case ECHO -> Optional.of(Descriptors.word(setup.value()));
            case GET_FUNCTIONALITY -> Optional.of(FUNCTIONALITY);
            // The driver sends its default at each attach, which must not undo the bus speed that the bench was given.
            case SET_DELAY -> DONE;
            case GET_I2C_STATUS -> Optional.of(List.of(status));
            case MESSAGE, MESSAGE | FIRST, MESSAGE | LAST, MESSAGE | FIRST | LAST -> {
                Optional<List<Integer>> answer = message(setup, data);
                // After a failure the driver sends no last message.
                if (status != ADDRESS_ACK || (setup.request() & LAST) != 0) {
                    stop();
                }
                yield answer;
            }
            default -> STALL;
        };
    }

    private Optional<List<Integer>> message(Setup setup, List<Integer> data) {
        status = IDLE;
        boolean read = (setup.value() & I2C_M_RD) != 0;
        if ((setup.value() & UNSUPPORTED_FLAGS) != 0
                || setup.index() > 0x7F
                || setup.length() > Protocol.MAX_TRANSFER_BYTES
                || (setup.length() > 0 && read != setup.isIn())) {
            return STALL;
        }
        if ((setup.request() & FIRST) != 0) {
            stop();
        } else if (!isInTransfer() || messages == Protocol.MAX_TRANSFER_MESSAGES) {
            return STALL;
        }
        Message message = read ? Message.read(setup.index(), setup.length()) : Message.write(setup.index(), data);
        if (!(bench.heldBus().send(message, messages++ == 0) instanceof HeldBus.Sent sent)) {
            return STALL;
        }
        if (sent.status() == BusStatus.ADDRESS_NACK) {
            // The driver asks for the status, and so reports ENXIO, only after a transfer of the full length.
            status = ADDRESS_NACK;
            return Optional.of(Collections.nCopies(setup.length(), 0xFF));
        }
        status = sent.status() == BusStatus.OK ? ADDRESS_ACK : IDLE;
        return status == ADDRESS_ACK ? Optional.of(sent.data()) : STALL;
    }
}

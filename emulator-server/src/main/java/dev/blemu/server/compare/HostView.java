package dev.blemu.server.compare;

import dev.blemu.server.traffic.CapturedByte;
import dev.blemu.server.traffic.CapturedMessage;
import dev.blemu.server.traffic.CapturedTransfer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * What a capture has shown of one MAX17061 so far. A capture may begin at any moment of the chip's life, so at first that is nothing.
 *
 */
final class HostView {
    static final int BRIGHTNESS = 0;
    static final int CONTROL = 1;
    static final int FAULT = 2;
    static final int ID = 3;

    static final int BL_CTL = 0x01;
    static final int PWM_SEL = 0x02;
    static final int PWM_MD = 0x04;
    static final int BL_STAT = 0x08;

    private Optional<Integer> pointer = Optional.empty();
    private Optional<Integer> control = Optional.empty();
    private Optional<Integer> brightness = Optional.empty();

    /** The first values that were read before any write. */
    private final Map<Integer, Integer> found = new HashMap<>();

    /** Whether the fault register has nothing more in it from before the capture. */
    private boolean isFresh;

    private Optional<Integer> storedCode = Optional.empty();
    private boolean hasBlindWrite;
    private boolean hasBeenOff;

    /** The register that a read gets. */
    Optional<Integer> pointer() {
        return pointer;
    }

    /** The code that was last written. */
    Optional<Integer> brightness() {
        return brightness;
    }

    /** What a register held when the capture began, if a read has shown that. */
    Optional<Integer> found(int register) {
        return Optional.ofNullable(found.get(register));
    }

    /** Whether the brightness was written before the capture showed the mode. PWM mode ignores such a write. */
    boolean hasBlindWrite() {
        return hasBlindWrite;
    }

    /** The fault bits that were latched when the capture began, with the rest of the first read that has shown them. */
    Optional<Integer> oldFault() {
        return found(FAULT).filter(value -> (value & ~BL_STAT) != 0);
    }

    /** The code from before the capture, if a read has shown it in a mode that is known to read the code itself. */
    Optional<Integer> storedCode() {
        return storedCode;
    }

    /** Whether the capture has turned the chip off. */
    boolean hasBeenOff() {
        return hasBeenOff;
    }

    /** Takes in a message to the chip. */
    void follow(CapturedTransfer transfer, CapturedMessage message) {
        if (transfer.ending().isError()) {
            // The trace does not say how far the call has got.
            pointer = Optional.empty();
            return;
        }
        List<Integer> taken = message.data().stream()
                .takeWhile(each -> message.isRead() || each.answer() != CapturedByte.Answer.NACK)
                .map(CapturedByte::value)
                .toList();
        if (taken.isEmpty()) {
            return;
        }
        if (message.isRead()) {
            pointer.ifPresent(register -> read(register, taken.get(0)));
            return;
        }
        pointer = Optional.of(taken.get(0));
        if (taken.size() > 1) {
            write(taken.get(0), taken.get(1));
        }
    }

    private void read(int register, int value) {
        boolean isOldCode = register == BRIGHTNESS && brightness.isEmpty() && !showsPwmi();
        if (isOldCode || (register == FAULT && !isFresh) || (register == CONTROL && control.isEmpty())) {
            found.putIfAbsent(register, value);
        }
        if (isOldCode
                && storedCode.isEmpty()
                && control.or(() -> found(CONTROL))
                        .filter(bits -> bits != BL_CTL)
                        .isPresent()) {
            storedCode = Optional.of(value);
        }
    }

    private void write(int register, int value) {
        if (register == CONTROL) {
            boolean turnsOn = (value & BL_CTL) != 0;
            // A chip that is told to run is held to that, unless a fault has been read before.
            isFresh |= turnsOn;
            hasBeenOff |= !turnsOn;
            control = Optional.of(value);
        } else if (register == BRIGHTNESS) {
            hasBlindWrite |= !knowsControl();
            brightness = Optional.of(value);
        }
    }

    boolean knowsControl() {
        return control.isPresent() || found(CONTROL).isPresent();
    }

    private boolean showsPwmi() {
        return control.or(() -> found(CONTROL))
                .filter(value -> (value & BL_CTL) != 0 && (value & PWM_SEL) != 0)
                .isPresent();
    }
}

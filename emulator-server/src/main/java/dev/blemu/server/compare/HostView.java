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
 * A fault that was latched before then stays unknown until the capture shows the chip being started.
 */
final class HostView {
    static final int BRIGHTNESS = 0;
    static final int CONTROL = 1;
    static final int FAULT = 2;

    static final int BL_CTL = 0x01;
    static final int PWM_SEL = 0x02;
    static final int PWM_MD = 0x04;
    static final int BL_STAT = 0x08;

    private static final int RESERVED_IN_FAULT = 0xC0;

    private Optional<Integer> pointer = Optional.empty();
    private Optional<Integer> control = Optional.empty();
    private Optional<Integer> brightness = Optional.empty();

    /** The first values that were read before any write. */
    private final Map<Integer, Integer> found = new HashMap<>();

    /** Whether the fault register has nothing more in it from before the capture. */
    private boolean isFresh;

    private Optional<Integer> lastFault = Optional.empty();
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

    /** Whether the capture has shown the mode, and no write that has turned the chip off. */
    boolean mayRunOn() {
        return knowsControl() && !hasBeenOff;
    }

    /** Whether something from before the capture accounts for this value of the fault register, where the model has {@code modelled}. */
    boolean excuses(int value, int modelled) {
        if (isFresh || (value & RESERVED_IN_FAULT) != 0 || ((value & BL_STAT) != 0 && isOff())) {
            return false;
        }
        return found(FAULT)
                .map(first -> lastFault.equals(Optional.of(value)) || value == (modelled | (first & ~BL_STAT)))
                .orElse(true);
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
        if (register == FAULT && !isFresh && found.putIfAbsent(FAULT, value) == null) {
            lastFault = Optional.of(value);
        } else if (register == FAULT) {
            lastFault = lastFault.filter(last -> last == value);
        } else if ((register == CONTROL && control.isEmpty())
                || (register == BRIGHTNESS && brightness.isEmpty() && !showsPwmi())) {
            found.putIfAbsent(register, value);
        }
    }

    private void write(int register, int value) {
        if (register == CONTROL) {
            boolean turnsOn = (value & BL_CTL) != 0;
            // With no fault seen so far, a chip that is told to run is held to that. Whether it ran before is for a
            // scenario to say.
            isFresh |= turnsOn
                    && (isOff()
                            || found(FAULT)
                                    .map(first -> (first & ~BL_STAT) == 0)
                                    .orElse(true));
            hasBeenOff |= !turnsOn;
            control = Optional.of(value);
        } else if (register == BRIGHTNESS) {
            hasBlindWrite |= !knowsControl();
            brightness = Optional.of(value);
        }
    }

    private boolean knowsControl() {
        return control.isPresent() || found(CONTROL).isPresent();
    }

    private boolean showsPwmi() {
        return control.or(() -> found(CONTROL))
                .filter(value -> (value & BL_CTL) != 0 && (value & PWM_SEL) != 0)
                .isPresent();
    }

    private boolean isOff() {
        return control.or(() -> found(CONTROL))
                .filter(value -> (value & BL_CTL) == 0)
                .isPresent();
    }
}

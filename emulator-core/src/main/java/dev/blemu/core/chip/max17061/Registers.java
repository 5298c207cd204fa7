package dev.blemu.core.chip.max17061;

import dev.blemu.core.bus.Register;
import dev.blemu.core.bus.RegisterFile;
import dev.blemu.core.chip.ChipConfig;
import dev.blemu.core.chip.ChipContext;
import dev.blemu.core.state.Stateful;
import dev.blemu.core.state.Tape;
import dev.blemu.core.value.Format;
import dev.blemu.core.value.Names;
import dev.blemu.core.warning.Mistake;
import java.util.List;

/** The four registers: what the host has stored, and how the chip's state reads. */
final class Registers implements RegisterFile, Stateful {
    static final int ADDRESS = 0x2C;

    private static final Register.Field BL_CTL = Register.Field.bit("BL_CTL", 0, "Backlight on");
    private static final Register.Field PWM_SEL = Register.Field.bit("PWM_SEL", 1, "Brightness from PWMI alone");
    private static final Register.Field PWM_MD =
            Register.Field.bit("PWM_MD", 2, "Brightness from the register alone, unless PWM_SEL");
    private static final Register.Field FAULT =
            Register.Field.bit("FAULT", 0, "A fault other than an open or shorted string");
    private static final Register.Field THRM_SHDN = Register.Field.bit("THRM_SHDN", 1, "Thermal shutdown");
    private static final Register.Field OV_CURR = Register.Field.bit("OV_CURR", 2, "Input overcurrent");
    private static final Register.Field BL_STAT = Register.Field.bit("BL_STAT", 3, "Backlight is on");
    private static final Register.Field ONE_CH_SD = Register.Field.bit("1_CH_SD", 4, "One string is faulted");
    private static final Register.Field TWO_CH_SD = Register.Field.bit("2_CH_SD", 5, "Two or more strings are faulted");
    private static final Register.Field MFG = new Register.Field("MFG", 3, 4, "Manufacturer; 0 is Maxim");

    private static final Register BRIGHTNESS = new Register(
            0x00, "brightness", 0xFF, true, List.of(new Register.Field("BRT", 0, 8, "Brightness, 0 to 255")));
    private static final Register CONTROL = new Register(0x01, "control", 0x00, true, List.of(PWM_MD, PWM_SEL, BL_CTL));
    private static final Register STATUS =
            new Register(0x02, "fault", 0x00, false, List.of(TWO_CH_SD, ONE_CH_SD, BL_STAT, OV_CURR, THRM_SHDN, FAULT));
    private static final List<Register.Field> ID_FIELDS = List.of(
            Register.Field.bit("LED_PANEL", 7, "The panel has an LED backlight"),
            MFG,
            new Register.Field("REV", 0, 3, "Silicon revision"));

    /** What the registers show of the rest of the chip. */
    interface View {
        State state();

        /** The level in force, as a code. */
        int level();

        int faultedStrings();

        boolean isPwmiIdle();
    }

    private final View chip;
    private final ChipContext context;
    private final List<Register> layout;
    private int brightness;
    private int control;
    private int faults;
    private boolean startWritten;

    Registers(View chip, ChipConfig config, ChipContext context) {
        this.chip = chip;
        this.context = context;
        int id = 0x80
                | (int) config.value(Max17061Type.VENDOR) << MFG.lowBit()
                | (int) config.value(Max17061Type.REVISION);
        this.layout = List.of(BRIGHTNESS, CONTROL, STATUS, new Register(0x03, "id", id, false, ID_FIELDS));
        reset();
    }

    void reset() {
        brightness = BRIGHTNESS.reset();
        control = CONTROL.reset();
        faults = STATUS.reset();
        startWritten = false;
    }

    int brightness() {
        return brightness;
    }

    boolean isEnabled() {
        return BL_CTL.isSetIn(control);
    }

    Mode mode() {
        return PWM_SEL.isSetIn(control) ? Mode.PWM : PWM_MD.isSetIn(control) ? Mode.SMBUS : Mode.DPST;
    }

    /** Whether BL_CTL = 1 was written since the last call. */
    boolean takeStartWrite() {
        boolean written = startWritten;
        startWritten = false;
        return written;
    }

    /** Sets the fault bits for entering {@code state}. */
    void report(State state) {
        faults |= switch (state) {
            case THERMAL_SHUTDOWN -> THRM_SHDN.mask() | FAULT.mask();
            case OVERCURRENT -> OV_CURR.mask() | FAULT.mask();
            case STARTUP_FAULT, BOOST_FAIL -> FAULT.mask();
            default -> 0;
        };
    }

    void clearFaults() {
        faults = 0;
    }

    @Override
    public int address() {
        return ADDRESS;
    }

    @Override
    public List<Register> layout() {
        return layout;
    }

    @Override
    public boolean isAwake() {
        return chip.state() != State.UNPOWERED;
    }

    @Override
    public int read(Register register) {
        if (register.number() == BRIGHTNESS.number()) {
            boolean asWritten = mode() == Mode.DPST && context.isFlipped(Max17061Type.DPST_READBACK);
            return chip.state().isActive() && !asWritten ? chip.level() : brightness;
        }
        if (register.number() == STATUS.number()) {
            return faults | channelBits() | (chip.state() == State.RUNNING ? BL_STAT.mask() : 0);
        }
        return register.number() == CONTROL.number() ? control : register.reset();
    }

    @Override
    public void write(Register register, int value) {
        if (register.number() == CONTROL.number()) {
            writeControl(value);
        } else if (mode() == Mode.PWM) {
            context.warn(Mistake.BRIGHTNESS_IN_PWM_MODE.made(
                    "brightness " + Format.hex(value) + " was ignored, because the chip is in PWM mode"));
        } else {
            brightness = value;
        }
        context.changed();
    }

    private void writeControl(int value) {
        boolean changes = value != control;
        control = value;
        startWritten = isEnabled();
        if (startWritten && chip.state().isLatched()) {
            context.warn(Mistake.LATCHED_RESTART.made(
                    "BL_CTL = 1 was written to a chip that is latched off (" + Names.word(chip.state()) + ")"));
        }
        if (startWritten && changes && mode() != Mode.SMBUS && chip.isPwmiIdle()) {
            context.warn(Mistake.PWMI_IDLE.made(
                    "the backlight is on in " + mode() + " mode with PWMI idle, so it ends at minimum brightness"));
        }
    }

    private int channelBits() {
        int faulted = chip.faultedStrings();
        if (faulted < 2) {
            return faulted == 1 ? ONE_CH_SD.mask() : 0;
        }
        return TWO_CH_SD.mask() | (context.isFlipped(Max17061Type.CHANNEL_BITS) ? 0 : ONE_CH_SD.mask());
    }

    @Override
    public void state(Tape tape) {
        brightness = tape.value(brightness);
        control = tape.value(control);
        faults = tape.value(faults);
        startWritten = tape.value(startWritten);
    }
}

package dev.blemu.cli.exec;

/** The kinds of I2C adapter that a program can be shown. Linux's drivers do not agree on the errno of a NACK. */
public enum AdapterKind {
    /** As Linux's fault-codes.rst has it. */
    GENERIC("ENXIO", "EIO", "i2c"),
    EREMOTEIO("EREMOTEIO", "EREMOTEIO", "i2c"),
    EIO("EIO", "EIO", "i2c"),
    /** SMBus calls only, as on a PC's chipset. */
    SMBUS("ENXIO", "ENXIO", "smbus");

    private final String addressNack;
    private final String dataNack;
    private final String protocol;

    AdapterKind(String addressNack, String dataNack, String protocol) {
        this.addressNack = addressNack;
        this.dataNack = dataNack;
        this.protocol = protocol;
    }

    /** Its values in the supervisor's settings. */
    String configuration() {
        return String.join("\t", addressNack, dataNack, protocol);
    }
}

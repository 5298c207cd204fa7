package dev.blemu.cli.command;

/** What {@code --help} and the shell's {@code help} say about a command beyond its summary. */
final class Manual {
    private Manual() {}

    static String of(Verb verb) {
        return switch (verb) {
            case READ -> """
                    REGISTER is a number, or brightness, control, fault or id. With .FIELD, only that field
                    is printed. --explain decodes every field. --address picks another target than 0x2C.
                    """;
            case WRITE -> """
                    REGISTER is a number, or brightness, control, fault or id. VALUE is a byte: 44, 0x2C or
                    0b101100. --address picks another target than 0x2C.
                    """;
            case TRANSFER -> """
                    A message is rLENGTH@ADDRESS, or wLENGTH@ADDRESS and that many bytes. Without @ADDRESS it
                    keeps the last one. Messages are joined by repeated starts, and each read prints a line.
                    """;
            case SET -> """
                    VALUE is a number with its unit (3.3V, 464k, 85C), high, low, open,
                    pwm FREQUENCY DUTY [LEVEL], or ramp TO TIME. 'status' shows the board's signals.
                    """;
            case GET -> """
                    All are read at one instant. 'status' shows the board's signals. On a board with several
                    chips, write chip:NAME.
                    """;
            case INJECT -> """
                    Circuit faults:
                      led-open string=N             led-short string=N [leds=K]
                      string-to-ground string=N     vf-shift string=N by=VOLTS
                      diode-open                    output-short                  inductor-short
                    Bus faults:
                      address-nack                  data-nack [byte=N]            arbitration-lost
                      clock-stretch by=TIME         sda-stuck                     scl-stuck
                      read-corrupt mask=M           write-corrupt mask=M          write-lost

                    Every fault takes after=TIME and for=TIME. Circuit faults take chip=NAME. Bus faults take
                    skip=N, count=N, probability=P, register=R, address=A and message=N.
                    """;
            case CLEAR -> "This repairs the circuit. What the chip has latched stays latched.\n";
            case WAIT -> "Units: ns, us, ms, s, min, h, d. On the realtime clock, the wait takes as long as it says.\n";
            case EXPECT -> """
                    COMMAND is read, write, transfer, get, faults or warnings; the last two give a count.
                    OP is ==, !=, <, <=, > or >=. VALUE is a number, a word, or a bus status such as data-nack.
                    Put '& MASK' before OP to judge only some bits. 'within' polls until the comparison holds,
                    and 'for' checks that it keeps holding. Quote <, > and & on a command line.
                    """;
            default -> "";
        };
    }
}

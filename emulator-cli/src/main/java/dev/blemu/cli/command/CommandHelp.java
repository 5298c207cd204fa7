package dev.blemu.cli.command;

import dev.blemu.cli.view.Table;
import dev.blemu.server.FaultCatalog;
import java.util.List;

/** What {@code --help} and the shell's {@code help} say about a command beyond its summary. */
final class CommandHelp {
    private static final int COLUMNS = 3;

    private CommandHelp() {}

    static String of(Verb verb) {
        return switch (verb) {
            case READ -> """
                REGISTER is a number, or a name such as brightness, control, fault or id. With .FIELD, only
                that field is printed. --explain decodes every field. --address picks another target than the
                board's chip.
                """;
            case WRITE -> """
                REGISTER is a number, or a name such as brightness, control, fault or id. With .FIELD, the register
                is read first, and its other bits are kept. VALUE is a byte (44, 0x2C, 2Ch, 0b101100), a share of a
                level (50%), or on or off for one bit. --address picks another target than the board's chip.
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
            case INJECT ->
                "Circuit faults:\n" + inColumns(FaultCatalog.usages(false)) + "\nBus faults:\n"
                        + inColumns(FaultCatalog.usages(true)) + "\n" + String.join("\n", FaultCatalog.sharedKeys());
            case CLEAR -> "This repairs the circuit. What the chip has latched stays latched.\n";
            case WAIT -> """
                    Units: ns, us, ms, s, min, h, d; several may be joined, as in 1m30s. On the realtime clock, the
                    wait takes as long as it says. In the script of exec or sweep, 'wait exit' waits for the program's end.
                    """;
            case ALWAYS -> """
                    CHECK is 'get SIGNAL' or 'read REGISTER' with a comparison, as in expect. A script goes on while
                    the bench watches, and fails if the check is ever false. On a command line, 'for TIME' is needed.
                    """;
            case EXPECT -> """
                    COMMAND is read, write, transfer, get, faults or warnings; the last two give a count.
                    OP is ==, !=, <, <=, > or >=. VALUE is a number, a word, or a bus status such as data-nack.
                    Put '& MASK' before OP to judge only some bits. 'within' ends at the moment at which the comparison holds, and 'for' fails at the moment at which it does not. Quote <, > and & on a command line.
                    """;
            case FAULTS, STATUS, WARNINGS, WATCH, RESET, SNAPSHOT, RESTORE -> "";
        };
    }

    private static String inColumns(List<String> cells) {
        Table table = new Table("  ");
        for (int start = 0; start < cells.size(); start += COLUMNS) {
            table.row(cells.subList(start, Math.min(cells.size(), start + COLUMNS)));
        }
        return table.toString();
    }
}

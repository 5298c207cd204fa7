package dev.blemu.server.traffic;

import dev.blemu.core.value.Names;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.IntBinaryOperator;

/**
 * The CSV of Saleae Logic 1, which Logic 2 can write too: a row for each data byte, and one for each address that is refused. It has no
 * starts or stops. A message ends where the packet number, the address or the direction changes, or at a NACK.
 */
final class PacketTable {
    private static final String TIME = "time [s]";
    private static final String DIRECTION = "read/write";
    private static final String ANSWER = "ack/nak";
    static final List<String> COLUMNS = List.of(TIME, "address", "data", DIRECTION, ANSWER);
    private static final List<CapturedByte.Answer> ANSWERS =
            List.of(CapturedByte.Answer.ACK, CapturedByte.Answer.NACK, CapturedByte.Answer.UNKNOWN);

    // In byte times. Between two messages there is an address byte, and between two bytes of one there is nothing.
    private static final double LONGEST_GAP_IN_MESSAGE = 1.6;
    private static final double LONGEST_GAP_IN_TRANSFER = 4;

    /** {@code value} is missing for an address that was refused. */
    private record Row(
            long nanos,
            String packet,
            int address,
            boolean isRead,
            Optional<Integer> value,
            CapturedByte.Answer answer) {}

    private final Path file;
    private final AddressForm form = new AddressForm();
    private long byteNanos = Long.MAX_VALUE;
    private boolean hasPackets;

    private PacketTable(Path file) {
        this.file = file;
    }

    static void read(Path file, CaptureFile.Options options, Consumer<CapturedTransfer> sink, Consumer<String> notes)
            throws IOException {
        PacketTable table = new PacketTable(file);
        table.rows(table::survey);
        IntBinaryOperator addressByte = table.form.reader(options, Names.printable(file.toString()), notes);
        if (!table.hasPackets && table.byteNanos != Long.MAX_VALUE) {
            notes.accept("the table has no packet numbers, so its messages are told apart by their pauses");
        }
        TransferBuilder transfer = new TransferBuilder("", sink);
        table.rows((before, row) -> table.take(before, row, transfer, addressByte));
        transfer.end(CapturedTransfer.Ending.STOP);
    }

    private void survey(Optional<Row> before, Row row) {
        form.see(row.address, row.isRead);
        before.ifPresent(last -> {
            byteNanos = Math.min(byteNanos, row.nanos - last.nanos);
            hasPackets |= !last.packet.isEmpty() && !row.packet.isEmpty() && !last.packet.equals(row.packet);
        });
    }

    private void take(Optional<Row> before, Row row, TransferBuilder transfer, IntBinaryOperator addressByte) {
        long slack = Math.min(byteNanos, RowTimes.LONGEST_BYTE);
        int head = addressByte.applyAsInt(row.address, row.isRead ? 1 : 0);
        Optional<Row> sameTarget = before.filter(last ->
                last.answer == CapturedByte.Answer.ACK && addressByte.applyAsInt(last.address, 0) == (head & ~1));
        boolean continues = row.value.isPresent()
                && sameTarget
                        .filter(last -> last.isRead == row.isRead
                                && (hasPackets
                                        ? last.packet.equals(row.packet)
                                        : row.nanos - last.nanos <= LONGEST_GAP_IN_MESSAGE * slack))
                        .isPresent();
        if (!continues) {
            // A read that closely follows a write is taken to come after a repeated start.
            if (sameTarget
                    .filter(last ->
                            !last.isRead && row.isRead && row.nanos - last.nanos <= LONGEST_GAP_IN_TRANSFER * slack)
                    .isEmpty()) {
                transfer.end(CapturedTransfer.Ending.STOP);
            }
            transfer.start(row.nanos);
            transfer.add(
                    new CapturedByte(row.nanos, head, row.value.isPresent() ? CapturedByte.Answer.ACK : row.answer),
                    slack);
        }
        row.value.ifPresent(value -> transfer.add(new CapturedByte(row.nanos, value, row.answer), slack));
    }

    /** Shows each row, with the one before it. */
    private void rows(BiConsumer<Optional<Row>, Row> visitor) throws IOException {
        RowTimes times = new RowTimes();
        Optional<Row> before = Optional.empty();
        try (CsvTable table = CsvTable.open(file, COLUMNS).orElseThrow()) {
            while (table.next()) {
                Row row = new Row(
                        times.next(table, TIME, true),
                        table.text("packet id"),
                        table.byteValue("address"),
                        word(table, DIRECTION, List.of("write", "read")) == 1,
                        table.text("data").isEmpty() ? Optional.empty() : Optional.of(table.byteValue("data")),
                        ANSWERS.get(word(table, ANSWER, List.of("ack", "nak", "missing ack/nak"))));
                visitor.accept(before, row);
                before = Optional.of(row);
            }
        }
    }

    private static int word(CsvTable table, String column, List<String> allowed) {
        int index = allowed.indexOf(table.text(column).replace("nack", "nak"));
        if (index < 0) {
            throw table.error("the column " + column + " has " + Names.quote(table.text(column)) + "; allowed: "
                    + String.join(", ", allowed));
        }
        return index;
    }
}

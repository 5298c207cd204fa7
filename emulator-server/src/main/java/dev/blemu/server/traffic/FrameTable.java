package dev.blemu.server.traffic;

import dev.blemu.core.value.Names;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.IntBinaryOperator;

/** The data table of Saleae Logic 2: a row for each start, address, data byte and stop, of every analyser that was shown. */
final class FrameTable {
    static final List<String> COLUMNS = List.of("type", "start_time", "address", "ack");

    private static final int MAX_ANALYSERS = 64;

    private FrameTable() {}

    static void read(Path file, CaptureFile.Options options, Consumer<CapturedTransfer> sink, Consumer<String> notes)
            throws IOException {
        AddressForm form = new AddressForm();
        // Those with an address row are the I2C analysers.
        Map<String, TransferBuilder> analysers = new LinkedHashMap<>();
        try (CsvTable table = CsvTable.open(file, COLUMNS).orElseThrow()) {
            while (table.next()) {
                if (table.text("type").equals("address")) {
                    form.see(table.byteValue("address"), flag(table, "read"));
                    analysers.computeIfAbsent(table.text("name"), name -> new TransferBuilder(name, sink));
                }
                if (analysers.size() > MAX_ANALYSERS) {
                    throw table.error("there are more than " + MAX_ANALYSERS + " analysers");
                }
            }
        }
        IntBinaryOperator addressByte = form.reader(options, Names.printable(file.toString()), notes);
        Map<String, RowTimes> times = new HashMap<>();
        try (CsvTable table = CsvTable.open(file, COLUMNS).orElseThrow()) {
            while (table.next()) {
                String type = table.text("type");
                String name = table.text("name");
                TransferBuilder transfer = analysers.get(name);
                if (transfer != null) {
                    long nanos = times.computeIfAbsent(name, unused -> new RowTimes())
                            .next(table, "start_time", type.equals("data"));
                    take(table, type, nanos, transfer, addressByte);
                }
            }
        }
        analysers.values().forEach(transfer -> transfer.end(CapturedTransfer.Ending.CUT_OFF));
    }

    private static void take(
            CsvTable table, String type, long nanos, TransferBuilder transfer, IntBinaryOperator addressByte) {
        switch (type) {
            case "start" -> transfer.start(nanos);
            case "stop" -> transfer.end(CapturedTransfer.Ending.STOP);
            case "address", "data" -> {
                int value = type.equals("data")
                        ? table.byteValue("data")
                        : addressByte.applyAsInt(table.byteValue("address"), flag(table, "read") ? 1 : 0);
                // The table may have been filtered, or begin after its first start.
                if (type.equals("address")) {
                    transfer.restart(nanos);
                }
                transfer.add(
                        new CapturedByte(
                                nanos,
                                value,
                                table.text("ack").isEmpty()
                                        ? CapturedByte.Answer.UNKNOWN
                                        : CapturedByte.Answer.of(flag(table, "ack"))),
                        table.text("duration").isEmpty()
                                ? 0
                                : Math.max(0, Math.min(RowTimes.LONGEST_BYTE, table.nanos("duration"))));
            }
            default ->
                throw table.error(Names.quote(type) + " is no type of I2C frame; allowed: start, address, data, stop");
        }
    }

    private static boolean flag(CsvTable table, String column) {
        String cell = table.text(column);
        if (!cell.matches("true|false|[01]")) {
            throw table.error("the column " + column + " has " + Names.quote(cell)
                    + ", and not true or false; give the file as it was exported");
        }
        return cell.equals("true") || cell.equals("1");
    }
}

package dev.blemu.server.traffic;

import dev.blemu.core.time.Nanos;

/** The times of a table's rows, which must still be as the analyser wrote them. */
final class RowTimes {
    /** A byte on a 10 kHz bus, the slowest that SMBus allows. */
    static final long LONGEST_BYTE = Nanos.MILLISECOND;

    private long last = Long.MIN_VALUE;

    /** {@code followsByte} says that a whole byte has gone by since the row before. */
    long next(CsvTable table, String column, boolean followsByte) {
        long nanos = table.nanos(column);
        if (nanos < last || (nanos == last && followsByte)) {
            throw table.error((nanos < last
                            ? "the time is before that of the row above, so the rows have been sorted or their times changed"
                            : "two bytes have the same time, so the times have been rounded")
                    + "; give the file as it was exported");
        }
        last = nanos;
        return nanos;
    }
}

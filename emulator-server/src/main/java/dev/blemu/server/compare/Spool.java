package dev.blemu.server.compare;

import dev.blemu.core.value.InputException;
import dev.blemu.core.value.TextFiles;
import dev.blemu.server.traffic.CapturedByte;
import dev.blemu.server.traffic.CapturedMessage;
import dev.blemu.server.traffic.CapturedTransfer;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;

/** The transfers that concern a board, in a temporary file. They are played many times, and there may be more than fit in memory. */
final class Spool implements AutoCloseable {
    private static final List<CapturedTransfer.Ending> ENDINGS = List.of(CapturedTransfer.Ending.values());
    private static final List<CapturedByte.Answer> ANSWERS = List.of(CapturedByte.Answer.values());

    private final FileChannel file;
    private final DataOutputStream out;
    private long count;

    Spool() throws IOException {
        // On Linux this takes the file's name away at once, so that not even SIGKILL leaves it behind.
        file = FileChannel.open(
                Files.createTempFile("blemu-", ".spool"),
                StandardOpenOption.READ,
                StandardOpenOption.WRITE,
                StandardOpenOption.DELETE_ON_CLOSE);
        out = new DataOutputStream(new BufferedOutputStream(Channels.newOutputStream(file)));
    }

    /** It keeps neither the bus's name nor the violations. */
    void add(CapturedTransfer transfer) {
        try {
            out.writeLong(transfer.nanos());
            out.writeLong(transfer.slack());
            out.writeInt(transfer.messages().size());
            for (CapturedMessage message : transfer.messages()) {
                write(message.head());
                out.writeInt(message.data().size());
                for (CapturedByte each : message.data()) {
                    write(each);
                }
            }
            out.writeByte(ENDINGS.indexOf(transfer.ending()));
            out.writeDouble(transfer.hertz());
            count++;
        } catch (IOException e) {
            throw failure(e);
        }
    }

    /** Shows each transfer in turn, for as long as {@code visitor} gives true. Nothing may be added after this. */
    void visit(Predicate<CapturedTransfer> visitor) {
        try {
            out.flush();
            DataInputStream in =
                    new DataInputStream(new BufferedInputStream(Channels.newInputStream(file.position(0))));
            for (long done = 0; done < count && visitor.test(readTransfer(in)); ) {
                done++;
            }
        } catch (IOException e) {
            throw failure(e);
        }
    }

    @Override
    public void close() throws IOException {
        file.close();
    }

    private void write(CapturedByte each) throws IOException {
        out.writeLong(each.nanos());
        out.writeByte(each.value());
        out.writeByte(ANSWERS.indexOf(each.answer()));
    }

    private static CapturedTransfer readTransfer(DataInputStream in) throws IOException {
        long nanos = in.readLong();
        long slack = in.readLong();
        List<CapturedMessage> messages = new ArrayList<>();
        for (int left = in.readInt(); left > 0; left--) {
            CapturedByte head = readByte(in);
            List<CapturedByte> data = new ArrayList<>();
            for (int bytes = in.readInt(); bytes > 0; bytes--) {
                data.add(readByte(in));
            }
            messages.add(new CapturedMessage(head, data));
        }
        return new CapturedTransfer("", nanos, slack, messages, ENDINGS.get(in.readByte()), in.readDouble(), List.of());
    }

    private static CapturedByte readByte(DataInputStream in) throws IOException {
        return new CapturedByte(in.readLong(), in.readUnsignedByte(), ANSWERS.get(in.readByte()));
    }

    private static InputException failure(IOException e) {
        return new InputException("cannot use a temporary file: " + TextFiles.reason(e));
    }
}

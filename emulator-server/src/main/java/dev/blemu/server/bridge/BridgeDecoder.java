package dev.blemu.server.bridge;

import dev.blemu.protocol.Protocol;
import dev.blemu.protocol.ProtocolException;
import dev.blemu.protocol.codec.FrameHeader;
import io.netty.buffer.ByteBuf;
import io.netty.channel.ChannelHandlerContext;
import io.netty.handler.codec.ByteToMessageDecoder;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Semaphore;
import java.util.regex.Pattern;

/** Cuts a connection's bytes into messages, telling a frame from a line by its first byte. */
final class BridgeDecoder extends ByteToMessageDecoder {
    /** How a browser's request starts. No JSON text starts with a capital letter. */
    private static final Pattern HTTP = Pattern.compile("(GET|POST|PUT|HEAD|DELETE|PATCH|OPTIONS|CONNECT|TRACE) ");

    private static final int HTTP_PEEK = 8;

    /** Shared by all the servers in a process, as its memory is. */
    private static final Semaphore LARGE_PLACES = new Semaphore(Protocol.MAX_LARGE_MESSAGES);

    private static final String NO_ROOM = "the server is already receiving " + Protocol.MAX_LARGE_MESSAGES
            + " messages of over " + Protocol.LARGE_MESSAGE_BYTES + " bytes, which is the limit; try again";

    private enum Mode {
        READING,
        /** The rest of a line that is too long is thrown away. */
        SKIPPING_LINE,
        /** There is no telling where the next message starts. */
        FINISHED
    }

    private Mode mode = Mode.READING;
    /** How much of the line at the head of the buffer is known to have no line end. */
    private int searched;

    private boolean hasLargePlace;

    @Override
    protected void decode(ChannelHandlerContext context, ByteBuf in, List<Object> out) {
        switch (mode) {
            case FINISHED -> in.skipBytes(in.readableBytes());
            case SKIPPING_LINE -> {
                int length = in.bytesBefore((byte) '\n');
                in.skipBytes(length < 0 ? in.readableBytes() : length + 1);
                mode = length < 0 ? Mode.SKIPPING_LINE : Mode.READING;
            }
            case READING -> {
                short first = in.getUnsignedByte(in.readerIndex());
                if (first == FrameHeader.MAGIC) {
                    frame(in, out);
                } else if (first == '\n' || first == '\r' || first == ' ' || first == '\t') {
                    in.skipBytes(1);
                } else {
                    line(in, out, false);
                }
            }
        }
        if (!out.isEmpty()) {
            leaveLargePlace();
        }
    }

    @Override
    protected void handlerRemoved0(ChannelHandlerContext context) {
        leaveLargePlace();
    }

    @Override
    protected void decodeLast(ChannelHandlerContext context, ByteBuf in, List<Object> out) {
        if (mode != Mode.READING || !in.isReadable()) {
            return;
        }
        if (in.getUnsignedByte(in.readerIndex()) == FrameHeader.MAGIC) {
            String message = "the connection ended within a frame, after " + in.readableBytes() + " of its bytes";
            FrameHeader header =
                    in.readableBytes() < FrameHeader.SIZE ? new FrameHeader(Protocol.VERSION, 0, 0, 0, 0) : header(in);
            finish(in, out, Job.badFrame(header, new ProtocolException(ProtocolException.INVALID_REQUEST, message)));
        } else {
            line(in, out, true);
        }
    }

    private void frame(ByteBuf in, List<Object> out) {
        if (in.readableBytes() < FrameHeader.SIZE) {
            return;
        }
        FrameHeader header = header(in);
        Optional<ProtocolException> fatal = header.fatalError();
        if (fatal.isPresent()) {
            finish(in, out, Job.badFrame(header, fatal.get()));
        } else if (in.readableBytes() >= FrameHeader.SIZE + header.length()) {
            out.add(Job.frame(header, take(in.skipBytes(FrameHeader.SIZE), (int) header.length())));
        } else if (!mayHold(in.readableBytes())) {
            finish(in, out, Job.badFrame(header, new ProtocolException(ProtocolException.REFUSED, NO_ROOM)));
        }
    }

    private void line(ByteBuf in, List<Object> out, boolean last) {
        if (searched < HTTP_PEEK && isHttp(in)) {
            // Were the headers only refused one by one, a web page could get a request through in the body.
            finish(
                    in,
                    out,
                    Job.badInput(
                            ProtocolException.INVALID_REQUEST,
                            "this port speaks JSON-RPC lines and binary frames, not HTTP",
                            Job.Then.CLOSE));
            return;
        }
        int end = in.indexOf(in.readerIndex() + searched, in.writerIndex(), (byte) '\n');
        int length = end < 0 ? in.readableBytes() : end - in.readerIndex();
        searched = 0;
        if (length > Protocol.MAX_MESSAGE_BYTES) {
            in.skipBytes(length);
            mode = Mode.SKIPPING_LINE;
            out.add(Job.badInput(
                    ProtocolException.INVALID_REQUEST,
                    "the line is too long; the limit is " + Protocol.MAX_MESSAGE_BYTES + " bytes",
                    Job.Then.CARRY_ON));
        } else if (end >= 0 || last) {
            out.addAll(Job.line(take(in, length)));
        } else if (mayHold(length)) {
            searched = length;
        } else {
            mode = Mode.SKIPPING_LINE;
            in.skipBytes(length);
            out.add(Job.badInput(ProtocolException.REFUSED, NO_ROOM, Job.Then.CARRY_ON));
        }
    }

    /** Whether there is room to keep this much of a message until the rest comes. */
    private boolean mayHold(int bytes) {
        if (bytes > Protocol.LARGE_MESSAGE_BYTES && !hasLargePlace) {
            hasLargePlace = LARGE_PLACES.tryAcquire();
            return hasLargePlace;
        }
        return true;
    }

    private void leaveLargePlace() {
        if (hasLargePlace) {
            hasLargePlace = false;
            LARGE_PLACES.release();
        }
    }

    private static boolean isHttp(ByteBuf in) {
        return in.getByte(in.readerIndex()) != '{'
                && HTTP.matcher(in.toString(
                                in.readerIndex(), Math.min(HTTP_PEEK, in.readableBytes()), StandardCharsets.ISO_8859_1))
                        .lookingAt();
    }

    private void finish(ByteBuf in, List<Object> out, Job last) {
        in.skipBytes(in.readableBytes());
        mode = Mode.FINISHED;
        out.add(last);
    }

    private static FrameHeader header(ByteBuf in) {
        byte[] bytes = new byte[FrameHeader.SIZE];
        in.getBytes(in.readerIndex(), bytes);
        return FrameHeader.read(bytes);
    }

    private static byte[] take(ByteBuf in, int length) {
        byte[] bytes = new byte[length];
        in.readBytes(bytes);
        return bytes;
    }
}

package dev.blemu.benchmark;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.SocketChannel;
import java.util.Arrays;

/** Sends the same bytes over and over on one connection, and checks every byte that comes back. */
final class LoadGenerator implements AutoCloseable {
    private final SocketChannel channel;
    private final ByteBuffer request;
    private final ByteBuffer expected;
    private final ByteBuffer reply;

    LoadGenerator(Child server, byte[] request, byte[] expected) throws IOException {
        channel = SocketChannel.open(new InetSocketAddress(InetAddress.getLoopbackAddress(), server.port()));
        channel.setOption(StandardSocketOptions.TCP_NODELAY, true);
        this.request = ByteBuffer.allocateDirect(request.length).put(request);
        this.expected = ByteBuffer.wrap(expected);
        reply = ByteBuffer.allocateDirect(expected.length);
    }

    /** The median of this many round trips, in nanoseconds. */
    double roundTrip(int count) throws IOException {
        long[] nanos = new long[count];
        for (int trip = 0; trip < count; trip++) {
            long start = System.nanoTime();
            send();
            receive();
            nanos[trip] = System.nanoTime() - start;
        }
        Arrays.sort(nanos);
        return nanos[count / 2];
    }

    /** The mean time for each of {@code count} sends, of which two are under way at any time. */
    double pipelined(int count) throws IOException {
        long start = System.nanoTime();
        send();
        for (int sent = 1; sent < count; sent++) {
            send();
            receive();
        }
        receive();
        return (System.nanoTime() - start) / (double) count;
    }

    @Override
    public void close() throws IOException {
        channel.close();
    }

    private void send() throws IOException {
        channel.write(request.clear());
    }

    private void receive() throws IOException {
        reply.clear();
        while (reply.hasRemaining()) {
            int from = reply.position();
            int count = channel.read(reply);
            if (count < 0 || !reply.slice(from, count).equals(expected.slice(from, count))) {
                throw new IOException(count < 0 ? "the server hung up" : "the server sent a wrong reply");
            }
        }
    }
}

package dev.blemu.cli.stress;

import dev.blemu.protocol.Request;
import dev.blemu.protocol.codec.Frames;
import dev.blemu.protocol.codec.Json;
import dev.blemu.protocol.codec.JsonRpc;
import dev.blemu.protocol.codec.Method;
import dev.blemu.protocol.contract.Messages;
import java.io.BufferedInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;

/**
 * One of the soak's connections. It pipelines bursts of requests whose every reply it can predict, so a reply that is
 * lost, late or another's fails its id or its value. Now and then it leaves rudely, and comes back.
 */
final class SoakClient implements AutoCloseable {
    private static final int ADDRESS = 0x2C;
    private static final int BURST = 100;
    private static final int BURSTS_PER_DISCONNECT = 40;
    private static final int REQUESTS_PER_FAULT = 200;
    private static final int REQUESTS_PER_LINE = 10;
    private static final int PATIENCE_MILLIS = 120_000;
    private static final int MASK = 0x5A;
    private static final Request<?> READ = Messages.request("smbus.readByteData", "address", ADDRESS, "register", 0);

    /** A fault, and the status that SPEC.md gives transfers while it holds. */
    private record Trouble(Map<String, Object> params, String status) {}

    private static final Trouble NONE = new Trouble(Map.of(), "ok");
    private static final List<Trouble> TROUBLES = List.of(
            new Trouble(Map.of("kind", "address-nack"), "address-nack"),
            new Trouble(Map.of("kind", "arbitration-lost"), "arbitration-lost"),
            new Trouble(Map.of("kind", "sda-stuck"), "bus-busy"),
            new Trouble(Map.of("kind", "scl-stuck"), "timeout"),
            new Trouble(Map.of("kind", "read-corrupt", "mask", MASK), "ok"),
            new Trouble(Map.of("kind", "led-open", "string", 2), "ok"),
            new Trouble(Map.of("kind", "led-short", "string", 3, "leds", 2), "ok"));

    private record Expected(int id, Map<String, Object> members) {}

    private final InetSocketAddress server;
    private final Soak.Tally tally;
    private final Random random;

    /** One client in ten shares the bench {@code default}, and one in fifty has its backlight on. */
    private final boolean shares;

    private final boolean lit;
    private final ByteArrayOutputStream unsent = new ByteArrayOutputStream();
    private final List<Expected> expected = new ArrayList<>();
    private Socket socket;
    private InputStream in;
    private int id;
    private int brightness;
    private Trouble trouble = NONE;

    SoakClient(InetSocketAddress server, int number, long seed, Soak.Tally tally) throws IOException {
        this.server = server;
        this.tally = tally;
        random = new Random(seed * 1_000_003 + number);
        shares = number % 10 == 9;
        lit = number % 50 == 0;
        id = number << 20;
        connect();
    }

    /** Sends one burst. Its replies are all checked, unless the client walks out on them. */
    void burst() throws IOException {
        int transfers = 0;
        for (int request = 0; request < BURST; request++) {
            if (!shares && random.nextInt(REQUESTS_PER_FAULT) == 0) {
                changeFault();
            } else {
                transfer();
                transfers++;
            }
        }
        if (random.nextInt(BURSTS_PER_DISCONNECT) == 0) {
            walkOut();
            connect();
        } else {
            exchange();
            tally.transfers().addAndGet(transfers);
        }
    }

    @Override
    public void close() throws IOException {
        socket.close();
    }

    private void connect() throws IOException {
        socket = new Socket(server.getAddress(), server.getPort());
        socket.setTcpNoDelay(true);
        socket.setSoTimeout(PATIENCE_MILLIS);
        in = new BufferedInputStream(socket.getInputStream());
        brightness = 0xFF;
        trouble = NONE;
        if (!shares) {
            add(Messages.request("bench.create"), Map.of());
        }
        if (lit) {
            add(write(1, 5), Map.of("status", "ok"));
        }
        add(Messages.request("hello"), Map.of());
        exchange();
    }

    private void changeFault() {
        if (trouble.equals(NONE)) {
            trouble = TROUBLES.get(random.nextInt(TROUBLES.size()));
            add(Method.named("fault.inject").request(trouble.params), Map.of());
            tally.faults().incrementAndGet();
        } else {
            trouble = NONE;
            add(Messages.request("fault.clear"), Map.of("cleared", 1L));
        }
    }

    private void transfer() {
        int value = random.nextInt(256);
        boolean ok = trouble.status.equals("ok");
        if (shares) {
            List<Object> storeAndReadBack = List.of(
                    Json.object("address", ADDRESS, "write", List.of(0, value)),
                    Json.object("address", ADDRESS, "read", 1));
            add(Messages.request("i2c.transfer", "messages", storeAndReadBack), Map.of("data", List.of(List.of((long)
                    value))));
        } else if (random.nextInt(4) == 0) {
            brightness = ok ? value : brightness;
            add(write(0, value), Map.of("status", trouble.status));
        } else {
            long read = brightness ^ (trouble.params.containsKey("mask") ? MASK : 0);
            add(READ, ok ? Map.of("value", read) : Map.of("status", trouble.status));
        }
    }

    /** Leaves with replies unread, or within a message, or in the middle of an hour's wait; by a reset or a close. */
    private void walkOut() throws IOException {
        if (random.nextInt(4) == 0) {
            add(Messages.request("bench.create", "clock", "realtime"), Map.of());
            exchange();
            add(Messages.request("clock.advance", "by", "3600000000000ns"), Map.of());
            socket.getOutputStream().write(unsent.toByteArray());
        } else {
            socket.getOutputStream().write(unsent.toByteArray(), 0, 1 + random.nextInt(unsent.size()));
        }
        socket.setSoLinger(random.nextBoolean(), 0);
        socket.close();
        unsent.reset();
        expected.clear();
        tally.disconnects().incrementAndGet();
    }

    private void add(Request<?> request, Map<String, Object> members) {
        id++;
        unsent.writeBytes(
                Method.of(request).hasFrame() && random.nextInt(REQUESTS_PER_LINE) > 0
                        ? Frames.request(id, request)
                        : JsonRpc.line(JsonRpc.request(id, request)));
        expected.add(new Expected(id, members));
    }

    private void exchange() throws IOException {
        unsent.writeTo(socket.getOutputStream());
        unsent.reset();
        for (Expected next : expected) {
            Replies.Numbered got = Replies.decode(Replies.message(in));
            if (got.id() != next.id || !got.result().members().entrySet().containsAll(next.members.entrySet())) {
                throw new AssertionError("expected " + next + ", but got " + got);
            }
        }
        expected.clear();
    }

    private static Request<?> write(int register, int value) {
        return Messages.request("smbus.writeByteData", "address", ADDRESS, "register", register, "value", value);
    }
}

package dev.blemu.server.compare;

import dev.blemu.core.bench.Bench;
import dev.blemu.core.bench.RegisterMap;
import dev.blemu.core.bench.Settings;
import dev.blemu.core.bus.SteppedTransfer;
import dev.blemu.core.state.Snapshot;
import dev.blemu.core.time.Nanos;
import dev.blemu.server.traffic.CapturedByte;
import dev.blemu.server.traffic.CapturedMessage;
import dev.blemu.server.traffic.CapturedTransfer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** One bench that is given the host's side of a capture, at the capture's times. */
final class Model {
    /** Times are good to a few bits at best, whatever the format claims. */
    private static final long MARGIN = 20 * Nanos.MICROSECOND;

    private static final int MAX_LOOKS = 4096;

    /**
     * What the bench has made of a transfer.
     *
     * @param acks for each message, its answer to each byte that the host has sent
     * @param reads for each message, the values that each byte read could have had, within the doubt about its time; the likeliest comes first
     */
    record Response(List<List<Boolean>> acks, List<List<List<Integer>>> reads) {
        boolean hasFailed() {
            return acks.stream().anyMatch(answers -> answers.contains(false));
        }
    }

    private record Look(long nanos, int value) {}

    private final Bench bench;
    private final List<RegisterMap.Entry> registers;
    private final SteppedTransfer steps;
    private final Deque<TimedInput> inputs;
    private final long powerOn;

    /** The values that each register has shown lately, since the last write. */
    private final Map<String, Deque<Look>> looks = new HashMap<>();

    private double hertz = Double.NaN;

    /** A write is played at its earliest, so the chip may have been this much less far on than the bench. */
    private long writeSlack;

    Model(Settings settings, Scenario scenario, long origin) {
        bench = new Bench(settings);
        registers = bench.registers().entries();
        steps = bench.bus().byEdges(() -> hertz);
        inputs = new ArrayDeque<>(scenario.inputs(bench, origin));
        powerOn = Scenario.powerOn(origin);
        moveTo(powerOn);
    }

    Bench bench() {
        return bench;
    }

    /** A chip's register, if it has one with this number. */
    Optional<RegisterMap.Entry> register(String chip, int number) {
        return registers.stream()
                .filter(entry -> entry.chip().equals(chip) && entry.register().number() == number)
                .findFirst();
    }

    int peek(String chip, int number) {
        return register(chip, number)
                .map(entry -> entry.file().read(entry.register()))
                .orElse(0xFF);
    }

    /** {@code targets} has, for each message, the register that it reads, if that is known. */
    Response play(CapturedTransfer transfer, List<Optional<RegisterMap.Entry>> targets) {
        hertz = transfer.hertz();
        if (!transfer.hasFailed()) {
            return send(transfer, targets, true);
        }
        // What the real chip has refused must not take effect here, even if the bench takes it.
        moveTo(transfer.nanos());
        Snapshot before = bench.snapshot();
        Response response = send(transfer, targets, false);
        if (!response.hasFailed() || transfer.ending().isError()) {
            bench.restore(before);
        }
        return response;
    }

    void moveTo(long nanos) {
        while (!inputs.isEmpty() && inputs.getFirst().nanos() <= nanos) {
            advanceTo(inputs.getFirst().nanos());
            inputs.remove().apply(bench);
        }
        advanceTo(nanos);
    }

    private Response send(CapturedTransfer transfer, List<Optional<RegisterMap.Entry>> targets, boolean takesTime) {
        Response response = new Response(new ArrayList<>(), new ArrayList<>());
        moveTo(transfer.nanos() - writeSlack - MARGIN);
        for (CapturedMessage message : transfer.messages()) {
            Optional<RegisterMap.Entry> target = targets.get(response.acks.size())
                    .filter(any -> takesTime)
                    .flatMap(entry -> register(entry.chip(), entry.register().number()));
            steps.start();
            List<Boolean> acks =
                    new ArrayList<>(List.of(steps.write(message.head().value())));
            List<List<Integer>> reads = new ArrayList<>();
            for (CapturedByte each : message.data()) {
                if (message.isRead()) {
                    // Where the capture has no answer of the host's, it is taken to be the right one.
                    boolean ack = reads.size() + 1 < message.data().size()
                            || (each.answer() == CapturedByte.Answer.ACK
                                    && Double.isFinite(hertz)
                                    && transfer.ending() == CapturedTransfer.Ending.STOP);
                    reads.add(
                            reads.isEmpty() && target.isPresent()
                                    ? read(each.nanos(), transfer.slack(), target.get(), ack)
                                    : List.of(steps.read(ack)));
                } else {
                    acks.add(write(each, transfer.slack(), takesTime && acks.size() > 1));
                }
            }
            response.acks.add(acks);
            response.reads.add(reads);
        }
        steps.stop();
        return response;
    }

    private boolean write(CapturedByte sent, long slack, boolean isData) {
        if (isData) {
            moveTo(sent.nanos());
            writeSlack = slack;
            looks.clear();
        }
        return steps.write(sent.value());
    }

    private List<Integer> read(long nanos, long slack, RegisterMap.Entry target, boolean ack) {
        Deque<Look> seen = looks.computeIfAbsent(target.name(), unused -> new ArrayDeque<>());
        long earliest = nanos - writeSlack - MARGIN;
        look(earliest, target, seen);
        moveTo(nanos);
        int value = steps.read(ack);
        look(nanos + slack + MARGIN, target, seen);
        while (seen.size() > MAX_LOOKS || seen.getFirst().nanos < earliest) {
            seen.remove();
        }
        return Stream.concat(Stream.of(value), seen.stream().map(Look::value))
                .distinct()
                .toList();
    }

    private void look(long nanos, RegisterMap.Entry target, Deque<Look> seen) {
        moveTo(nanos);
        int value = target.file().read(target.register());
        if (!seen.isEmpty() && seen.getLast().value == value) {
            seen.removeLast();
        }
        seen.add(new Look(bench.now() + powerOn, value));
    }

    private void advanceTo(long nanos) {
        bench.advanceTo(Math.max(bench.now(), nanos - powerOn), Long.MAX_VALUE);
    }
}

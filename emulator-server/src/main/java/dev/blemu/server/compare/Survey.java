package dev.blemu.server.compare;

import dev.blemu.core.board.Board;
import dev.blemu.core.value.InputException;
import dev.blemu.core.value.Values;
import dev.blemu.core.warning.Mistake;
import dev.blemu.protocol.Status;
import dev.blemu.server.traffic.CapturedMessage;
import dev.blemu.server.traffic.CapturedTransfer;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Consumer;

/** The first look at a capture. It keeps the transfers that concern the board, counts the others, and notes what the chips held at first. */
final class Survey implements Consumer<CapturedTransfer> {
    private final String file;
    private final Spool spool;
    private final Routing routing;
    private final Map<String, HostView> views = new TreeMap<>();
    private final SortedMap<Integer, Long> others = new TreeMap<>();
    private final Map<String, Status.Warning> violations = new LinkedHashMap<>();
    private final Optional<String> bus;
    private long transfers;
    private long compared;
    private long unjudged;
    private OptionalLong origin = OptionalLong.empty();

    /** {@code bus} is the one that the board is on, if the capture has several. */
    Survey(String file, Board board, Optional<String> bus, Spool spool) {
        this.file = file;
        this.spool = spool;
        this.bus = bus;
        routing = new Routing(board);
    }

    @Override
    public void accept(CapturedTransfer transfer) {
        transfers++;
        boolean isOnBus = bus.map(transfer.bus()::equals).orElse(true);
        List<CapturedMessage> own = transfer.messages().stream()
                .filter(message ->
                        isOnBus && (routing.isChip(message.address()) || routing.isSwitch(message.address())))
                .toList();
        if (own.stream().noneMatch(message -> routing.isChip(message.address()))) {
            others.merge(transfer.messages().get(0).address(), 1L, Long::sum);
        } else if (transfer.ending() == CapturedTransfer.Ending.UNKNOWN
                || !own.stream().allMatch(message -> routing.isKnown(message.address()))) {
            unjudged++;
            return;
        } else {
            compared++;
            transfer.violations().forEach(violation -> tally(transfer.nanos(), violation));
        }
        if (!own.isEmpty()) {
            keep(new CapturedTransfer(
                    "", transfer.nanos(), transfer.slack(), own, transfer.ending(), transfer.hertz(), List.of()));
        }
    }

    long transfers() {
        return transfers;
    }

    long compared() {
        return compared;
    }

    /** How many transfers to the chips the capture says too little about. */
    long unjudged() {
        return unjudged;
    }

    /** How many transfers went to each other address. */
    SortedMap<Integer, Long> others() {
        return others;
    }

    List<Status.Warning> violations() {
        return List.copyOf(violations.values());
    }

    /** The time of the first transfer that was kept. */
    long origin() {
        return origin.orElseThrow();
    }

    /** By the name of each chip that the capture reaches. */
    Map<String, HostView> views() {
        return views;
    }

    static Status.Warning oneMore(Status.Warning first, Status.Warning another) {
        return new Status.Warning(
                first.code(), first.message(), first.advice(), first.nanos(), first.count() + another.count());
    }

    private void keep(CapturedTransfer transfer) {
        origin = OptionalLong.of(origin.orElse(transfer.nanos()));
        if (Math.abs(transfer.nanos() - origin()) + transfer.slack() > Values.MAX_NANOS / 2) {
            throw new InputException(file + ": its times span more than 50 years");
        }
        spool.add(transfer);
        transfer.messages()
                .forEach(message -> routing.reached(message.address())
                        .forEach(chip -> views.computeIfAbsent(chip, unused -> new HostView())
                                .follow(transfer, message)));
        routing.follow(transfer);
    }

    /** One warning for each row of the timing table. */
    private void tally(long nanos, CapturedTransfer.Violation violation) {
        Mistake timing = Mistake.BUS_TIMING;
        violations.merge(
                violation.row(),
                new Status.Warning(timing.code(), violation.message(), timing.advice(), nanos, 1),
                Survey::oneMore);
    }
}

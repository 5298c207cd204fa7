package dev.blemu.server.compare;

import static java.util.Objects.requireNonNull;

import dev.blemu.core.bench.RegisterMap;
import dev.blemu.core.bench.Settings;
import dev.blemu.core.event.Event;
import dev.blemu.core.spec.Corner;
import dev.blemu.core.time.Nanos;
import dev.blemu.core.value.Format;
import dev.blemu.core.value.Names;
import dev.blemu.core.warning.Mistake;
import dev.blemu.protocol.Description;
import dev.blemu.protocol.Status;
import dev.blemu.server.mapping.DescriptionMapper;
import dev.blemu.server.text.RegisterText;
import dev.blemu.server.traffic.CapturedByte;
import dev.blemu.server.traffic.CapturedMessage;
import dev.blemu.server.traffic.CapturedTransfer;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Predicate;

/**
 * Plays a capture under one scenario, and counts where the model disagrees. A real part lies anywhere between the corners, so there is a
 * bench for each, and a byte agrees if any of them could have given it.
 */
final class Player {
    static final int MAX_LISTED = 1000;

    /** A level that comes from PWMI may be rounded either way. */
    private static final int ROUNDING = 1;

    /** After this, less than one code is left of what the PWMI filter has held. */
    private static final long FILTER_MEMORY = 6 * LevelTrack.TIME_CONSTANT;

    /** BL_STAT rises within this time of a start. */
    private static final long LONGEST_START = 10 * Nanos.MILLISECOND;

    /** A read that differs. The register was last known to agree at {@code agreed}. */
    record Clue(String chip, int register, int value, long agreed, long nanos) {}

    private final Scenario scenario;
    private final Routing routing;
    private final long origin;
    private final Map<Corner, Model> models = new LinkedHashMap<>();
    private final Model usual;
    private final List<Description.Register> described;
    private final Map<String, HostView> views = new HashMap<>();
    private final Map<String, Long> agreed = new HashMap<>();
    private final Set<Corner> exact;
    private final Map<String, Status.Warning> warnings = new LinkedHashMap<>();
    private final SortedMap<Long, Difference> listed = new TreeMap<>();
    private final Map<String, Integer> duties = new TreeMap<>();
    private final Map<String, LevelTrack> tracks = new HashMap<>();
    private final Map<String, Long> excess = new HashMap<>();
    private Optional<Clue> clue = Optional.empty();
    private long index;
    private long now;
    private long differences;

    /** The first of {@code corners} is the one that is shown. */
    Player(Settings base, List<Corner> corners, Scenario scenario, long origin) {
        this.scenario = scenario;
        this.origin = origin;
        routing = new Routing(base.board());
        corners.forEach(corner -> models.put(corner, new Model(scenario.settings(base, corner), scenario, origin)));
        exact = new LinkedHashSet<>(corners);
        usual = models.values().iterator().next();
        described = DescriptionMapper.registers(usual.bench());
        usual.bench().events().listen(kind -> kind == Event.Warning.class, event -> tally((Event.Warning) event));
    }

    void play(CapturedTransfer transfer) {
        now = transfer.nanos();
        List<Optional<RegisterMap.Entry>> targets = targets(transfer);
        Map<Corner, Model.Response> responses = new LinkedHashMap<>();
        models.forEach((corner, model) -> responses.put(corner, model.play(transfer, targets)));
        boolean goesOn = !transfer.ending().isError();
        if (!goesOn) {
            judgeError(transfer, responses.values());
        }
        for (int at = 0; at < transfer.messages().size(); at++) {
            CapturedMessage message = transfer.messages().get(at);
            // Once an answer differs, the rest of the transfer only follows from that.
            goesOn = goesOn
                    && (!routing.isChip(message.address())
                            || (judgeAnswers(transfer, at, responses.values())
                                    && judgeReads(transfer, at, targets.get(at), responses)));
            for (String chip : routing.reached(message.address())) {
                view(chip).follow(transfer, message);
                if (!message.isRead() && message.data().size() > 1) {
                    track(chip).forget();
                }
            }
        }
        routing.follow(transfer);
        index++;
    }

    Scenario scenario() {
        return scenario;
    }

    /** How many transfers differ. */
    long differences() {
        return differences;
    }

    /** The first differences, by the index of their transfer. */
    SortedMap<Long, Difference> listed() {
        return listed;
    }

    /** The first corner that agrees wherever any does. */
    Optional<Corner> corner() {
        return exact.stream().findFirst();
    }

    List<Status.Warning> warnings() {
        return List.copyOf(warnings.values());
    }

    /** The first read that differs. */
    Optional<Clue> clue() {
        return clue;
    }

    /** For each chip, the duty of PWMI in 255ths that would account for its last brightness that differs. */
    Map<String, Integer> duties() {
        return duties;
    }

    /** By how many codes the chip's levels that come from PWMI lie above the model's, all added up. */
    long excess(String chip) {
        return excess.getOrDefault(chip, 0L);
    }

    Model usual() {
        return usual;
    }

    private HostView view(String chip) {
        return views.computeIfAbsent(chip, unused -> new HostView());
    }

    /** The register that each message names or reads. */
    private List<Optional<RegisterMap.Entry>> targets(CapturedTransfer transfer) {
        Map<String, Integer> named = new HashMap<>();
        List<Optional<RegisterMap.Entry>> targets = new ArrayList<>();
        for (CapturedMessage message : transfer.messages()) {
            List<String> chips = routing.reached(message.address());
            if (chips.size() == 1 && !message.isRead() && !message.data().isEmpty()) {
                named.put(chips.get(0), message.data().get(0).value());
            }
            targets.add(
                    chips.size() != 1
                            ? Optional.empty()
                            : Optional.ofNullable(named.get(chips.get(0)))
                                    .or(view(chips.get(0))::pointer)
                                    .flatMap(number -> usual.register(chips.get(0), number)));
        }
        return targets;
    }

    private void judgeError(CapturedTransfer transfer, Collection<Model.Response> responses) {
        boolean refuses = responses.stream().anyMatch(Model.Response::hasFailed);
        if (routing.isChip(transfer.messages().get(0).address())
                && !(refuses && transfer.ending() == CapturedTransfer.Ending.NACK)) {
            differ(
                    transfer,
                    now,
                    0,
                    transfer.ending() == CapturedTransfer.Ending.NACK ? "NACK" : Names.word(transfer.ending()),
                    refuses ? "NACK" : "ACK");
        }
    }

    private boolean judgeAnswers(CapturedTransfer transfer, int message, Collection<Model.Response> responses) {
        List<CapturedByte> sent = transfer.messages().get(message).sent();
        for (int at = 0; at < sent.size() && sent.get(at).answer() != CapturedByte.Answer.UNKNOWN; at++) {
            boolean ack = sent.get(at).answer() == CapturedByte.Answer.ACK;
            int position = at;
            if (responses.stream()
                    .noneMatch(response -> response.acks().get(message).get(position) == ack)) {
                differ(
                        transfer,
                        sent.get(at).nanos(),
                        message,
                        sent.get(at).answer() + " for "
                                + (at == 0
                                        ? "the address"
                                        : Format.hex(sent.get(at).value())),
                        ack ? "NACK" : "ACK");
                return false;
            }
        }
        return true;
    }

    private boolean judgeReads(
            CapturedTransfer transfer,
            int at,
            Optional<RegisterMap.Entry> target,
            Map<Corner, Model.Response> responses) {
        CapturedMessage message = transfer.messages().get(at);
        boolean isNamed = routing.reached(message.address()).stream()
                .allMatch(chip -> view(chip).pointer().isPresent());
        for (int position = isNamed ? 0 : 1;
                message.isRead() && position < message.data().size();
                position++) {
            CapturedByte read = message.data().get(position);
            Optional<RegisterMap.Entry> register = position == 0 ? target : Optional.empty();
            Map<Corner, List<Integer>> values = new LinkedHashMap<>();
            for (Map.Entry<Corner, Model.Response> each : responses.entrySet()) {
                values.put(each.getKey(), each.getValue().reads().get(at).get(position));
            }
            if (!agrees(read.value(), register, values)) {
                register.ifPresent(entry -> learnFrom(entry, read));
                differ(
                        transfer,
                        read.nanos(),
                        at,
                        show(register, read.value()),
                        show(register, values.values().iterator().next().get(0)));
                return false;
            }
            register.ifPresent(entry -> agreed.put(entry.name(), read.nanos()));
        }
        return true;
    }

    private boolean agrees(int value, Optional<RegisterMap.Entry> register, Map<Corner, List<Integer>> values) {
        List<Integer> all = values.values().stream().flatMap(List::stream).toList();
        String chip = register.map(RegisterMap.Entry::chip).orElse("");
        if (register.filter(entry -> entry.register().number() == HostView.FAULT)
                        .isPresent()
                && mayBeStarting(chip, LONGEST_START)
                && all.contains(value | HostView.BL_STAT)) {
            return true;
        }
        boolean slides = register.filter(this::followsPwmi).isPresent();
        boolean isFree =
                slides && mayBeStarting(chip, FILTER_MEMORY) && view(chip).knowsControl() && value <= fullScale(chip);
        Predicate<List<Integer>> holds = some -> slides
                ? isFree || (value >= Collections.min(some) - ROUNDING && value <= Collections.max(some) + ROUNDING)
                : some.contains(value);
        if (slides && !isFree) {
            excess.merge(chip, (long) value - all.get(0), Long::sum);
        }
        if (!holds.test(all)
                || (slides
                        && !track(chip)
                                .follows(
                                        now,
                                        value,
                                        values.values().iterator().next(),
                                        mayBeStarting(chip, 2 * FILTER_MEMORY)))) {
            return false;
        }
        exact.removeIf(corner -> !holds.test(requireNonNull(values.get(corner))));
        return true;
    }

    private LevelTrack track(String chip) {
        return tracks.computeIfAbsent(chip, unused -> new LevelTrack());
    }

    private boolean followsPwmi(RegisterMap.Entry entry) {
        int control = usual.peek(entry.chip(), HostView.CONTROL);
        return entry.register().number() == HostView.BRIGHTNESS
                && (control & HostView.BL_CTL) != 0
                && (control & (HostView.PWM_MD | HostView.PWM_SEL)) != HostView.PWM_MD;
    }

    /** Whether the chip may have been started just before the capture, and still show it for this long. */
    private boolean mayBeStarting(String chip, long span) {
        return now - origin < span
                && (scenario.start(chip).control() & HostView.BL_CTL) != 0
                && !view(chip).hasBeenOff();
    }

    /** The brightness that a PWMI of 100 % gives. */
    private int fullScale(String chip) {
        return (usual.peek(chip, HostView.CONTROL) & HostView.PWM_SEL) != 0
                ? 0xFF
                : view(chip).brightness().orElse(scenario.start(chip).brightness());
    }

    private void learnFrom(RegisterMap.Entry entry, CapturedByte read) {
        String chip = entry.chip();
        clue = clue.or(() -> Optional.of(new Clue(
                chip,
                entry.register().number(),
                read.value(),
                agreed.getOrDefault(entry.name(), origin),
                read.nanos())));
        int full = fullScale(chip);
        if (followsPwmi(entry) && read.value() <= full && full > 0) {
            duties.put(chip, Math.round(255f * read.value() / full));
        }
    }

    private String show(Optional<RegisterMap.Entry> register, int value) {
        return described.stream()
                .filter(each -> register.filter(entry -> entry.name().equals(each.name()))
                        .isPresent())
                .findFirst()
                .map(each -> RegisterText.brief(each, value))
                .orElse(Format.hex(value));
    }

    private void differ(CapturedTransfer transfer, long nanos, int message, String captured, String modelled) {
        if (differences++ < MAX_LISTED) {
            listed.put(
                    index,
                    new Difference(
                            nanos,
                            transfer.traffic(),
                            targets(transfer).get(message).map(RegisterMap.Entry::name),
                            captured,
                            modelled));
        }
    }

    private void tally(Event.Warning warning) {
        Mistake mistake = warning.mistake();
        warnings.merge(
                mistake.code(),
                new Status.Warning(mistake.code(), warning.message(), mistake.advice(), now, 1),
                Survey::oneMore);
    }
}

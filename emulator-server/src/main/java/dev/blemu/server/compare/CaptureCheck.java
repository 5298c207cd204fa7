package dev.blemu.server.compare;

import dev.blemu.core.bench.Bench;
import dev.blemu.core.bench.Settings;
import dev.blemu.core.board.Parts;
import dev.blemu.core.spec.Corner;
import dev.blemu.core.spec.Reading;
import dev.blemu.core.value.Format;
import dev.blemu.core.value.InputException;
import dev.blemu.core.value.Names;
import dev.blemu.protocol.SessionRequest.CreateBench;
import dev.blemu.protocol.Status;
import dev.blemu.server.bench.BenchSettings;
import dev.blemu.server.bench.HostedBench;
import dev.blemu.server.record.ReplayListener;
import dev.blemu.server.traffic.CaptureFile;
import dev.blemu.server.traffic.CapturedTransfer;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Holds the model against one capture. */
public final class CaptureCheck implements AutoCloseable {
    /** What the user has said about the file; see {@link CaptureFile.Options}. */
    public record Source(
            Path file,
            Optional<String> scl,
            Optional<String> sda,
            Optional<String> bus,
            Optional<Integer> addressBits) {
        private CaptureFile.Options options(Settings settings) {
            return new CaptureFile.Options(
                    scl,
                    sda,
                    bus,
                    addressBits,
                    Routing.chipAddresses(settings.board()),
                    new Bench(settings).busTiming());
        }

        private String name() {
            return Names.printable(file.toString());
        }
    }

    private final CreateBench request;
    private final Settings base;
    private final Spool spool;
    private final Survey survey;
    private final Explainer.Account account;
    private final Player plain;

    private CaptureCheck(CreateBench request, Settings base, Spool spool, Survey survey) {
        this.request = request;
        this.base = base;
        this.spool = spool;
        this.survey = survey;
        Set<String> chosen = request.readings().orElse(Map.of()).keySet();
        Search search = new Search(
                base,
                request.corner().isPresent() ? List.of(base.corner()) : List.of(Corner.TYP, Corner.MIN, Corner.MAX),
                Parts.readings().stream()
                        .filter(reading -> !chosen.contains(reading.name()))
                        .toList(),
                survey,
                spool);
        account = new Explainer(search, survey.origin()).explain(search.from(search.first()));
        Player best = account.fit().best();
        plain = account.explanations().isEmpty()
                ? best
                : search.play(List.of(best.scenario().with(account.old()))).get(0);
    }

    /** Shows each of a capture's transfers, whichever address it has. */
    public static void list(
            Source source, CreateBench request, Consumer<CapturedTransfer> sink, Consumer<String> notes) {
        if (CaptureFile.read(source.file, source.options(BenchSettings.of(request, Optional.empty())), sink, notes)
                == 0) {
            throw new InputException(source.name() + " has no transfer at all");
        }
    }

    /** A corner or a reading that {@code request} sets is kept, and the others are tried. */
    public static CaptureCheck of(Source source, CreateBench request, Consumer<String> notes) throws IOException {
        Settings base = BenchSettings.of(request, Optional.empty());
        Set<Integer> addresses = Routing.chipAddresses(base.board());
        if (addresses.isEmpty()) {
            throw new InputException("the board " + Names.printable(base.board().name())
                    + " has no chip on the bus, so there is nothing to compare");
        }
        Optional<String> bus = busOf(source, base, addresses);
        Spool spool = new Spool();
        try {
            Survey survey = new Survey(source.name(), base.board(), bus, spool);
            CaptureFile.read(source.file, source.options(base), survey, notes);
            if (survey.compared() == 0) {
                throw new InputException(source.name() + " has no traffic for this board, at " + hex(addresses) + "; "
                        + whatElse(survey));
            }
            return new CaptureCheck(request, base, spool, survey);
        } catch (RuntimeException e) {
            spool.close();
            throw e;
        }
    }

    public Agreement agreement() {
        Player best = account.fit().best();
        Map<String, String> settled = new LinkedHashMap<>();
        account.fit()
                .settled()
                .forEach(reading -> settled.put(reading.name(), settings().valueOf(reading)));
        List<String> options =
                new ArrayList<>(corner() == Corner.TYP ? List.of() : List.of("--corner", Names.word(corner())));
        if (corner() == Corner.RANDOM) {
            options.addAll(List.of("--seed", String.valueOf(base.seed())));
        }
        flipped().forEach((name, value) -> options.addAll(List.of("--reading", name + "=" + value)));
        return new Agreement(
                survey.transfers(),
                survey.compared(),
                survey.others(),
                plain.differences(),
                List.copyOf(plain.listed().values()),
                settled,
                options,
                assumptions(),
                account.explanations().stream().map(this::sentence).toList(),
                best.differences(),
                Stream.concat(best.warnings().stream(), survey.violations().stream())
                        .sorted(Comparator.comparingLong(Status.Warning::nanos))
                        .toList());
    }

    /** Runs the capture once more, as it fits best, on a bench that {@code onBench} gets first. */
    public void rerun(Consumer<HostedBench> onBench, ReplayListener listener) {
        CreateBench fitted = CreateBench.of(
                request.board(),
                Optional.empty(),
                Optional.of(Names.word(corner())),
                flipped(),
                Optional.of(base.seed()));
        Rerun.play(fitted, account.fit().best(), survey.origin(), spool, onBench, listener);
    }

    @Override
    public void close() throws IOException {
        spool.close();
    }

    private Corner corner() {
        return account.fit().best().corner().orElse(base.corner());
    }

    private Settings settings() {
        return plain.scenario().settings(base, corner());
    }

    private Map<String, String> flipped() {
        return plain.scenario().flipped().stream()
                .collect(Collectors.toMap(Reading::name, Reading::other, (one, same) -> one, TreeMap::new));
    }

    private List<String> assumptions() {
        List<String> sentences = new ArrayList<>();
        survey.views().forEach((chip, view) -> {
            String name = base.board().chips().size() > 1 ? chip : "the chip";
            Scenario.Start start = plain.scenario().start(chip);
            if (start.control() != Scenario.Start.RESET.control()
                    || start.brightness() != Scenario.Start.RESET.brightness()) {
                sentences.add(name + " had control " + Format.hex(start.control()) + " and brightness "
                        + Format.hex(start.brightness()) + " before the capture");
            }
            account.old().stream()
                    .filter(mishap -> mishap.chip().equals(chip))
                    .forEach(mishap -> sentences.add(mishap.phrase(base.board()) + " before the capture"
                            + ending(mishap) + ", as the first read of the fault register shows"));
            if (plain.clue()
                    .filter(clue -> clue.chip().equals(chip) && clue.register() == HostView.ID)
                    .isPresent()) {
                sentences.add(name + " has the ID that the board's vendor and revision keys give it");
            }
            if (view.hasBlindWrite()
                    && view.found(HostView.CONTROL).isEmpty()
                    && plain.clue()
                            .filter(clue -> clue.chip().equals(chip) && clue.register() == HostView.BRIGHTNESS)
                            .isPresent()) {
                sentences.add(name
                        + " was not in PWM mode before the capture; that mode ignores a brightness that is written");
            }
            start.pwmiDrive().ifPresent(drive -> sentences.add("PWMI of " + name + " was " + drive + " throughout"));
        });
        if (account.fit().best().corner().isEmpty()) {
            sentences.add("the part lies between the corners, and no one corner fits every read");
        }
        if (survey.unjudged() > 0) {
            sentences.add(
                    survey.unjudged()
                            + " more transfers to the chips changed nothing; the capture shows too little of them, or of the switch, to compare them");
        }
        return sentences;
    }

    private String sentence(Explainer.Explanation explanation) {
        return "as if " + explanation.mishap().phrase(base.board())
                + (explanation.from().isPresent()
                        ? " between " + time(explanation.from().getAsLong()) + " and "
                        : " before ")
                + time(explanation.to()) + ending(explanation.mishap());
    }

    private String ending(Mishap mishap) {
        return mishap.end().isEmpty()
                ? ""
                : mishap.end().getAsLong() < survey.origin()
                        ? ", for a while"
                        : ", until after " + time(mishap.end().getAsLong());
    }

    /** A time of the capture, as an analyser shows it. */
    public static String time(long nanos) {
        return BigDecimal.valueOf(nanos, 9).setScale(6, RoundingMode.HALF_EVEN).toPlainString() + " s";
    }

    /** The one bus on which a chip has answered, if the capture has named ones. A scan tries the chips' addresses on the others too. */
    private static Optional<String> busOf(Source source, Settings base, Set<Integer> addresses) {
        Set<String> answering = new TreeSet<>();
        if (source.bus.isEmpty() && CaptureFile.mayHaveSeveralBuses(source.file)) {
            CaptureFile.read(
                    source.file,
                    source.options(base),
                    transfer -> {
                        if (!transfer.hasFailed()
                                && transfer.messages().stream()
                                        .anyMatch(message -> addresses.contains(message.address()))) {
                            answering.add(transfer.bus());
                        }
                    },
                    note -> {});
        }
        if (answering.size() > 1) {
            throw new InputException(source.name() + ": " + hex(addresses) + " answers on "
                    + Names.printable(String.join(" and ", answering)) + "; choose one with --bus");
        }
        return answering.stream().findFirst();
    }

    private static String whatElse(Survey survey) {
        return survey.unjudged() > 0
                ? "it shows too little of its " + survey.unjudged()
                        + " transfers there, or of the switch that they go through"
                : survey.others().isEmpty()
                        ? "it has no transfer at all"
                        : "its transfers go to " + hex(survey.others().keySet());
    }

    private static String hex(Set<Integer> addresses) {
        return addresses.stream().sorted().map(Format::hex).collect(Collectors.joining(", "));
    }
}

package dev.blemu.cli.sweep;

import dev.blemu.protocol.Description;
import dev.blemu.protocol.Event;
import dev.blemu.server.text.EventText;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;

/** Follows the program's transfers in one run with a fault, and works out the cause if it fails. It keeps little, since a run that hangs has no end of events. */
final class Diagnosis implements Consumer<Event.Transfer> {
    /** A read of the fault register this soon after the chip has started belongs to the start-up. */
    private static final long START_UP_NANOS = 100_000_000;

    private final Traffic clean;
    private final Trial trial;
    private final Optional<Description.Register> faultRegister;
    private final Optional<RegisterAccess> faultReads;
    private final Set<Integer> faultsRead = new HashSet<>();
    private int transfers;
    private Optional<Event.Transfer> struck = Optional.empty();
    private Optional<Event.Transfer> next = Optional.empty();
    private boolean isAsClean = true;

    /** The first transfer that got another answer than in the clean run, if all was the same up to there. */
    private Optional<Integer> firstOddAnswer = Optional.empty();

    Diagnosis(Traffic clean, Trial trial) {
        this.clean = clean;
        this.trial = trial;
        faultRegister = trial.target() instanceof Trial.OnChip on ? clean.faultRegister(on.chip()) : Optional.empty();
        faultReads = faultRegister.map(RegisterAccess::new);
    }

    @Override
    public void accept(Event.Transfer transfer) {
        int index = transfers++;
        isAsClean &= index < clean.transfers().size()
                && transfer.messages().equals(clean.transfers().get(index).messages());
        if (isAsClean
                && !(transfer.data().equals(clean.transfers().get(index).data())
                        && transfer.status() == clean.transfers().get(index).status())) {
            isAsClean = false;
            firstOddAnswer = Optional.of(index);
        }
        if (trial.target() instanceof Trial.OnTransfer on) {
            struck = index == on.index() ? Optional.of(transfer) : struck;
            next = index == on.index() + 1 ? Optional.of(transfer) : next;
        }
        faultReads.flatMap(reads -> reads.follow(transfer)).ifPresent(faultsRead::add);
    }

    /** Whether the program has made no transfer since the one that was struck. */
    boolean hasFallenSilent() {
        return struck.isPresent() && next.isEmpty();
    }

    /** {@code changed} gives a register's value at the end, if that is not as after the clean run. */
    Cause cause(TrialResult.Kind kind, Function<String, Optional<Integer>> changed) {
        return trial.target() instanceof Trial.OnTransfer on
                ? onBus(kind, on.index())
                : onCircuit(kind, ((Trial.OnChip) trial.target()).chip(), changed);
    }

    private Cause onBus(TrialResult.Kind kind, int index) {
        Event.Transfer usual = clean.transfers().get(index);
        String what = "`" + EventText.purpose(usual, clean.bench().registers()) + "`";
        boolean failed =
                struck.map(transfer -> transfer.status() != usual.status()).orElse(true);
        boolean misread = !failed && !struck.orElseThrow().data().equals(usual.data());
        String sentence;
        if (kind != TrialResult.Kind.SILENT) {
            sentence = symptom(kind) + " when " + what
                    + (failed ? " fails" : misread ? " gives a wrong value" : " is lost or damaged");
        } else if (failed) {
            sentence = hasReacted(index)
                    ? "a failed " + what + " is noticed, but neither made good nor reported"
                    : "the result of " + what + " is ignored";
        } else {
            sentence = misread
                    ? "a wrong value from " + what + " is believed"
                    : "a lost or damaged " + what + " goes unnoticed";
        }
        return new Cause(sentence, Optional.of(index));
    }

    /** Whether the program has given up or tried again, where in the clean run it went on to something else. */
    private boolean hasReacted(int index) {
        Optional<List<Event.Message>> usualNext =
                clean.transfers().stream().skip(index + 1L).findFirst().map(Event.Transfer::messages);
        Optional<List<Event.Message>> actualNext = next.map(Event.Transfer::messages);
        return !actualNext.equals(usualNext)
                && (actualNext.isEmpty()
                        || actualNext.get().equals(clean.transfers().get(index).messages()));
    }

    private Cause onCircuit(TrialResult.Kind kind, String chip, Function<String, Optional<Integer>> changed) {
        String of = clean.prefix(chip).isEmpty() ? "" : " of " + chip;
        Optional<Integer> lastRead = faultRegister.flatMap(clean::lastRead);
        if (kind != TrialResult.Kind.SILENT) {
            return new Cause(symptom(kind) + " when the circuit" + of + " has a fault", firstOddAnswer);
        }
        Optional<Integer> shown = faultRegister.flatMap(register -> changed.apply(register.name()));
        if (shown.isEmpty()) {
            return new Cause(
                    "a fault in the circuit" + of + " goes unnoticed"
                            + (faultRegister.isPresent() ? ", and does not show in the fault register" : ""),
                    Optional.empty());
        }
        if (faultsRead.contains(shown.get())) {
            return new Cause("the fault register" + of + " shows a fault, and the program ignores it", lastRead);
        }
        boolean readsLater = lastRead.filter(
                        index -> clean.transfers().get(index).nanos() > clean.runningSince(chip) + START_UP_NANOS)
                .isPresent();
        return new Cause(
                "the fault register" + of
                        + (readsLater
                                ? " is not read again once a fault shows in it"
                                : " is never read after start-up"),
                lastRead);
    }

    private static String symptom(TrialResult.Kind kind) {
        return kind == TrialResult.Kind.CRASH ? "the program crashes" : "the program hangs";
    }
}

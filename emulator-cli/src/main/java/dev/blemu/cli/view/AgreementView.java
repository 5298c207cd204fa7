package dev.blemu.cli.view;

import dev.blemu.core.value.Format;
import dev.blemu.core.value.Names;
import dev.blemu.protocol.codec.Binder;
import dev.blemu.protocol.codec.Json;
import dev.blemu.server.compare.Agreement;
import dev.blemu.server.compare.CaptureCheck;
import dev.blemu.server.compare.Difference;
import dev.blemu.server.text.EventText;
import dev.blemu.server.traffic.CapturedTransfer;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What {@code compare} has found, as text and as JSON. */
public final class AgreementView {
    private static final int MAX_SHOWN = 20;

    private AgreementView() {}

    public static String text(Agreement found) {
        List<String> lines = new ArrayList<>();
        for (Difference difference :
                found.differences().stream().limit(MAX_SHOWN).toList()) {
            lines.add("at " + CaptureCheck.time(difference.nanos()) + ": "
                    + difference.register().map(name -> name + ": ").orElse("") + "the capture has "
                    + difference.captured() + ", and the model " + difference.modelled());
            lines.add("    " + difference.transfer());
        }
        if (found.differing() > MAX_SHOWN) {
            lines.add("... and " + (found.differing() - MAX_SHOWN) + " more");
        }
        if (!found.explanations().isEmpty()) {
            lines.add("possibly: " + String.join(", and ", found.explanations()) + "; that would account for "
                    + (found.unexplained() == 0
                            ? "every difference"
                            : (found.differing() - found.unexplained()) + " of the differences"));
        }
        found.warnings()
                .forEach(warning -> lines.add("warning: at " + CaptureCheck.time(warning.nanos())
                        + (warning.count() > 1 ? " (x" + warning.count() + ")" : "") + ": "
                        + EventText.advised(warning.code(), warning.message(), warning.advice())));
        found.assumptions().forEach(sentence -> lines.add("assumed: " + sentence));
        lines.add("readings settled: "
                + (found.readings().isEmpty()
                        ? "none"
                        : found.readings().entrySet().stream()
                                .map(each -> each.getKey() + "=" + each.getValue())
                                .collect(Collectors.joining(", "))));
        lines.add("options to use: " + (found.options().isEmpty() ? "none" : String.join(" ", found.options())));
        long passedOver =
                found.others().values().stream().mapToLong(Long::longValue).sum();
        lines.add(found.compared() + (found.compared() == 1 ? " transfer" : " transfers") + " compared"
                + (passedOver == 0
                        ? ""
                        : ", and " + passedOver + " passed over at "
                                + (found.others().size() > MAX_SHOWN
                                        ? found.others().size() + " other addresses"
                                        : found.others().keySet().stream()
                                                .map(Format::hex)
                                                .collect(Collectors.joining(", "))))
                + ": "
                + (found.differing() == 0
                        ? "the model agrees"
                        : found.differing() + (found.differing() == 1 ? " differs" : " differ")));
        return String.join("\n", lines);
    }

    public static Map<String, Object> json(Agreement found) {
        Map<String, Object> others = new LinkedHashMap<>();
        found.others().forEach((address, count) -> others.put(Format.hex(address), count));
        return Json.object(
                "transfers",
                found.transfers(),
                "compared",
                found.compared(),
                "others",
                others,
                "differing",
                found.differing(),
                "differences",
                found.differences().stream()
                        .map(each -> Json.object(
                                "nanos",
                                each.nanos(),
                                "seconds",
                                each.nanos() / 1e9,
                                "register",
                                each.register(),
                                "captured",
                                each.captured(),
                                "model",
                                each.modelled(),
                                "transfer",
                                each.transfer()))
                        .toList(),
                "readings",
                found.readings(),
                "options",
                found.options(),
                "assumptions",
                found.assumptions(),
                "explanations",
                found.explanations(),
                "unexplained",
                found.unexplained(),
                "warnings",
                found.warnings().stream().map(Binder::toObject).toList());
    }

    /** One line of {@code --list}. */
    public static String line(CapturedTransfer transfer) {
        return CaptureCheck.time(transfer.nanos()) + "  "
                + (List.of("", "i2c").contains(transfer.bus()) ? "" : Names.printable(transfer.bus()) + "  ")
                + transfer.traffic();
    }

    public static Map<String, Object> json(CapturedTransfer transfer) {
        return Json.object(
                "nanos",
                transfer.nanos(),
                "bus",
                Optional.of(transfer.bus()).filter(name -> !name.isEmpty()),
                "ending",
                Names.word(transfer.ending()),
                "messages",
                transfer.messages().stream()
                        .map(message -> Json.object(
                                "address",
                                message.address(),
                                message.isRead() ? "read" : "write",
                                message.values(),
                                "answers",
                                Stream.concat(Stream.of(message.head()), message.data().stream())
                                        .map(each -> Names.word(each.answer()))
                                        .toList()))
                        .toList());
    }
}

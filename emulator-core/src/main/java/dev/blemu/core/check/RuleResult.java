package dev.blemu.core.check;

import dev.blemu.core.chip.Criterion;

/**
 * The verdict on one rule for one chip.
 *
 * @param criterion the rule as it stands in {@code situation}, which is the one that decided the verdict
 * @param when how that situation differs from the board as stated with typical parts; empty if it does not
 */
public record RuleResult(String chip, Verdict verdict, Criterion criterion, Situation situation, String when) {
    public enum Verdict {
        PASS,
        WARN,
        FAIL,
        SKIP
    }
}

package dev.blemu.core.value;

import java.util.List;

/** How a value is compared with the expected one. */
public enum Operator {
    EQUAL("=="),
    NOT_EQUAL("!="),
    LESS("<"),
    AT_MOST("<="),
    GREATER(">"),
    AT_LEAST(">=");

    private final String symbol;

    Operator(String symbol) {
        this.symbol = symbol;
    }

    public static Operator of(String symbol) {
        return Names.pick("comparison", symbol, List.of(values()), Operator::symbol);
    }

    public String symbol() {
        return symbol;
    }

    public boolean isEquality() {
        return this == EQUAL || this == NOT_EQUAL;
    }

    /** {@code side} is -1 for a value below the expected one, 0 for an equal one, and 1 for one above. */
    public boolean accepts(int side) {
        return switch (this) {
            case EQUAL -> side == 0;
            case NOT_EQUAL -> side != 0;
            case LESS -> side < 0;
            case AT_MOST -> side <= 0;
            case GREATER -> side > 0;
            case AT_LEAST -> side >= 0;
        };
    }
}

package dev.blemu.benchmark;

/** How long to measure. */
enum Effort {
    FULL("A full run"),
    QUICK("A quick run, whose figures mean little");

    private final String title;

    Effort(String title) {
        this.title = title;
    }

    String title() {
        return title;
    }

    int pick(int full, int quick) {
        return this == FULL ? full : quick;
    }
}

package dev.blemu.server.scope;

/** The scope's probes at one instant. */
public final class Sample {
    private final long nanos;
    private final float[] values;

    Sample(long nanos, float[] values) {
        this.nanos = nanos;
        this.values = values;
    }

    public long nanos() {
        return nanos;
    }

    public float value(int channel) {
        return values[channel];
    }
}

package dev.blemu.server.traffic;

import java.io.IOException;
import java.util.List;

/** A capture of the levels of several wires. It can be read more than once. */
interface Waveform {
    /** The most channels that can be read at once. */
    int MAX_CHANNELS = Long.SIZE;

    interface Listener {
        /** Hears the first levels and each change, with a bit for each channel that was asked for; false to stop reading. */
        boolean see(long nanos, long levels);
    }

    /** Each channel's name. */
    List<String> channels();

    void read(List<Integer> channels, Listener listener) throws IOException;

    /** By how much the time between two edges of these channels may be off. */
    long samplingError(List<Integer> channels) throws IOException;
}

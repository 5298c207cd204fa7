package dev.blemu.core.bench;

import dev.blemu.core.bus.BusStatus;
import dev.blemu.core.bus.Disturbance;
import dev.blemu.core.bus.I2cBus;
import dev.blemu.core.bus.Message;
import dev.blemu.core.fault.Faults;
import dev.blemu.core.monitor.Trace;
import dev.blemu.core.value.Names;
import java.util.List;
import java.util.Optional;

/**
 * What a byte read that began at this instant would give: the register's value, or the word for a failure. It makes no traffic.
 *
 * @param faults the bench's, if bus faults count
 */
record RegisterTrace(RegisterMap.Entry entry, Optional<Faults> faults) implements Trace {
    @Override
    public Object at(long time) {
        int address = entry.file().address();
        int number = entry.register().number();
        List<Message> messages = List.of(Message.write(address, List.of(number)), Message.read(address, 1));
        int flips = 0;
        for (int index = 0; index < messages.size(); index++) {
            List<Disturbance> disturbances =
                    faults.isEmpty() ? List.of() : faults.get().preview(messages.get(index), index, number);
            BusStatus status = status(disturbances);
            if (status != BusStatus.OK) {
                return Names.word(status);
            }
            flips ^= Disturbance.flipsOf(disturbances);
        }
        return (double) (entry.file().read(entry.register()) ^ flips);
    }

    /** The same read's status alone. */
    Trace status() {
        return time -> at(time) instanceof String failure ? failure : Names.word(BusStatus.OK);
    }

    /** The failures are tried in the order in which a transfer meets them. */
    private BusStatus status(List<Disturbance> disturbances) {
        if (Disturbance.abortOf(disturbances) != BusStatus.OK) {
            return Disturbance.abortOf(disturbances);
        }
        if (!entry.file().isAwake()
                || (faults.isPresent() && !entry.isConnected().getAsBoolean())) {
            return BusStatus.ADDRESS_NACK;
        }
        if (Disturbance.stretchOf(disturbances) > I2cBus.TIMEOUT) {
            return BusStatus.TIMEOUT;
        }
        return disturbances.stream().anyMatch(Disturbance.Nack.class::isInstance) ? BusStatus.DATA_NACK : BusStatus.OK;
    }
}

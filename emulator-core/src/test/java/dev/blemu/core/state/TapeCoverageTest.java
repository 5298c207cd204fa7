package dev.blemu.core.state;

import static org.assertj.core.api.Assertions.assertThat;

import dev.blemu.core.bench.Rig;
import dev.blemu.core.board.Board;
import dev.blemu.core.board.Boards;
import dev.blemu.core.time.Wave;
import java.lang.reflect.Array;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Every mutable field of a bench must pass through {@link Tape}, or snapshots, resets and skipped cycles lose it. This
 * test spoils each field in turn and restores a snapshot. A field that is no state must say so with {@code transient}.
 */
class TapeCoverageTest {
    /** Counts time, and forgets to save the count. */
    private static final class Forgetful implements Stateful {
        private long saved = 1;
        private long forgotten = 2;
        private final int[] forgottenCells = {3};
        private transient long cache;

        @Override
        public void state(Tape tape) {
            saved = tape.value(saved);
        }
    }

    static List<String> boards() {
        return Boards.BUILT_IN;
    }

    @ParameterizedTest
    @MethodSource("boards")
    void noFieldOfABenchMissesTheTape(String name) throws IllegalAccessException {
        Rig rig = new Rig(Rig.settings(name));
        Board board = rig.bench.settings().board();
        board.host().gpio().stream().filter(line -> !board.isDriven(line)).forEach(line -> rig.set(line.pin(), "high"));
        rig.smbus().writeByteData(1, 0x01);
        rig.set(board.host().pwm().get(0).pin(), "pwm 250Hz 50%").pass("2s").inject("address-nack after=1h");
        Snapshot snapshot = rig.bench.snapshot();

        assertThat(lostFields(rig.bench, () -> rig.bench.restore(snapshot))).isEmpty();
    }

    @Test
    void itFindsAFieldThatMissesTheTape() throws IllegalAccessException {
        Forgetful forgetful = new Forgetful();
        Snapshot snapshot = new Snapshot(forgetful, 0);

        assertThat(lostFields(forgetful, () -> snapshot.load(forgetful, 0)))
                .containsExactly("Forgetful.forgotten", "Forgetful.forgottenCells");
        assertThat(List.of(forgetful.forgotten, forgetful.forgottenCells[0], forgetful.cache))
                .containsExactly(2L, 3, 0L);
    }

    private static Set<String> lostFields(Object root, Runnable restore) throws IllegalAccessException {
        restore.run();
        Set<Object> objects = Collections.newSetFromMap(new IdentityHashMap<>());
        collect(root, objects);
        Set<String> lost = new TreeSet<>();
        for (Object object : objects) {
            for (Field field : fieldsOf(object)) {
                if (!object.getClass().isRecord() && !survives(object, field, restore)) {
                    lost.add(object.getClass().getSimpleName() + "." + field.getName());
                }
            }
        }
        return lost;
    }

    private static boolean survives(Object object, Field field, Runnable restore) throws IllegalAccessException {
        Object value = field.get(object);
        if (value != null
                && value.getClass().isArray()
                && Array.getLength(value) > 0
                && !(Array.get(value, 0) instanceof Stateful)) {
            return survives(() -> Array.get(value, 0), spoiled -> Array.set(value, 0, spoiled), restore);
        }
        return Modifier.isFinal(field.getModifiers())
                || survives(() -> field.get(object), spoiled -> field.set(object, spoiled), restore);
    }

    private interface Getter {
        Object get() throws IllegalAccessException;
    }

    private interface Setter {
        void set(Object value) throws IllegalAccessException;
    }

    private static boolean survives(Getter getter, Setter setter, Runnable restore) throws IllegalAccessException {
        Object before = getter.get();
        if (before == null) {
            // Nothing can be spoiled. The run above must give the field a value.
            return false;
        }
        setter.set(spoiled(before));
        try {
            restore.run();
            return Objects.equals(before, getter.get());
        } catch (NullPointerException neededBeforeItWasRestored) {
            return false;
        } finally {
            setter.set(before);
            restore.run();
        }
    }

    private static Object spoiled(Object value) {
        if (value instanceof Boolean flag) {
            return !flag;
        }
        if (value instanceof Integer number) {
            return number ^ 1;
        }
        if (value instanceof Long number) {
            return number ^ 1;
        }
        if (value instanceof Double number) {
            return number == 1 ? 2.0 : 1.0;
        }
        return value instanceof Wave wave ? new Wave(0, wave.period() + 1, 0) : null;
    }

    private static void collect(Object value, Set<Object> objects) throws IllegalAccessException {
        if (value instanceof Optional<?> optional) {
            collect(optional.orElse(null), objects);
        } else if (value instanceof Map<?, ?> map) {
            collect(map.values(), objects);
        } else if (value instanceof Object[] array) {
            collect(Arrays.asList(array), objects);
        } else if (value instanceof Collection<?> items) {
            for (Object item : items) {
                collect(item, objects);
            }
        } else if (value != null && isOurs(value) && objects.add(value)) {
            for (Field field : fieldsOf(value)) {
                collect(field.get(value), objects);
            }
        }
    }

    private static boolean isOurs(Object value) {
        return value.getClass().getName().startsWith("dev.blemu.core.")
                && !(value instanceof Enum<?>
                        || value instanceof Snapshot
                        || value.getClass().isHidden());
    }

    private static List<Field> fieldsOf(Object object) {
        List<Field> fields = Arrays.stream(object.getClass().getDeclaredFields())
                .filter(field -> (field.getModifiers() & (Modifier.STATIC | Modifier.TRANSIENT)) == 0)
                .toList();
        fields.forEach(field -> field.setAccessible(true));
        return fields;
    }
}

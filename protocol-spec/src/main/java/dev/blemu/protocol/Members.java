package dev.blemu.protocol;

import java.util.AbstractMap;
import java.util.AbstractSet;
import java.util.Arrays;
import java.util.Iterator;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The few members of a request or a result, in order, in one array. With a hash map for each, the two took an eighth of
 * the time of a pipelined read. Members can be added and replaced, but not removed.
 */
final class Members extends AbstractMap<String, Object> {
    /** Each name, followed by its value. */
    private Object[] cells = new Object[6];

    private int end;

    @Override
    public @Nullable Object get(Object name) {
        int at = find(name);
        return at < end ? cells[at + 1] : null;
    }

    @Override
    public boolean containsKey(Object name) {
        return find(name) < end;
    }

    @Override
    public @Nullable Object put(String name, Object value) {
        int at = find(name);
        if (at == end) {
            cells = end == cells.length ? Arrays.copyOf(cells, 2 * end) : cells;
            cells[at] = name;
            end += 2;
        }
        Object before = cells[at + 1];
        cells[at + 1] = value;
        return before;
    }

    @Override
    public int size() {
        return end / 2;
    }

    @Override
    public Set<Map.Entry<String, Object>> entrySet() {
        return new AbstractSet<>() {
            @Override
            public int size() {
                return end / 2;
            }

            @Override
            public Iterator<Map.Entry<String, Object>> iterator() {
                return new Iterator<>() {
                    private int at;

                    @Override
                    public boolean hasNext() {
                        return at < end;
                    }

                    @Override
                    public Map.Entry<String, Object> next() {
                        if (!hasNext()) {
                            throw new NoSuchElementException();
                        }
                        at += 2;
                        return Map.entry((String) cells[at - 2], cells[at - 1]);
                    }
                };
            }
        };
    }

    private int find(Object name) {
        int at = 0;
        while (at < end && !cells[at].equals(name)) {
            at += 2;
        }
        return at;
    }
}

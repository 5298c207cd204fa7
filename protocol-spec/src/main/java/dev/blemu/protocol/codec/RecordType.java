package dev.blemu.protocol.codec;

import dev.blemu.protocol.As;
import dev.blemu.protocol.BoardSource;
import dev.blemu.protocol.Inline;
import dev.blemu.protocol.Named;
import dev.blemu.protocol.Scalar;
import dev.blemu.protocol.Shape;
import dev.blemu.protocol.Time;
import java.lang.reflect.Constructor;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A message record as the codecs see it: its components, and the means to take one apart and to make one. */
public final class RecordType {
    /**
     * One component.
     *
     * @param name its JSON key
     * @param type its type, without any {@code Optional} around it
     * @param shape nothing for a part of a result that frames leave out
     */
    public record Part(
            String name,
            Type type,
            boolean isOptional,
            boolean isInline,
            @Nullable Shape shape) {
        public boolean isFlag() {
            return shape == Shape.FLAG || shape == Shape.PEC;
        }

        public boolean isRequired() {
            return !isOptional && !isFlag() && !isInline;
        }
    }

    private static final ClassValue<RecordType> TYPES = new ClassValue<>() {
        @Override
        protected RecordType computeValue(Class<?> type) {
            return new RecordType(type);
        }
    };

    private final List<Part> parts;
    private final java.lang.reflect.Method[] accessors;
    private final Constructor<?> constructor;

    private RecordType(Class<?> type) {
        RecordComponent[] components = type.getRecordComponents();
        List<Part> found = new ArrayList<>();
        Class<?>[] types = new Class<?>[components.length];
        accessors = new java.lang.reflect.Method[components.length];
        for (int index = 0; index < components.length; index++) {
            found.add(part(components[index]));
            types[index] = components[index].getType();
            accessors[index] = components[index].getAccessor();
            accessors[index].setAccessible(true);
        }
        parts = List.copyOf(found);
        try {
            constructor = type.getDeclaredConstructor(types);
        } catch (NoSuchMethodException e) {
            throw new IllegalStateException(e);
        }
        constructor.setAccessible(true);
    }

    public static RecordType of(Class<?> type) {
        return TYPES.get(type);
    }

    public List<Part> parts() {
        return parts;
    }

    /** The component at {@code index}; null for an empty {@code Optional}. */
    @Nullable
    Object get(Object record, int index) {
        try {
            Object value = accessors[index].invoke(record);
            return value instanceof Optional<?> optional ? optional.orElse(null) : value;
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException(e);
        }
    }

    /** Makes a record from a value for each part, or null for an optional one that is left out. */
    Object create(@Nullable Object[] values) {
        for (int index = 0; index < values.length; index++) {
            values[index] = parts.get(index).isOptional ? Optional.ofNullable(values[index]) : values[index];
        }
        try {
            return constructor.newInstance(values);
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException(e);
        }
    }

    /** The type argument at {@code index} of a generic type. */
    static Type argument(Type type, int index) {
        return ((ParameterizedType) type).getActualTypeArguments()[index];
    }

    private static Part part(RecordComponent component) {
        boolean optional = component.getType() == Optional.class;
        Type type = optional ? argument(component.getGenericType(), 0) : component.getGenericType();
        Named named = component.getAnnotation(Named.class);
        As as = component.getAnnotation(As.class);
        return new Part(
                named == null ? component.getName() : named.value(),
                type,
                optional,
                component.isAnnotationPresent(Inline.class),
                as == null ? usualShape(type) : as.value());
    }

    private static @Nullable Shape usualShape(Type type) {
        if (type == String.class) {
            return Shape.TEXT;
        }
        if (type == Scalar.class) {
            return Shape.VALUE;
        }
        return type == Time.class ? Shape.TIME : type == BoardSource.class ? Shape.BOARD : null;
    }
}

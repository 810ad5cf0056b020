package starling.node;

import java.lang.reflect.Array;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.nio.Buffer;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Copies all that a node's estimates depend on to bytes, and back into a node built the same way.
 *
 * <p>A node takes all its memory at start-up, so its objects can be listed once, by reflection. Its
 * state is then the numbers in them, and which of them each reference points at. So no estimator
 * needs code of its own to be saved, as long as it keeps its state in the project's own classes,
 * arrays and heap buffers.
 *
 * <p>The bytes are a hash of the layout, then the arrays, buffers and fields. The layout is the
 * types and lengths in the order of declaration. No name is part of it, so fields and classes may
 * be renamed. Equal layouts do not prove that the numbers mean the same, which is for the caller to
 * establish.
 */
public final class Checkpoint {
  private static final List<String> OWN_PACKAGES =
      List.of("starling.filter", "starling.fusion", "starling.node");
  private static final int NULL = -1;

  private record Slot(Object owner, Field field) {}

  private final List<Object> objects = new ArrayList<>();
  private final IdentityHashMap<Object, Integer> numbers = new IdentityHashMap<>();
  private final List<Object> arrays = new ArrayList<>();
  private final List<Buffer> buffers = new ArrayList<>();
  private final List<Slot> slots = new ArrayList<>();

  /**
   * The JDK makes new copies of the fields for each asking, and a node has thousands of objects.
   */
  private final Map<Class<?>, Field[]> fieldsByClass = new HashMap<>();

  private long layout;
  private long bytes = Long.BYTES;

  /** Lists what the roots lead to, before any has been used. */
  Checkpoint(Object... roots) {
    Arrays.stream(roots).forEach(this::meet);
    try {
      for (int i = 0; i < objects.size(); i++) {
        open(objects.get(i));
      }
    } catch (IllegalAccessException e) {
      throw new IllegalStateException(e);
    }
  }

  private void meet(@Nullable Object object) {
    boolean value = object instanceof String || object instanceof Number;
    if (object != null && !value && !numbers.containsKey(object)) {
      numbers.put(object, objects.size());
      objects.add(object);
    }
  }

  private void open(Object object) throws IllegalAccessException {
    Class<?> type = object.getClass();
    if (type.isArray()) {
      openArray(object, type.getComponentType());
    } else if (object instanceof Buffer buffer && buffer.hasArray()) {
      buffers.add(buffer);
      bytes += 2 * Integer.BYTES;
      meet(buffer.array());
    } else if (object instanceof List<?> list) {
      list.forEach(this::meet);
    } else if (object instanceof Map<?, ?> map) {
      map.entrySet().stream()
          .sorted(Comparator.comparing(entry -> String.valueOf(entry.getKey())))
          .forEach(entry -> meet(entry.getValue()));
    } else if (!(object instanceof Journal || object instanceof Enum<?>)) {
      for (Class<?> level = type; level != null && isOwn(level); level = level.getSuperclass()) {
        openFields(object, level);
      }
    }
  }

  private static boolean isOwn(Class<?> type) {
    return OWN_PACKAGES.stream().anyMatch(type.getName()::startsWith);
  }

  private void openArray(Object array, Class<?> element) {
    if (element == String.class) {
      return;
    }
    int length = Array.getLength(array);
    arrays.add(array);
    describe(element, length);
    bytes += (long) length * width(element);
    meetConstants(element);
    if (array instanceof Object[] items) {
      Arrays.stream(items).forEach(this::meet);
    }
  }

  private void openFields(Object object, Class<?> type) throws IllegalAccessException {
    for (Field field : fieldsByClass.computeIfAbsent(type, Class::getDeclaredFields)) {
      if (Modifier.isStatic(field.getModifiers()) || field.getType() == String.class) {
        continue;
      }
      field.setAccessible(true);
      // Reading a field once also builds its accessor, which saving must not have to do.
      meet(field.get(object));
      if (!Modifier.isFinal(field.getModifiers())) {
        slots.add(new Slot(object, field));
        describe(field.getType(), -1);
        bytes += Long.BYTES;
        meetConstants(field.getType());
      }
    }
  }

  private void meetConstants(Class<?> type) {
    if (type.isEnum()) {
      Arrays.stream(type.getEnumConstants()).forEach(this::meet);
    }
  }

  private void describe(Class<?> type, int length) {
    String name = type.isPrimitive() ? type.getName() : "reference";
    layout = (layout * 1_000_003 + name.hashCode()) * 1_000_003 + length;
  }

  private static int width(Class<?> element) {
    if (element == byte.class || element == boolean.class) {
      return Byte.BYTES;
    }
    return element == int.class || !element.isPrimitive() ? Integer.BYTES : Long.BYTES;
  }

  /** How many bytes {@link #save} writes. */
  public long bytes() {
    return bytes;
  }

  /**
   * Writes the state, between two steps and on the node's thread. It allocates nothing.
   *
   * @return false if the node points at an object that it did not have at start-up
   */
  public boolean save(ByteBuffer out) {
    boolean known = true;
    out.putLong(layout);
    for (int i = 0; i < arrays.size(); i++) {
      known &= saveArray(arrays.get(i), out);
    }
    for (int i = 0; i < buffers.size(); i++) {
      out.putInt(buffers.get(i).limit()).putInt(buffers.get(i).position());
    }
    try {
      for (int i = 0; i < slots.size(); i++) {
        known &= saveField(slots.get(i).owner, slots.get(i).field, out);
      }
    } catch (IllegalAccessException e) {
      throw new IllegalStateException(e);
    }
    return known;
  }

  private boolean saveArray(Object array, ByteBuffer out) {
    boolean known = true;
    if (array instanceof double[] doubles) {
      for (double value : doubles) {
        out.putDouble(value);
      }
    } else if (array instanceof int[] ints) {
      for (int value : ints) {
        out.putInt(value);
      }
    } else if (array instanceof long[] longs) {
      for (long value : longs) {
        out.putLong(value);
      }
    } else if (array instanceof boolean[] flags) {
      for (boolean flag : flags) {
        out.put((byte) (flag ? 1 : 0));
      }
    } else if (array instanceof byte[] raw) {
      out.put(raw);
    } else if (array instanceof Object[] items) {
      for (Object item : items) {
        known &= saveReference(item, out);
      }
    } else {
      known = false;
    }
    return known;
  }

  private boolean saveField(Object owner, Field field, ByteBuffer out)
      throws IllegalAccessException {
    Class<?> type = field.getType();
    if (!type.isPrimitive()) {
      return saveReference(field.get(owner), out.putInt(0));
    }
    if (type == double.class) {
      out.putDouble(field.getDouble(owner));
    } else if (type == boolean.class) {
      out.putLong(field.getBoolean(owner) ? 1 : 0);
    } else if (type == int.class || type == long.class) {
      out.putLong(field.getLong(owner));
    } else {
      return false;
    }
    return true;
  }

  private boolean saveReference(@Nullable Object target, ByteBuffer out) {
    Integer number = numbers.get(target);
    out.putInt(number == null ? NULL : number.intValue());
    return number != null || target == null;
  }

  /** Reads the state back; false, having changed nothing, if it is of another layout. */
  boolean restore(ByteBuffer in) {
    if (in.remaining() != bytes || in.getLong() != layout) {
      return false;
    }
    arrays.forEach(array -> restoreArray(array, in));
    buffers.forEach(buffer -> buffer.limit(in.getInt()).position(in.getInt()));
    try {
      for (Slot slot : slots) {
        restoreField(slot.owner, slot.field, in.getLong());
      }
    } catch (IllegalAccessException e) {
      throw new IllegalStateException(e);
    }
    return true;
  }

  private void restoreArray(Object array, ByteBuffer in) {
    if (array instanceof double[] doubles) {
      Arrays.setAll(doubles, i -> in.getDouble());
    } else if (array instanceof int[] ints) {
      Arrays.setAll(ints, i -> in.getInt());
    } else if (array instanceof long[] longs) {
      Arrays.setAll(longs, i -> in.getLong());
    } else if (array instanceof boolean[] flags) {
      for (int i = 0; i < flags.length; i++) {
        flags[i] = in.get() != 0;
      }
    } else if (array instanceof byte[] raw) {
      in.get(raw);
    } else if (array instanceof Object[] items) {
      for (int i = 0; i < items.length; i++) {
        Array.set(items, i, target(in.getInt()));
      }
    }
  }

  private void restoreField(Object owner, Field field, long bits) throws IllegalAccessException {
    Class<?> type = field.getType();
    if (type == double.class) {
      field.setDouble(owner, Double.longBitsToDouble(bits));
    } else if (type == boolean.class) {
      field.setBoolean(owner, bits != 0);
    } else if (type == long.class) {
      field.setLong(owner, bits);
    } else if (type == int.class) {
      field.setInt(owner, (int) bits);
    } else {
      field.set(owner, target((int) bits));
    }
  }

  private @Nullable Object target(int number) {
    return number == NULL ? null : objects.get(number);
  }
}

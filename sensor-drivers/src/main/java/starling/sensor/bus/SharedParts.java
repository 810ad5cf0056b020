package starling.sensor.bus;

import java.util.HashMap;
import java.util.Map;
import java.util.function.Supplier;

/** State that several sensors of one board need, such as whose turn it is on a converter. */
public final class SharedParts {
  private final Map<String, Object> parts = new HashMap<>();

  /** The part with this name, made by {@code factory} for the first to ask. */
  public synchronized <T> T get(String name, Class<T> type, Supplier<T> factory) {
    Object part = parts.get(name);
    if (part == null) {
      part = factory.get();
      parts.put(name, part);
    }
    return type.cast(part);
  }
}

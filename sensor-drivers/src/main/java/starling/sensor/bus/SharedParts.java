package starling.sensor.bus;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;

/** State that several sensors of one board need, such as whose turn it is on a converter. */
public final class SharedParts {
  private final Map<String, Object> parts = new HashMap<>();
  private final List<Runnable> stops = new ArrayList<>();

  /** The part with this name, made by {@code factory} for the first to ask. */
  public synchronized <T> T get(String name, Class<T> type, Supplier<T> factory) {
    Object part = parts.get(name);
    if (part == null) {
      part = factory.get();
      parts.put(name, part);
    }
    return type.cast(part);
  }

  /** The part with this name, if it has been made. */
  public synchronized <T> Optional<T> find(String name, Class<T> type) {
    return Optional.ofNullable(parts.get(name)).map(type::cast);
  }

  /** Has an action run when the board closes, to stop a sensor's thread or program. */
  public synchronized void closeWithBoard(Runnable stop) {
    stops.add(stop);
  }

  /** Runs those actions, once. A board calls it as it closes. */
  public void close() {
    List<Runnable> due;
    synchronized (this) {
      due = List.copyOf(stops);
      stops.clear();
    }
    due.forEach(Runnable::run);
  }
}

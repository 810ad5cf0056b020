package starling.sensor.bus;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * State that several sensors of one board need, such as whose turn it is on a converter.
 *
 * @since 0.1.0
 */
public final class SharedParts {
  private final Map<String, Object> parts = new HashMap<>();
  private final List<Runnable> stops = new ArrayList<>();

  /** The parts of a board that has none yet. */
  public SharedParts() {}

  /**
   * {@return a part, which is made for the first sensor to ask for it}
   *
   * @param <T> the part's type
   * @param name tells the part from the others of this board
   * @param type the part's class
   * @param factory makes the part
   */
  public synchronized <T> T get(String name, Class<T> type, Supplier<T> factory) {
    Object part = parts.get(name);
    if (part == null) {
      part = factory.get();
      parts.put(name, part);
    }
    return type.cast(part);
  }

  /**
   * {@return a part, if it has been made}
   *
   * @param <T> the part's type
   * @param name tells the part from the others of this board
   * @param type the part's class
   */
  public synchronized <T> Optional<T> find(String name, Class<T> type) {
    return Optional.ofNullable(parts.get(name)).map(type::cast);
  }

  /**
   * Has an action run when the board closes.
   *
   * @param stop stops a sensor's thread or program
   */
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

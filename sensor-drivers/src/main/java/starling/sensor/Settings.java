package starling.sensor;

import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One table of a network file. A getter returns its fallback when the key is absent or wrong, and
 * records what is wrong with the key's line. A key that no getter asked for is reported as unknown.
 */
public interface Settings {
  /** Whether the key is there. */
  boolean has(String key);

  /** Whether the key is there and holds a table. */
  boolean hasTable(String key);

  /**
   * Whether the key is there; records a problem if not.
   *
   * @param example a value to show in the message, as TOML
   */
  boolean require(String key, String example);

  /** A string. */
  String text(String key, String fallback);

  /** One of some strings. */
  String choice(String key, String fallback, List<String> choices);

  /** True or false. */
  boolean flag(String key, boolean fallback);

  /** A whole number from {@code min} to {@code max}. */
  int integer(String key, int fallback, int min, int max);

  /** A finite number from {@code min} to {@code max}. */
  double number(String key, double fallback, double min, double max);

  /** A finite number above zero. */
  double positive(String key, double fallback);

  /** A list of finite numbers; empty if absent. A lone number is a list of one. */
  double[] numbers(String key);

  /** A span above zero, written with its unit, such as "33ms". */
  long nanos(String key, long fallbackNanos);

  /** A path, resolved against the network file's folder. */
  @Nullable Path path(String key);

  /** A list of strings; empty if absent. A lone string is a list of one. */
  default List<String> texts(String key) {
    return has(key) ? List.of(text(key, "")) : List.of();
  }

  /** The network file's folder. */
  default Path folder() {
    return Path.of("");
  }

  /**
   * Has {@code provision} carry a file of that folder, which the settings name in some other way
   * than by {@link #path}.
   */
  default void carry(String name) {}

  /** A table within this one; empty if absent. */
  Settings table(String key);

  /** Records that a key's value cannot be used. The message gives the cause and the fix. */
  void problem(String key, String message);

  /** Records that {@code name}, written under the key, is none of the {@code known} names. */
  void unknown(String key, String name, List<String> known);
}

package starling.sensor;

import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One table of a network file. A getter returns its fallback when the key is absent or wrong, and
 * records what is wrong with the key's line. A key that no getter asked for is reported as unknown.
 *
 * @since 0.1.0
 */
public interface Settings {
  /**
   * {@return whether the key is there}
   *
   * @param key the name of a key in this table
   */
  boolean has(String key);

  /**
   * {@return whether the key is there and holds a table}
   *
   * @param key the name of a key in this table
   */
  boolean hasTable(String key);

  /**
   * {@return whether the key is there; records a problem if not}
   *
   * @param key the name of a key in this table
   * @param example a value to show in the message, as TOML
   */
  boolean require(String key, String example);

  /**
   * {@return a string}
   *
   * @param key the name of a key in this table
   * @param fallback the result if the key is absent or wrong
   */
  String text(String key, String fallback);

  /**
   * {@return one of some strings}
   *
   * @param key the name of a key in this table
   * @param fallback the result if the key is absent or wrong
   * @param choices the strings that are allowed
   */
  String choice(String key, String fallback, List<String> choices);

  /**
   * {@return true or false}
   *
   * @param key the name of a key in this table
   * @param fallback the result if the key is absent or wrong
   */
  boolean flag(String key, boolean fallback);

  /**
   * {@return a whole number from {@code min} to {@code max}}
   *
   * @param key the name of a key in this table
   * @param fallback the result if the key is absent or wrong
   * @param min the least that is allowed
   * @param max the most that is allowed
   */
  int integer(String key, int fallback, int min, int max);

  /**
   * {@return a finite number from {@code min} to {@code max}}
   *
   * @param key the name of a key in this table
   * @param fallback the result if the key is absent or wrong
   * @param min the least that is allowed
   * @param max the most that is allowed
   */
  double number(String key, double fallback, double min, double max);

  /**
   * {@return a finite number above zero}
   *
   * @param key the name of a key in this table
   * @param fallback the result if the key is absent or wrong
   */
  double positive(String key, double fallback);

  /**
   * {@return a list of finite numbers; empty if absent} A lone number is a list of one.
   *
   * @param key the name of a key in this table
   */
  double[] numbers(String key);

  /**
   * {@return a span above zero, written with its unit, such as "33ms"}
   *
   * @param key the name of a key in this table
   * @param fallbackNanos the result if the key is absent or wrong
   */
  long nanos(String key, long fallbackNanos);

  /**
   * {@return a path, resolved against the network file's folder; null if absent}
   *
   * @param key the name of a key in this table
   */
  @Nullable Path path(String key);

  /**
   * {@return a list of strings; empty if absent} A lone string is a list of one.
   *
   * @param key the name of a key in this table
   */
  default List<String> texts(String key) {
    return has(key) ? List.of(text(key, "")) : List.of();
  }

  /** {@return the network file's folder} */
  default Path folder() {
    return Path.of("");
  }

  /**
   * Has {@code provision} carry a file of that folder, which the settings name in some other way
   * than by {@link #path}.
   *
   * @param name the file's path within the folder
   */
  default void carry(String name) {}

  /**
   * {@return a table within this one; empty if absent}
   *
   * @param key the name of a key in this table
   */
  Settings table(String key);

  /**
   * Records that a key's value cannot be used.
   *
   * @param key the name of a key in this table
   * @param message the cause and the fix
   */
  void problem(String key, String message);

  /**
   * Records that a name is not known, and suggests the nearest that is.
   *
   * @param key the name of a key in this table
   * @param name what is written under the key
   * @param known the names that would do
   */
  void unknown(String key, String name, List<String> known);
}

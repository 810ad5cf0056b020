package starling.sensor;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jetbrains.annotations.ApiStatus;

/** Settings from a map. Spans are given in nanoseconds, and tables as maps. */
@ApiStatus.Internal
public final class MapSettings implements Settings {
  private final Map<String, Object> values = new HashMap<>();
  private final Set<String> asked = new HashSet<>();
  private final Map<String, MapSettings> tables = new HashMap<>();
  private final List<String> problems = new ArrayList<>();

  public MapSettings(Map<?, ?> values) {
    values.forEach((key, value) -> this.values.put((String) key, value));
  }

  /** What was recorded, and the keys that nothing read. */
  public List<String> problems() {
    List<String> all = new ArrayList<>(problems);
    values.keySet().stream()
        .filter(key -> !asked.contains(key))
        .forEach(key -> all.add(key + ": unknown key"));
    tables.values().forEach(table -> all.addAll(table.problems()));
    return all;
  }

  @Override
  public boolean has(String key) {
    return values.containsKey(key);
  }

  @Override
  public boolean hasTable(String key) {
    return values.get(key) instanceof Map;
  }

  @Override
  public boolean require(String key, String example) {
    if (!has(key)) {
      problem(key, "missing, as in " + example);
    }
    return has(key);
  }

  @Override
  public String text(String key, String fallback) {
    return get(key, String.class, fallback);
  }

  @Override
  public String choice(String key, String fallback, List<String> choices) {
    String value = text(key, fallback);
    return !has(key) || check(key, choices.contains(value)) ? value : fallback;
  }

  @Override
  public boolean flag(String key, boolean fallback) {
    return get(key, Boolean.class, fallback);
  }

  @Override
  public int integer(String key, int fallback, int min, int max) {
    return (int) number(key, fallback, min, max);
  }

  @Override
  public double number(String key, double fallback, double min, double max) {
    double value = get(key, Number.class, fallback).doubleValue();
    return !has(key) || check(key, value >= min && value <= max) ? value : fallback;
  }

  @Override
  public double positive(String key, double fallback) {
    return number(key, fallback, Double.MIN_VALUE, Double.MAX_VALUE);
  }

  @Override
  public double[] numbers(String key) {
    return get(key, double[].class, new double[0]);
  }

  @Override
  public long nanos(String key, long fallbackNanos) {
    return get(key, Long.class, fallbackNanos);
  }

  @Override
  public Path path(String key) {
    return get(key, Path.class, null);
  }

  @Override
  public Settings table(String key) {
    return tables.computeIfAbsent(key, k -> new MapSettings(get(k, Map.class, Map.of())));
  }

  @Override
  public void problem(String key, String message) {
    asked.add(key);
    problems.add(key + ": " + message);
  }

  @Override
  public void unknown(String key, String name, List<String> known) {
    problem(key, name + " is none of " + known);
  }

  private <T> T get(String key, Class<T> type, T fallback) {
    asked.add(key);
    Object value = values.get(key);
    return value != null && check(key, type.isInstance(value)) ? type.cast(value) : fallback;
  }

  private boolean check(String key, boolean acceptable) {
    if (!acceptable) {
      problem(key, "cannot be " + values.get(key));
    }
    return acceptable;
  }
}

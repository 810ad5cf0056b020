package starling.sensor.probe;

import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import starling.sensor.DriverContext;
import starling.sensor.SensorSetup;
import starling.sensor.Settings;
import starling.sensor.chip.Address;

/** A sensor alone on its node, whose table holds only its bus and address. */
record Defaults(Address address, long periodNanos) implements Settings, DriverContext {
  @Override
  public boolean has(String key) {
    return key.equals("bus") || key.equals("address");
  }

  @Override
  public int integer(String key, int fallback, int min, int max) {
    return !has(key) ? fallback : key.equals("bus") ? address.bus() : address.device();
  }

  @Override
  public boolean hasTable(String key) {
    return false;
  }

  @Override
  public boolean require(String key, String example) {
    if (!has(key)) {
      throw needs(key);
    }
    return true;
  }

  @Override
  public String text(String key, String fallback) {
    return fallback;
  }

  @Override
  public String choice(String key, String fallback, List<String> choices) {
    return fallback;
  }

  @Override
  public boolean flag(String key, boolean fallback) {
    return fallback;
  }

  @Override
  public double number(String key, double fallback, double min, double max) {
    return fallback;
  }

  @Override
  public double positive(String key, double fallback) {
    return fallback;
  }

  @Override
  public double[] numbers(String key) {
    return new double[0];
  }

  @Override
  public long nanos(String key, long fallbackNanos) {
    return fallbackNanos;
  }

  @Override
  public @Nullable Path path(String key) {
    return null;
  }

  @Override
  public Settings table(String key) {
    throw needs(key);
  }

  @Override
  public void problem(String key, String message) {
    throw needs(key + ": " + message);
  }

  @Override
  public void unknown(String key, String name, List<String> known) {
    throw needs(key + ": " + name);
  }

  @Override
  public double[] position() {
    return new double[0];
  }

  @Override
  public SensorSetup configurePart(Settings part, List<String> channels) {
    throw needs("a part");
  }

  @Override
  public boolean claim(String resource) {
    return true;
  }

  private static IllegalStateException needs(String what) {
    return new IllegalStateException("a ChipDriver must work with its defaults, but needs " + what);
  }
}

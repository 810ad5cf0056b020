package starling.sensor.driver;

import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.jar.JarFile;
import java.util.stream.Stream;
import org.jetbrains.annotations.ApiStatus;
import starling.sensor.Driver;

/**
 * The drivers in one folder's jars, found by {@link ServiceLoader}. The jars share a class loader,
 * so a plug-in's libraries can lie beside it.
 *
 * @param faults what is wrong with the folder's jars, for a person
 */
@ApiStatus.Internal
public record Plugins(List<Path> jars, List<Driver> drivers, List<String> faults) {
  /** The name of the folder beside a network file. */
  public static final String FOLDER = "plugins";

  /** A simulation reads its file many times, and should load each class once. */
  private static final Map<List<Path>, Plugins> LOADED = new ConcurrentHashMap<>();

  /**
   * The folder for commands that have no network file: {@code STARLING_PLUGINS}, or the installed
   * node's.
   */
  public static Path commonFolder() {
    return Path.of(System.getenv().getOrDefault("STARLING_PLUGINS", "/etc/starling/" + FOLDER));
  }

  /** Loads a folder's jars, which runs their code. A folder that is not there has none. */
  public static Plugins in(Path folder) {
    if (!Files.isDirectory(folder)) {
      return new Plugins(List.of(), List.of(), List.of());
    }
    try (Stream<Path> files = Files.list(folder)) {
      // macOS leaves a hidden "._" file beside each one that it copies to a card.
      List<Path> jars =
          files
              .filter(file -> String.valueOf(file.getFileName()).matches("(?i)[^.].*\\.jar"))
              .map(Path::toAbsolutePath)
              .sorted()
              .toList();
      return LOADED.computeIfAbsent(jars, Plugins::load);
    } catch (IOException e) {
      return new Plugins(List.of(), List.of(), List.of(folder + " cannot be read: " + e));
    }
  }

  private static Plugins load(List<Path> jars) {
    List<String> faults = new ArrayList<>();
    List<URL> urls = new ArrayList<>();
    for (Path jar : jars) {
      try {
        new JarFile(jar.toFile()).close();
        urls.add(jar.toUri().toURL());
      } catch (IOException e) {
        faults.add(jar + " is not a readable jar: " + e.getMessage());
      }
    }
    ClassLoader loader =
        new URLClassLoader(urls.toArray(URL[]::new), Driver.class.getClassLoader());
    Map<String, Driver> drivers = new TreeMap<>();
    try {
      for (Driver driver : ServiceLoader.load(Driver.class, loader)) {
        if (drivers.put(driver.name(), driver) != null) {
          faults.add(
              "two plug-ins have a driver called " + driver.name() + ": remove one of " + jars);
          return new Plugins(jars, List.of(), List.copyOf(faults));
        }
      }
    } catch (ServiceConfigurationError | LinkageError | RuntimeException e) {
      faults.add(
          "a plug-in among %s does not load: %s"
              .formatted(jars, e.getCause() == null ? e : e + ", from " + e.getCause()));
    }
    return new Plugins(jars, List.copyOf(drivers.values()), List.copyOf(faults));
  }
}

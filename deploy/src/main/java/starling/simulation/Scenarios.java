package starling.simulation;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.URISyntaxException;
import java.nio.file.FileSystemAlreadyExistsException;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import starling.input.BadInputException;
import starling.input.Spelling;
import starling.settings.Document;

/** The built-in scenarios, which the jar carries as files. */
public final class Scenarios {
  private static final String SUFFIX = ".toml";

  private Scenarios() {}

  /** Their names, in order. */
  public static List<String> names() {
    try (Stream<Path> files = Files.list(folder())) {
      return files
          .map(Scenarios::nameOf)
          .filter(name -> Files.exists(builtIn(name)))
          .sorted()
          .toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** What a built-in scenario says of itself. */
  public static String describe(String name) {
    return Document.read(builtIn(name)).root().table("simulation").text("description", "");
  }

  /** A file, or else the built-in scenario of that name. */
  public static Path find(String nameOrFile) {
    Path file = Path.of(nameOrFile);
    if (Files.exists(file) && !Files.isDirectory(file)) {
      return file;
    }
    List<String> names = names();
    if (names.contains(nameOrFile)) {
      return builtIn(nameOrFile);
    }
    throw new BadInputException(
        "there is no file or built-in scenario called \"%s\"; %s"
            .formatted(
                nameOrFile,
                Spelling.closest(nameOrFile, names)
                    .map(name -> "did you mean " + name + "?")
                    .orElse("`starling simulate` lists them")));
  }

  static String nameOf(Path file) {
    return String.valueOf(file.getFileName()).replaceFirst("\\.toml$", "");
  }

  private static Path builtIn(String name) {
    return folder().resolve(name + SUFFIX);
  }

  private static Path folder() {
    try {
      URI uri = Objects.requireNonNull(Scenarios.class.getResource("/scenarios/layouts")).toURI();
      if (uri.getScheme().equals("jar")) {
        mount(uri);
      }
      return Objects.requireNonNull(Path.of(uri).getParent());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } catch (URISyntaxException e) {
      throw new IllegalStateException(e);
    }
  }

  private static void mount(URI jar) throws IOException {
    try {
      FileSystems.newFileSystem(jar, Map.of());
    } catch (FileSystemAlreadyExistsException e) {
      // It stays mounted for the life of the process.
    }
  }
}

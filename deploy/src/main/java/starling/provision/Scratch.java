package starling.provision;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.stream.Stream;

/** A private folder that is deleted with all it holds, on Ctrl-C too: it may hold the key. */
final class Scratch implements AutoCloseable {
  final Path folder;
  private final Thread hook = new Thread(this::deleteAtExit, "starling-scratch");

  Scratch() throws IOException {
    this(Path.of(System.getProperty("java.io.tmpdir")));
  }

  Scratch(Path parent) throws IOException {
    folder = Files.createTempDirectory(parent, ".starling-").toAbsolutePath();
    Runtime.getRuntime().addShutdownHook(hook);
  }

  static void deleteTree(Path top) throws IOException {
    if (Files.exists(top, LinkOption.NOFOLLOW_LINKS)) {
      try (Stream<Path> paths = Files.walk(top)) {
        for (Path path : paths.sorted(Comparator.reverseOrder()).toList()) {
          Files.deleteIfExists(path);
        }
      }
    }
  }

  private void deleteAtExit() {
    try {
      deleteTree(folder);
    } catch (IOException e) {
      System.err.println("starling: delete " + folder + ", which may hold the network's key");
    }
  }

  @Override
  public void close() throws IOException {
    deleteTree(folder);
    try {
      Runtime.getRuntime().removeShutdownHook(hook);
    } catch (IllegalStateException shuttingDown) {
      // The hook has nothing left to do.
    }
  }
}

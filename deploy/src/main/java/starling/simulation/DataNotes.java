package starling.simulation;

import java.nio.file.FileSystems;
import java.nio.file.Path;
import java.util.function.Consumer;

/** What was decided about a data file is of interest only if the file is the user's. */
final class DataNotes {
  private DataNotes() {}

  static Consumer<String> unlessBuiltIn(Path file, Consumer<String> notes) {
    return file.getFileSystem().equals(FileSystems.getDefault()) ? notes : note -> {};
  }
}

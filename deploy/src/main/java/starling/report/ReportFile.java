package starling.report;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import starling.input.BadInputException;

/** Where a report goes. It is checked before the run, so that no work is lost to a typing slip. */
public final class ReportFile {
  private final Path path;

  /** A place for a page, and not for an image. */
  public static ReportFile page(Path path) {
    ReportFile file = new ReportFile(path);
    if (file.isImage()) {
      throw new BadInputException(
          "--report " + path + ": this report is a page; name a .html file");
    }
    return file;
  }

  /** Refuses a place that cannot be written, and a name that may be that of the user's data. */
  public ReportFile(Path path) {
    this.path = path;
    Path folder = path.toAbsolutePath().getParent();
    String name = path.toString().toLowerCase(Locale.ROOT);
    if (folder == null || Files.isDirectory(path)) {
      throw new BadInputException(
          "--report " + path + " is a folder; name a file such as report.html");
    } else if (!Files.isDirectory(folder)) {
      throw new BadInputException("--report " + path + ": there is no folder " + folder);
    } else if (!Files.isWritable(Files.exists(path) ? path : folder)) {
      throw new BadInputException("--report " + path + ": no permission to write it");
    } else if (Files.isRegularFile(path)
        && !name.matches(".*\\.(html?|svg)")
        && path.toFile().length() > 0) {
      throw new BadInputException(
          "--report " + path + " would overwrite a file that is not a report; name a .html file");
    }
  }

  /** Whether the name asks for one chart as an image, not for a page. */
  public boolean isImage() {
    return path.toString().toLowerCase(Locale.ROOT).endsWith(".svg");
  }

  public void write(String text) {
    try {
      Files.writeString(path, text);
    } catch (IOException e) {
      throw new UncheckedIOException(
          new IOException("cannot write " + path + ": " + e.getMessage(), e));
    }
  }
}

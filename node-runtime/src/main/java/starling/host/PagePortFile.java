package starling.host;

import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.tinylog.Logger;

/**
 * The file {@code node-ID.page} in a state folder, which says on which port the node's page ended
 * up. It holds the process id too, so that one left by a crash is seen to be stale.
 */
public final class PagePortFile implements AutoCloseable {
  private static final Pattern NOTE = Pattern.compile("(\\d{1,5}) (\\d{1,10}) (http://\\S+)\n");
  private static final int LONGEST_BYTES = 200;

  private final Path file;

  PagePortFile(Path folder, int node, String address) {
    file = folder.resolve("node-" + node + ".page");
    try {
      Files.writeString(file, node + " " + ProcessHandle.current().pid() + " " + address + "\n");
    } catch (IOException e) {
      // The state store has said what is wrong with the disk, and the log has the address.
      Logger.debug("{} cannot be written: {}", file, e.toString());
    }
  }

  /** The pages of the nodes that are running from a folder, by id; none if it cannot be read. */
  public static Map<Integer, String> running(Path folder) {
    Map<Integer, String> pages = new TreeMap<>();
    try (DirectoryStream<Path> files = Files.newDirectoryStream(folder, "node-*.page")) {
      for (Path found : files) {
        Matcher note =
            NOTE.matcher(Files.size(found) > LONGEST_BYTES ? "" : Files.readString(found));
        if (note.matches() && ProcessHandle.of(Long.parseLong(note.group(2))).isPresent()) {
          pages.put(Integer.valueOf(note.group(1)), note.group(3));
        }
      }
    } catch (IOException e) {
      Logger.debug("{} cannot be read: {}", folder, e.toString());
    }
    return pages;
  }

  @Override
  public void close() {
    try {
      Files.deleteIfExists(file);
    } catch (IOException e) {
      Logger.debug("{} cannot be deleted: {}", file, e.toString());
    }
  }
}

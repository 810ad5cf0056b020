package starling.config;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.security.SecureRandom;
import java.util.HexFormat;
import java.util.List;
import starling.input.BadInputException;
import starling.radio.frame.HmacTagger;
import starling.table.TextFiles;

/**
 * The network's secret: 64 hex digits on a line. A node sends with the first key and accepts all,
 * which lets a running network change its key. Messages never show what the file holds.
 */
public final class KeyFile {
  private static final int MAX_KEYS = 4;

  private KeyFile() {}

  /** The keys in a file, or a {@link BadInputException}. */
  public static List<byte[]> read(Path file) {
    if (!Files.exists(file)) {
      throw new BadInputException(
          "the key file %s does not exist; copy the network's key there, or make a new one with `starling init --key %s`"
              .formatted(file, file));
    }
    List<String> lines =
        TextFiles.read(file)
            .lines()
            .map(String::strip)
            .filter(line -> !line.isEmpty() && !line.startsWith("#"))
            .toList();
    String form = "[0-9A-Fa-f]{" + 2 * HmacTagger.KEY_BYTES + "}";
    if (lines.isEmpty()
        || lines.size() > MAX_KEYS
        || !lines.stream().allMatch(line -> line.matches(form))) {
      throw new BadInputException(
          "the key file %s must hold a key of 64 hex digits, or up to %d of them on a line each"
              .formatted(file, MAX_KEYS));
    }
    return lines.stream().map(HexFormat.of()::parseHex).toList();
  }

  /** A new random key. */
  public static byte[] random() {
    byte[] key = new byte[HmacTagger.KEY_BYTES];
    new SecureRandom().nextBytes(key);
    return key;
  }

  /** Writes a new random key that only its owner can read. The file must not exist. */
  public static void create(Path file) throws IOException {
    if (FileSystems.getDefault().supportedFileAttributeViews().contains("posix")) {
      Files.createFile(
          file, PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------")));
    } else {
      Files.createFile(file);
    }
    Files.writeString(file, HexFormat.of().formatHex(random()) + "\n", US_ASCII);
  }
}

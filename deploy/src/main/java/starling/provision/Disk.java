package starling.provision;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;

import java.io.ByteArrayInputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import starling.resource.Resources;

/** Writes that have reached the card when they return, and ask FAT for no permissions. */
final class Disk {
  private Disk() {}

  static void copy(Path source, Path target) throws IOException {
    try (InputStream in = Files.newInputStream(source)) {
      write(in, target);
    }
  }

  /** Writes a file whole or not at all. */
  static void replace(Path target, String text) throws IOException {
    Path next = target.resolveSibling(target.getFileName() + ".new");
    write(new ByteArrayInputStream(text.getBytes(UTF_8)), next);
    if (text.startsWith("#!")) {
      // On FAT this fails, and the mount decides.
      boolean unused = next.toFile().setExecutable(true, false);
    }
    Files.move(next, target, ATOMIC_MOVE);
  }

  /** Puts steps.sh, and the files that it installs, into a folder. */
  static void unpackSteps(Path folder) throws IOException {
    unpack(folder, "steps.sh", "rejoin-wifi.sh", "starling-wifi.service", "starling-wifi.timer");
  }

  /** Puts some of this package's resources into a folder. */
  static void unpack(Path folder, String... names) throws IOException {
    for (String name : names) {
      replace(folder.resolve(name), Resources.text(Disk.class, name));
    }
  }

  private static void write(InputStream in, Path target) throws IOException {
    try (FileOutputStream out = new FileOutputStream(target.toFile())) {
      in.transferTo(out);
      out.getFD().sync();
    }
  }
}

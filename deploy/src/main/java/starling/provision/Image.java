package starling.provision;

import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFileAttributeView;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Stream;
import org.tukaani.xz.XZ;
import org.tukaani.xz.XZIOException;
import org.tukaani.xz.XZInputStream;
import starling.input.BadInputException;
import starling.table.TextFiles;

/** A disk image, plain or xz, whose copies are provisioned with mtools: no root and no mount. */
public final class Image implements AutoCloseable {
  private static final int SECTOR_BYTES = 512;
  private static final int BLOCK_BYTES = 1 << 16;
  private static final int TABLE_AT = 446;
  private static final int ENTRY_BYTES = 16;
  private static final Set<Integer> FAT_TYPES = Set.of(0x04, 0x06, 0x0B, 0x0C, 0x0E);

  private final Path source;
  private final Scratch scratch;
  private final Path plain;
  private long bootOffset = -1;
  private long neededBytes;

  /** Opens an image. Its copies must go into {@code outputFolder}, where the work is done. */
  public Image(Path source, Path outputFolder) throws IOException {
    this.source = source;
    boolean packed = isPacked();
    try (InputStream in = open(source, packed)) {
      readPartitionTable(in.readNBytes(SECTOR_BYTES));
    }
    Files.createDirectories(outputFolder);
    scratch = new Scratch(outputFolder);
    plain = packed ? scratch.folder.resolve("unpacked.img") : source;
  }

  private boolean isPacked() {
    try (InputStream in = Files.newInputStream(source)) {
      return Arrays.equals(in.readNBytes(XZ.HEADER_MAGIC.length), XZ.HEADER_MAGIC);
    } catch (IOException e) {
      throw TextFiles.unreadable(source, source.toString(), e);
    }
  }

  private static InputStream open(Path file, boolean packed) throws IOException {
    InputStream in = new BufferedInputStream(Files.newInputStream(file), BLOCK_BYTES);
    return packed ? new XZInputStream(in) : in;
  }

  private void readPartitionTable(byte[] sector) {
    ByteBuffer mbr = ByteBuffer.wrap(sector).order(ByteOrder.LITTLE_ENDIAN);
    if (sector.length == SECTOR_BYTES && mbr.getShort(SECTOR_BYTES - 2) == (short) 0xAA55) {
      for (int at = TABLE_AT; at < SECTOR_BYTES - 2; at += ENTRY_BYTES) {
        long first = Integer.toUnsignedLong(mbr.getInt(at + 8));
        long count = Integer.toUnsignedLong(mbr.getInt(at + 12));
        neededBytes = Math.max(neededBytes, (first + count) * SECTOR_BYTES);
        if (bootOffset < 0 && FAT_TYPES.contains(Byte.toUnsignedInt(mbr.get(at + 4)))) {
          bootOffset = first * SECTOR_BYTES;
        }
      }
    }
    if (bootOffset < 0) {
      throw new BadInputException(
          source + " is not a .img or .img.xz of Raspberry Pi OS: it has no FAT partition");
    }
  }

  /** Writes a copy for one node. It appears only once it is whole. */
  public Card.Written provision(Card card, int id, Path target) throws IOException {
    if (!Files.exists(plain)) {
      unpack();
    }
    if (Files.size(plain) < neededBytes) {
      throw new BadInputException(source + " is cut short; download it again");
    }
    Path copy = scratch.folder.resolve("copy.img");
    copySparsely(plain, false, copy);
    Path boot = Files.createDirectory(scratch.folder.resolve("boot"));
    List<String> present =
        mtools("mdir", "-a", "-b", "::").toLowerCase(Locale.ROOT).lines().toList();
    for (String name : BootFiles.NAMES) {
      if (present.contains("::/" + name)) {
        mtools("mcopy", "::" + name, "boot/" + name);
      }
    }
    boolean again = present.contains("::/" + Card.FOLDER + "/");
    if (again) {
      mtools("mcopy", "-s", "::" + Card.FOLDER, "boot");
    }
    Card.Written written = card.write(boot, source.toString(), id);
    if (again) {
      mtools("mdeltree", "::" + Card.FOLDER);
    }
    try (Stream<Path> files = Files.list(boot)) {
      for (Path file : files.sorted().toList()) {
        mtools("mcopy", "-s", "-Q", "-D", "o", "boot/" + file.getFileName(), "::");
      }
    }
    Scratch.deleteTree(boot);
    // The image holds the key.
    PosixFileAttributeView view = Files.getFileAttributeView(copy, PosixFileAttributeView.class);
    if (view != null) {
      view.setPermissions(PosixFilePermissions.fromString("rw-------"));
    }
    Files.move(copy, target);
    return written;
  }

  private void unpack() throws IOException {
    try {
      copySparsely(source, true, plain);
    } catch (XZIOException | EOFException e) {
      throw new BadInputException(source + " is damaged or cut short; download it again");
    }
  }

  private String mtools(String program, String... arguments) throws IOException {
    List<String> command = new ArrayList<>(List.of(program, "-i", "copy.img@@" + bootOffset));
    command.addAll(List.of(arguments));
    Tool done = Tool.run(scratch.folder, command.toArray(String[]::new));
    if (done.status() != 0) {
      throw new IOException(
          "the boot partition in a copy of %s: %s".formatted(source, done.output().strip()));
    }
    return done.output();
  }

  /** Much of an image is zeros, which then take no room. */
  private static void copySparsely(Path from, boolean packed, Path to) throws IOException {
    byte[] block = new byte[BLOCK_BYTES];
    byte[] zeros = new byte[BLOCK_BYTES];
    try (InputStream in = open(from, packed);
        RandomAccessFile out = new RandomAccessFile(to.toFile(), "rw")) {
      long at = 0;
      for (int count; (count = in.readNBytes(block, 0, BLOCK_BYTES)) > 0; at += count) {
        if (!Arrays.equals(block, 0, count, zeros, 0, count)) {
          out.seek(at);
          out.write(block, 0, count);
        }
      }
      out.setLength(at);
    }
  }

  @Override
  public void close() throws IOException {
    scratch.close();
  }
}

package starling.telemetry.recorder;

import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import starling.input.BadInputException;
import starling.table.TextFiles;
import starling.telemetry.recorder.Blocks.Block;

/** Plays flight-recorder files into CSV. What is damaged is reported, and the rest is played. */
public final class Recording {
  /** Far above what a recorder writes: its records, checkpoint and header are each bounded. */
  private static final long MAX_FILE_BYTES = 64_000_000;

  /** What to print. */
  public enum Output {
    /** The estimates of a node that is given the recorded input. */
    REPLAY,
    /** The estimates as the node published them. */
    ESTIMATES,
    /** Every reading, the node's own and those that it heard, with its verdict. */
    READINGS,
    /** What the node logged. */
    EVENTS
  }

  private final IntPredicate nodes;
  private final List<String> overrides;
  private final Consumer<String> notes;
  private final Printer printer;
  private final RecordedNetwork networks = new RecordedNetwork();
  private @Nullable Player player;
  private long steps;

  /**
   * A player of the files of some nodes.
   *
   * @param overrides each {@code --set}
   */
  public Recording(
      IntPredicate nodes,
      List<String> overrides,
      Output output,
      PrintWriter out,
      Consumer<String> notes) {
    Set<String> said = new HashSet<>();
    this.nodes = nodes;
    this.overrides = overrides;
    this.notes =
        note -> {
          if (said.add(note)) {
            notes.accept(note);
          }
        };
    printer = new Printer(output, out, this.notes);
  }

  /** Whether a path is a recording, by its name or its first bytes, or a folder that holds some. */
  public static boolean isOne(Path path) {
    try {
      if (Files.isDirectory(path)) {
        return !filesIn(path).isEmpty();
      }
      if (path.toString().endsWith(Folder.SUFFIX) || !Files.isRegularFile(path)) {
        return Files.isRegularFile(path);
      }
      try (InputStream in = Files.newInputStream(path)) {
        return Blocks.version(in.readNBytes(Blocks.START_BYTES)) >= 0;
      }
    } catch (IOException e) {
      throw TextFiles.unreadable(path, path.toString(), e);
    }
  }

  private static List<Path> filesIn(Path folder) throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      return files
          .filter(file -> file.toString().endsWith(Folder.SUFFIX) && Files.isRegularFile(file))
          .sorted()
          .toList();
    }
  }

  /** Plays a file, or those in a folder: node by node, and oldest first. */
  public void play(Path path) throws IOException {
    if (!overrides.isEmpty()) {
      notes.accept(
          "with --set, the filter starts afresh on the recorded readings; the neighbours' estimates are left out, as other settings would have changed them");
    }
    for (Path file : Files.isDirectory(path) ? filesIn(path) : List.of(path)) {
      String name = String.valueOf(file.getFileName());
      try {
        if (Files.size(file) > MAX_FILE_BYTES) {
          throw new BadInputException(file + " is above 64 MB, so no recorder wrote it");
        }
        play(name, Files.readAllBytes(file));
      } catch (NoSuchFileException rotatedAway) {
        notes.accept(name + " was deleted before it could be read");
      } catch (IOException e) {
        throw TextFiles.unreadable(file, file.toString(), e);
      }
    }
    if (finish() == 0) {
      throw new BadInputException(path + " holds no whole step of a node that was asked for");
    }
  }

  /** Plays one file's bytes. */
  void play(String name, byte[] bytes) {
    int version = Blocks.version(bytes);
    Blocks blocks = new Blocks(bytes);
    Block first = version < 0 ? null : blocks.next();
    if (version > Blocks.VERSION) {
      notes.accept(name + " is skipped: a newer release of Starling wrote it");
    } else if (first == null || first.kind() != Blocks.HEADER) {
      notes.accept(name + " is skipped: its beginning is cut short or damaged");
    } else {
      try {
        Header header = Header.decode(first.payload(), version);
        if (nodes.test(header.node())) {
          play(name, header, blocks);
        }
      } catch (BadInputException e) {
        throw e;
      } catch (RuntimeException e) {
        // Checksums that are right around nonsense: the file was not written by a node.
        notes.accept(name + " holds records that make no sense; the rest of it is skipped");
        if (player != null) {
          player.skipDamage();
        }
      }
    }
  }

  private void play(String name, Header header, Blocks blocks) {
    if (player == null || player.run != header.run()) {
      finish();
      player = new Player(header, networks.of(header), overrides, printer, notes);
    }
    Player current = player;
    List<Block> rest = new ArrayList<>();
    for (Block block = blocks.next(); block != null; block = blocks.next()) {
      rest.add(block);
    }
    boolean hasCheckpoint = !rest.isEmpty() && rest.get(0).kind() == Blocks.CHECKPOINT;
    ByteBuffer checkpoint = hasCheckpoint ? rest.remove(0).payload() : null;
    int expected = hasCheckpoint ? 2 : 1;
    List<ByteBuffer> undamaged = new ArrayList<>();
    for (int i = 0; i < rest.size() && rest.get(i).number() == expected + i; i++) {
      undamaged.add(rest.get(i).payload());
    }
    current.startFile(name, header, checkpoint, undamaged);
    for (Block block : rest) {
      if (block.number() != expected) {
        notes.accept(
            "%s: block %d is damaged; the filter starts afresh after it, and is exact again from the next file"
                .formatted(name, expected));
        current.skipDamage();
      }
      expected = block.number() + 1;
      if (block.kind() == Blocks.RECORDS) {
        current.play(block.payload());
      }
    }
    if (blocks.leftOver() > 0) {
      notes.accept(
          "%s: its last %d bytes are no whole block, as after a power cut, and are left out"
              .formatted(name, blocks.leftOver()));
    }
  }

  /** Ends the run being played, and returns how many steps have been played in all. */
  long finish() {
    if (player != null) {
      player.conclude();
      steps += player.played();
      player = null;
    }
    return steps;
  }
}

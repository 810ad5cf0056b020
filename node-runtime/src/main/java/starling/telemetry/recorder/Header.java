package starling.telemetry.recorder;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import starling.settings.Source;

/**
 * What each file of a recording starts with, so that it can be played without the others.
 *
 * <pre>
 * node 4 | boot 4 | run 8 | steps before 8 | checksum 8 | release | network file | each override
 * </pre>
 *
 * A text is its length 4, then UTF-8. Version 1 has no checksum or release.
 *
 * @param run a random number for each start of the node
 * @param stepsBefore how many steps that run had published before this file
 */
record Header(int node, int boot, long run, long stepsBefore, Build build, Source source) {
  private static final int FIXED_BYTES = 32;

  Header after(long steps) {
    return new Header(node, boot, run, steps, build, source);
  }

  ByteBuffer encode() {
    List<byte[]> texts =
        new ArrayList<>(List.of(build.release().getBytes(UTF_8), source.text().getBytes(UTF_8)));
    source.overrides().forEach(override -> texts.add(override.getBytes(UTF_8)));
    int length = texts.stream().mapToInt(text -> Integer.BYTES + text.length).sum();
    ByteBuffer out = ByteBuffer.allocate(FIXED_BYTES + length);
    out.putInt(node).putInt(boot).putLong(run).putLong(stepsBefore).putLong(build.checksum());
    texts.forEach(text -> out.putInt(text.length).put(text));
    return out.flip();
  }

  /** Throws {@link BufferUnderflowException} if the bytes are no header. */
  static Header decode(ByteBuffer in, int version) {
    int node = in.getInt();
    int boot = in.getInt();
    long run = in.getLong();
    long stepsBefore = in.getLong();
    Build build = Build.OF_VERSION_1;
    if (version > 1) {
      long checksum = in.getLong();
      build = new Build(text(in), checksum);
    }
    String text = text(in);
    List<String> overrides = new ArrayList<>();
    while (in.hasRemaining()) {
      overrides.add(text(in));
    }
    return new Header(node, boot, run, stepsBefore, build, new Source(text, overrides));
  }

  private static String text(ByteBuffer in) {
    int length = in.getInt();
    if (length < 0 || length > in.remaining()) {
      throw new BufferUnderflowException();
    }
    byte[] bytes = new byte[length];
    in.get(bytes);
    return new String(bytes, UTF_8);
  }
}

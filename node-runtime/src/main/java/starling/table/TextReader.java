package starling.table;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CoderResult;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Consumer;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import starling.input.BadInputException;

/**
 * Bytes to clean text: unpacks gzip, finds the encoding, turns every line ending into {@code \n},
 * and drops byte-order marks and the NULs that a power failure leaves in a file.
 */
final class TextReader extends Reader {
  private static final int CHUNK = 8192;
  private static final int SNIFFED_BYTES = 512;
  private static final int MOST_PADDING = 1 << 26;
  private static final char BYTE_ORDER_MARK = 0xFEFF;
  private static final char DOS_END_OF_FILE = 0x1A;
  private static final Charset WINDOWS_1252 = Charset.forName("windows-1252");

  private final InputStream in;
  private final String name;
  private final CharsetDecoder decoder;
  private final ByteBuffer bytes = ByteBuffer.allocate(CHUNK).flip();
  private final CharBuffer chars = CharBuffer.allocate(CHUNK).flip();
  private boolean legacy;
  private boolean truncated;
  private int owedLineEnds;
  private int carriageReturns;
  private int padding;
  private char last = '\n';

  private TextReader(InputStream in, String name, Charset charset) {
    this.in = in;
    this.name = name;
    this.decoder = charset.newDecoder();
  }

  static TextReader open(Path file, String name) throws IOException {
    InputStream in = new BufferedInputStream(new Unseekable(Files.newInputStream(file), 1));
    try {
      if (head(in).startsWith("\037\213")) {
        in = new BufferedInputStream(new Unseekable(new GZIPInputStream(in, CHUNK), 0));
      }
      String head = head(in);
      Charset charset = charsetOf(head);
      refuseBinary(head, charset, name);
      return new TextReader(in, name, charset);
    } catch (IOException | BadInputException e) {
      in.close();
      throw e;
    }
  }

  /** Hides {@code available()}, which on a pipe would seek and fail. */
  private static final class Unseekable extends FilterInputStream {
    private final int claimedBytes;

    /** Claiming a byte makes gzip look for a further member; claiming none stops read-ahead. */
    Unseekable(InputStream in, int claimedBytes) {
      super(in);
      this.claimedBytes = claimedBytes;
    }

    @Override
    public int available() {
      return claimedBytes;
    }
  }

  private static String head(InputStream in) throws IOException {
    StringBuilder head = new StringBuilder();
    in.mark(SNIFFED_BYTES + 1);
    try {
      for (int b = in.read(); b >= 0 && head.length() < SNIFFED_BYTES; b = in.read()) {
        head.append((char) b);
      }
    } catch (EOFException cutShort) {
      // The same error comes again, and is handled, when reading gets this far.
    }
    in.reset();
    return head.toString();
  }

  private static Charset charsetOf(String head) {
    if (head.startsWith("\377\376\0\0")) {
      return Charset.forName("UTF-32LE");
    } else if (head.startsWith("\0\0\376\377")) {
      return Charset.forName("UTF-32BE");
    } else if (head.startsWith("\377\376")) {
      return UTF_16LE;
    } else if (head.startsWith("\376\377")) {
      return UTF_16BE;
    }
    // Without a mark, UTF-16 shows as a NUL beside each ASCII character.
    int little = 0;
    int big = 0;
    for (int i = 0; i + 1 < head.length(); i += 2) {
      little += head.charAt(i) != 0 && head.charAt(i + 1) == 0 ? 1 : 0;
      big += head.charAt(i) == 0 && head.charAt(i + 1) != 0 ? 1 : 0;
    }
    int most = head.length() / 4;
    return little > most ? UTF_16LE : big > most ? UTF_16BE : UTF_8;
  }

  private static void refuseBinary(String head, Charset charset, String name) {
    if (head.startsWith("PK\3\4") || head.startsWith("\320\317\021\340")) {
      throw new BadInputException(
          name + " is a workbook or a zip archive, not text. Save the sheet as CSV, or unzip it.");
    }
    if (Stream.of("BZh9", "\3757zXZ", "(\265/\375").anyMatch(head::startsWith)) {
      throw new BadInputException(name + " is compressed, and only gzip is read. Unpack it first.");
    }
    String text = new String(head.getBytes(ISO_8859_1), charset);
    long controls = text.chars().filter(c -> c > 0 && c < ' ' && (c < '\t' || c > '\r')).count();
    if (controls > 2 + text.length() / 50) {
      throw new BadInputException(name + " is not a text file. Export it as text or CSV.");
    }
  }

  /** Says what was unusual about the text read so far. */
  void report(Consumer<String> notes) {
    if (truncated) {
      notes.accept(name + ": the gzip data stops early; read as far as it goes");
    }
    String encoding = legacy ? "Windows-1252" : decoder.charset().name();
    if (!encoding.equals("UTF-8")) {
      notes.accept(name + ": read as " + encoding + " text");
    }
  }

  /** Whether any of what has been read so far was not Unicode. */
  boolean isLegacy() {
    return legacy;
  }

  /** Whether the text read so far stops in the middle of a line. */
  boolean midLine() {
    return last != '\n';
  }

  /** Whether a gzip stream stopped before its end. */
  boolean truncated() {
    return truncated;
  }

  @Override
  public int read(char[] target, int offset, int length) throws IOException {
    int count = 0;
    while (count < length) {
      int c = next();
      if (c < 0) {
        return count == 0 ? -1 : count;
      }
      last = (char) c;
      target[offset + count++] = last;
    }
    return count;
  }

  /** CR LF is one line end, and so is the CR CR LF of a file converted twice; a lone CR is one. */
  private int next() throws IOException {
    while (owedLineEnds == 0) {
      boolean more = chars.hasRemaining() || decode();
      char c = more ? chars.get(chars.position()) : 0;
      if (carriageReturns > 0 && c != '\r' && c != '\n') {
        owedLineEnds = carriageReturns;
        carriageReturns = 0;
      } else if (!more) {
        return -1;
      } else if (chars.get() == '\r' || c == 0 || c == BYTE_ORDER_MARK || c == DOS_END_OF_FILE) {
        carriageReturns += c == '\r' ? 1 : 0;
        if (++padding > MOST_PADDING) {
          throw new BadInputException(name + " is not a text file: it is filled with padding");
        }
      } else {
        carriageReturns = 0;
        padding = 0;
        return c;
      }
    }
    owedLineEnds--;
    return '\n';
  }

  private boolean decode() throws IOException {
    chars.clear();
    boolean ended = false;
    while (chars.position() == 0 && !ended) {
      ended = !refill() && !bytes.hasRemaining();
      CoderResult result = decoder.decode(bytes, chars, false);
      while (result.isError() && chars.hasRemaining()) {
        putUndecodable(result.length());
        result = decoder.decode(bytes, chars, false);
      }
      if (chars.position() == 0 && bytes.hasRemaining() && !refill()) {
        putUndecodable(bytes.remaining());
      }
    }
    return chars.flip().hasRemaining();
  }

  /** Bytes that are not UTF-8 come from a legacy code page, most often the Western one. */
  private void putUndecodable(int length) {
    if (decoder.charset().equals(UTF_8)) {
      legacy = true;
      chars.put(new String(new byte[] {bytes.get()}, WINDOWS_1252));
    } else {
      bytes.position(bytes.position() + length);
      chars.put(decoder.replacement());
    }
  }

  private boolean refill() throws IOException {
    bytes.compact();
    int count = -1;
    try {
      count = in.read(bytes.array(), bytes.position(), bytes.remaining());
    } catch (EOFException cutShort) {
      truncated = true;
    }
    bytes.position(bytes.position() + Math.max(count, 0)).flip();
    return count > 0;
  }

  @Override
  public void close() throws IOException {
    in.close();
  }
}

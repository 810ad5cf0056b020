package starling.replay.format;

import com.fasterxml.aalto.stax.InputFactoryImpl;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.jspecify.annotations.Nullable;
import starling.input.BadInputException;
import starling.input.FileLimits;

/**
 * Holds a workbook to the limits on files before the library sees it. A small archive can unpack to
 * any size, and the library takes whatever memory a row, a cell's address or a text's index asks.
 */
final class WorkbookLimits {
  private static final int MOST_ROWS = 1 << 20;

  /** The XML of one row, or of a part that has no rows. */
  private static final int PIECE_BYTES = 8 << 20;

  /** What the heap spends on a string beside its characters. */
  private static final int STRING_BYTES = 48;

  private static final Pattern NEVER_READ =
      Pattern.compile(
          "(?i).*(calcChain|drawings/|charts/|pivot|comments|externalLinks/).*|.*(?<!\\.xml|\\.rels)");
  private static final Pattern ADDRESS = Pattern.compile("[A-Z]{1,3}\\d{1,7}");

  private final String name;
  private long totalBytes;
  private long pieceBytes;
  private long sharedTexts;
  private long sharedBytes;
  private long highestTextIndex = -1;
  private boolean styled;

  private WorkbookLimits(String name) {
    this.name = name;
  }

  /** Refuses a workbook that is damaged or past a limit, and says whether it has styles. */
  static boolean check(Path file, String name) {
    WorkbookLimits limits = new WorkbookLimits(name);
    try (ZipFile zip = new ZipFile(file.toFile())) {
      if (zip.getEntry("[Content_Types].xml") == null) {
        throw new BadInputException(
            name + " is a zip archive, but no .xlsx workbook. Unzip it, or save the sheet as CSV.");
      }
      List<? extends ZipEntry> parts =
          zip.stream().filter(part -> !NEVER_READ.matcher(part.getName()).matches()).toList();
      for (ZipEntry part : parts) {
        try (InputStream in = limits.new Counted(zip.getInputStream(part))) {
          limits.scan(in);
        }
      }
    } catch (IOException | XMLStreamException | IllegalArgumentException e) {
      throw damaged(name, e);
    }
    if (limits.highestTextIndex >= limits.sharedTexts) {
      throw damaged(name, new IOException("a cell refers to a text that is not there"));
    }
    return limits.styled;
  }

  static BadInputException damaged(String name, Exception cause) {
    String why = String.valueOf(cause.getMessage()).lines().findFirst().orElse("");
    return new BadInputException(
        "%s cannot be read as an .xlsx workbook (%s). Save the sheet as CSV."
            .formatted(name, why.substring(0, Math.min(why.length(), 100))));
  }

  private void scan(InputStream in) throws XMLStreamException {
    XMLInputFactory factory = new InputFactoryImpl();
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
    pieceBytes = 0;
    XMLStreamReader xml = factory.createXMLStreamReader(in);
    boolean inTextCell = false;
    boolean inSharedText = false;
    while (xml.hasNext()) {
      int event = xml.next();
      if (event == XMLStreamConstants.CHARACTERS && inSharedText) {
        holdShared(2L * xml.getTextLength());
      } else if (event == XMLStreamConstants.START_ELEMENT) {
        switch (xml.getLocalName()) {
          case "styleSheet" -> styled = true;
          case "row" -> startRow(xml.getAttributeValue(null, "r"));
          case "si" -> {
            pieceBytes = 0;
            inSharedText = true;
            sharedTexts++;
            holdShared(STRING_BYTES);
          }
          case "c" -> {
            String address = xml.getAttributeValue(null, "r");
            if (address != null && !ADDRESS.matcher(address).matches()) {
              throw new XMLStreamException("a cell has no proper address");
            }
            inTextCell = "s".equals(xml.getAttributeValue(null, "t"));
          }
          case "v" -> {
            String index = inTextCell ? xml.getElementText() : "";
            highestTextIndex =
                Math.max(highestTextIndex, index.isEmpty() ? -1 : Long.parseLong(index));
          }
          default -> {}
        }
      }
    }
  }

  private void startRow(@Nullable String number) throws XMLStreamException {
    pieceBytes = 0;
    if (number != null && Long.parseLong(number) > MOST_ROWS) {
      throw new XMLStreamException("a row is past the limit of " + MOST_ROWS);
    }
  }

  private void holdShared(long bytes) {
    sharedBytes += bytes;
    long most = Runtime.getRuntime().maxMemory() / 4;
    if (sharedBytes > most) {
      throw pastLimit("%d MiB of text, a quarter of Java's heap".formatted(most >> 20));
    }
  }

  private BadInputException pastLimit(String limit) {
    return new BadInputException(
        "%s unpacks to more than the limit of %s. Save the sheet as CSV.".formatted(name, limit));
  }

  private final class Counted extends FilterInputStream {
    Counted(InputStream in) {
      super(in);
    }

    @Override
    public int read(byte[] target, int offset, int length) throws IOException {
      int count = super.read(target, offset, length);
      pieceBytes += count;
      totalBytes += count;
      if (pieceBytes > PIECE_BYTES) {
        throw pastLimit((PIECE_BYTES >> 20) + " MiB for one row or part");
      } else if (totalBytes > FileLimits.SPOOL_BYTES) {
        throw pastLimit((FileLimits.SPOOL_BYTES >> 30) + " GiB");
      }
      return count;
    }
  }
}

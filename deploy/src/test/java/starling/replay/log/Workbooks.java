package starling.replay.log;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/** Builds workbooks around any sheet XML, including what no spreadsheet program would write. */
public final class Workbooks {
  private static final String TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.";

  private Workbooks() {}

  /** A workbook with these rows and shared texts. Style 1 is a date and time. */
  public static byte[] of(String rows, String... texts) {
    return zip(
        Map.of(
            "[Content_Types].xml",
            ("<Types><Override PartName='/xl/s.xml' ContentType='%ssharedStrings+xml'/>"
                    + "<Override PartName='/xl/f.xml' ContentType='%sstyles+xml'/></Types>")
                .formatted(TYPE, TYPE),
            "xl/workbook.xml",
            "<workbook xmlns:r='http://schemas.openxmlformats.org/officeDocument/2006/relationships'>"
                + "<sheets><sheet name='Log' sheetId='1' r:id='a'/></sheets></workbook>",
            "xl/_rels/workbook.xml.rels",
            "<Relationships><Relationship Id='a' Target='log.xml'/></Relationships>",
            "xl/f.xml",
            "<styleSheet><cellXfs><xf numFmtId='0'/><xf numFmtId='22'/></cellXfs></styleSheet>",
            "xl/s.xml",
            Arrays.stream(texts)
                .map(text -> "<si><t>" + text + "</t></si>")
                .collect(Collectors.joining("", "<sst>", "</sst>")),
            "xl/log.xml",
            "<worksheet><sheetData>" + rows + "</sheetData></worksheet>"));
  }

  static byte[] zip(Map<String, String> parts) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
      zip.setLevel(1);
      for (Map.Entry<String, String> part : new TreeMap<>(parts).entrySet()) {
        zip.putNextEntry(new ZipEntry(part.getKey()));
        zip.write(part.getValue().getBytes(UTF_8));
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }
}

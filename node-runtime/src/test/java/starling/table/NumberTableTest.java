package starling.table;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import starling.input.BadInputException;
import starling.input.FileLimits;

/** The same three numbers, saved in many ways, come out the same or are refused with a reason. */
class NumberTableTest {
  private static final double[] EXPECTED = {20.5, -21.25, 1022};
  private static final double NONE = Double.NaN;

  @TempDir Path folder;
  private final List<String> notes = new ArrayList<>();

  private double[] read(byte[] bytes, String column) throws IOException {
    Path file = Files.write(folder.resolve("data.csv"), bytes);
    NumberTable table = NumberTable.read(file, List.of(column), notes::add);
    return IntStream.range(0, table.rows()).mapToDouble(row -> table.value(row, 0)).toArray();
  }

  private double[] read(String text) throws IOException {
    return read(text.getBytes(UTF_8), "temp");
  }

  private void assertRefused(String text, String words) {
    String message = assertThrows(BadInputException.class, () -> read(text)).getMessage();
    assertTrue(message.contains(words), message);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "n,temp\n1,20.5\n2,-21.25\n3,1022",
        "n,temp\r1,20.5\r2,-21.25\r3,1022\r",
        "n,temp\r\r\n1,20.5\r\r\n2,-21.25\r\r\n3,1022\r\r\n",
        "temp\n20.5\n-21.25\n1022\n\n\n",
        "temp\n20,5\n-21,25\n1022\n",
        "temp\n\n20.5\n\n-21.25\n\n1022\n\n",
        "sep=;\nn;Temp (°C);;\n1;20,5;;\n2;-21,25;;\n3;1.022;;\n;;;\n",
        "n\tTEMP\n1\t20.5\n2\t−21.25\n3\t1,022\n",
        "n\tx\ttemp\n1\t\t20.5\n2\t\t-21.25\n3\t\t1022\n",
        "n|temp\n1|20.5 °C\n2|-21.25 °C\n3|1 022 °C\n",
        "#  n   temp\n  1   20.5\n  2 -21.25\n  3 1.022e3\n",
        "\"n\", \"temp\"\n\"1\", \"20,5\"\n\"2\", \"-21,25\"\n\"3\", \"1022\"\n",
        "Bench log\nSerial,4711\nChannel,temp\n\nn,temp\ns,°C\n1,20.5\n2,-21.25\n3,1022\n",
        "n,temp\n1,20.5\n# door opened\nn,temp\n2,-21.25\n\nrebooting\n3,1022\nTotal,1021.25\n",
        "n,temp,remark\n1,20.5,\"two\nlines\"\n2,-21.25\n3,1022,ok\n",
        "n,temp,rh\n1,20.5,40\n2,-21.25,41\n3,1022,42\n4,10",
        "n,temp\n1,20.5\n2,-21.25\n3,1022\n4,21.\0\0\0\0",
      })
  void readsEverySavedForm(String text) throws IOException {
    assertArrayEquals(EXPECTED, read(text));
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE", "windows-1252"})
  void readsEveryEncoding(String name) throws IOException {
    String text = "n,Température\r\n1,20.5\r\n2,-21.25\r\n3,1022\r\n";
    Charset charset = Charset.forName(name);
    if (name.startsWith("UTF")) {
      assertArrayEquals(EXPECTED, read(((char) 0xFEFF + text).getBytes(charset), "température"));
    }
    if (!name.startsWith("UTF-32")) {
      assertArrayEquals(EXPECTED, read(text.getBytes(charset), "température"));
      assertEquals(text.replace("\r", ""), TextFiles.read(folder.resolve("data.csv")));
    }
  }

  @Test
  void readsGzipAsFarAsItGoes() throws IOException {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (GZIPOutputStream out = new GZIPOutputStream(packed)) {
      out.write("temp\n".getBytes(UTF_8));
      for (int i = 0; i < 5000; i++) {
        out.write((i + "\n").getBytes(UTF_8));
      }
    }
    assertEquals(5000, read(packed.toByteArray(), "temp").length);
    double[] part = read(Arrays.copyOf(packed.toByteArray(), packed.size() / 2), "temp");
    assertTrue(part.length > 2000 && notes.toString().contains("stops early"), notes.toString());
    assertArrayEquals(IntStream.range(0, part.length).asDoubleStream().toArray(), part);
  }

  @Test
  void missingReadingsKeepTheirRow() throws IOException {
    assertArrayEquals(new double[] {1, NONE, NONE, 4}, read("temp\n1\n\nNA\n4\n"));
    assertArrayEquals(new double[] {1, NONE, NONE, 4}, read("n,temp\n1,1\n2,\n3,ERR\n4,4\n"));
    assertTrue(notes.toString().contains("line 4: \"ERR\""), notes.toString());
  }

  @Test
  void lastNumberCutShortIsDropped() throws IOException {
    assertArrayEquals(new double[] {20.5, 20.6}, read("n,temp\n1,20.5\n2,20.6\n3,2"));
    assertArrayEquals(new double[] {20.5, 20.6, 21}, read("n,temp\n1,20.5\n2,20.6\n3,21"));
    assertArrayEquals(new double[] {11, 10, 9}, read("n,temp\n1,11\n2,10\n3,9"));
  }

  @Test
  void columnsOfAFileWithoutHeaderGoByNumber() throws IOException {
    assertArrayEquals(EXPECTED, read("1,20.5\n2,-21.25\n3,1022\n".getBytes(UTF_8), "2"));
  }

  @Test
  void refusalsNameTheCause() {
    assertRefused("", "is empty");
    assertRefused("n,temp\n", "no rows");
    assertRefused("n,tmep\n1,2\n", "did you mean \"tmep\"");
    assertRefused("temp,temp\n1,2\n", "several columns");
    assertRefused("n,temp\n1,20,5\n2,21,5\n", "line 2 has more values");
    assertRefused("n,temp\n1,\"1,234\"\n2,\"1,235\"\n", "decimals or grouped thousands");
    assertRefused("n,temp\n1,20 C\n2,70 F\n", "one unit");
    assertRefused("n,temp\n1,warm\n2,cold\n", "not a number");
    assertRefused("n,temp\n1,20\n2,\"21\n3,22\n4,23\n", "line 3 opens a quote");
    assertRefused("PK\3\4xl/workbook", "as CSV");
    assertRefused("temp\n" + "1".repeat(FileLimits.LINE_CHARS + 1), "line 2 is longer");
    assertRefused("temp\n" + "1\n".repeat(600) + "1".repeat(400_000), "line 602 is longer");
  }

  @Test
  void missingFilesAndFoldersAreUsersMistakes() {
    assertThrows(BadInputException.class, () -> TextFiles.read(folder));
    assertThrows(BadInputException.class, () -> TextFiles.read(folder.resolve("absent")));
  }
}

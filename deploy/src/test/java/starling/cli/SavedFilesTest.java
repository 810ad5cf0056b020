package starling.cli;

import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;
import starling.config.Network;
import starling.config.NetworkReader;
import starling.sensor.Sample;
import starling.sensor.Sensor;

/** However a file was saved, each command that reads it gives what the clean file gives. */
class SavedFilesTest {
  private static final Charset WINDOWS = Charset.forName("windows-1252");
  private static final String NETWORK =
      """
      [network]
      name = "Gewächshaus"
      period = "20ms"
      [model]
      order = 0
      axes = ["t"]
      [estimator]
      rounds = 0
      [[node]]
      id = 1
      [[node.sensor]]
      driver = "recorded"
      file = "log.csv"
      measures = { t = "temp" }
      """;

  @TempDir Path folder;

  private static String cleanLog() {
    Random random = new Random(1);
    StringBuilder text = new StringBuilder("time,temp\n");
    for (int step = 0; step < 40; step++) {
      double value = -1 + 0.05 * step + 0.1 * random.nextGaussian();
      text.append(step + "," + (step == 7 ? "" : String.format(Locale.ROOT, "%.2f", value)) + "\n");
    }
    return text.toString();
  }

  private static Map<String, byte[]> forms(String clean) throws IOException {
    Map<String, String> texts = new LinkedHashMap<>();
    texts.put("byte-order mark and CR LF", "\uFEFF" + clean.replace("\n", "\r\n"));
    texts.put("tabs", clean.replace(',', '\t'));
    texts.put("semicolons and decimal commas", clean.replace(',', ';').replace('.', ','));
    texts.put("case, spaces and units", clean.replace("time,temp", " TIME , Temp (C) "));
    texts.put("NA", clean.replace(",\n", ",NA\n"));
    texts.put("a title", "Bench test, day 2\nLogger 7\n\n" + clean);
    texts.put("empty columns and rows", clean.replace("\n", ",,\n") + ",,,\n,,,\n");
    texts.put("a last line cut short", clean + "4");
    texts.put("negatives in brackets", clean.replaceAll("-([\\d.]+)", "($1)"));
    texts.put("a trailing minus", clean.replaceAll("-([\\d.]+)", "$1-"));
    Map<String, byte[]> forms = new LinkedHashMap<>();
    texts.forEach((name, text) -> forms.put(name, text.getBytes(UTF_8)));
    forms.put("UTF-16", ("\uFEFF" + clean).getBytes(UTF_16LE));
    forms.put("a code page", clean.replace("temp", "temp [°C]").getBytes(WINDOWS));
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (GZIPOutputStream gzip = new GZIPOutputStream(packed)) {
      gzip.write(clean.getBytes(UTF_8));
    }
    forms.put("gzip", packed.toByteArray());
    return forms;
  }

  @TestFactory
  Stream<DynamicTest> logs() throws IOException {
    Path log = Cli.write(folder, "log.csv", cleanLog());
    Path network = Cli.write(folder, "network.toml", NETWORK);
    String replayed = Cli.ok("replay", log, "--value", "temp").out();
    String tuned = Cli.ok("tune", log, "--value", "temp").out();
    double[] played = play(network);
    assertEquals(Double.parseDouble(cleanLog().lines().toList().get(1).substring(2)), played[0]);
    return forms(cleanLog()).entrySet().stream()
        .map(
            form ->
                DynamicTest.dynamicTest(
                    form.getKey(),
                    () -> {
                      Files.write(log, form.getValue());
                      assertEquals(replayed, Cli.ok("replay", log, "--value", "temp").out());
                      assertEquals(tuned, Cli.ok("tune", log, "--value", "temp").out());
                      assertArrayEquals(played, play(network));
                    }));
  }

  /** What the recorded driver gives, to beyond the point where it starts again. */
  private static double[] play(Path file) {
    Network network = new NetworkReader(note -> {}).read(file, List.of());
    Sensor sensor = network.node(1).sensors().get(0).setup().open(null);
    double[] values = new double[50];
    for (int step = 0; step < values.length; step++) {
      Sample sample = new Sample(1);
      sensor.sample(step, 0, sample);
      values[step] = sample.has(0) ? sample.value(0) : Double.NaN;
    }
    return values;
  }

  @Test
  void networkFiles() throws IOException {
    Cli.write(folder, "log.csv", cleanLog());
    Path file = Cli.write(folder, "network.toml", NETWORK);
    String clean = Cli.ok("check", file).out();
    String windows = NETWORK.replace("\n", "\r\n");
    for (byte[] saved :
        List.of(
            ("\uFEFF" + windows).getBytes(UTF_8),
            ("\uFEFF" + windows).getBytes(UTF_16LE),
            NETWORK.replace(' ', '\u00A0').getBytes(UTF_8),
            windows.getBytes(WINDOWS))) {
      assertEquals(clean, Cli.ok("check", Files.write(file, saved)).out());
    }
    assertTrue(Cli.ok("check", file).err().contains("read as Windows-1252"));
    Files.writeString(file, NETWORK.replace("Gewächshaus", "a\u00A0b" + "[.".repeat(40)));
    assertTrue(Cli.ok("check", file).out().contains("a\u00A0b[.[."), "strings are left alone");
  }

  @Test
  void aWorkbookThatCannotBeReadIsToBeSavedAsCsv() throws IOException {
    Path log = Files.write(folder.resolve("log.csv"), new byte[] {'P', 'K', 3, 4, 20, 0});
    assertTrue(Cli.refused("replay", log).contains("as CSV"));
    assertTrue(Cli.refused("tune", log).contains("as CSV"));
    assertTrue(Cli.refused("check", Cli.write(folder, "n.toml", NETWORK)).contains("as CSV"));
  }
}

package starling.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringReader;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import starling.testkit.Needs;

/** What a command did, run as a user would run it. */
public record Cli(int status, String out, String err) {
  /** Runs a command in this process. Arguments may be paths or numbers. */
  public static Cli run(Object... arguments) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    int status = Main.run(new PrintWriter(out), new PrintWriter(err), words(arguments));
    return new Cli(status, out.toString(), err.toString());
  }

  /** Runs a command that must succeed. */
  public static Cli ok(Object... arguments) {
    Cli result = run(arguments);
    assertEquals(0, result.status, result.err);
    return result;
  }

  /** Runs a command that must be refused as bad input, and returns what it said. */
  public static String refused(Object... arguments) {
    Cli result = run(arguments);
    assertEquals(2, result.status, result.err);
    return result.err;
  }

  /** A command as a process of the packaged jar, for integration tests. */
  public static ProcessBuilder process(Object... arguments) {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(List.of("-XX:+UseSerialGC", "-XX:TieredStopAtLevel=1", "-jar"));
    command.add(Needs.CHECKOUT.resolve("deploy/target/starling.jar").toString());
    command.addAll(List.of(words(arguments)));
    return new ProcessBuilder(command);
  }

  /** Writes a file for a command to read. */
  public static Path write(Path folder, String name, String text) {
    try {
      return Files.writeString(folder.resolve(name), text, UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** CSV text as rows of cells by column name. */
  public static List<Map<String, String>> rows(String csv) {
    CSVFormat format = CSVFormat.DEFAULT.builder().setHeader().get();
    try (CSVParser parser = format.parse(new StringReader(csv))) {
      return parser.stream().map(CSVRecord::toMap).toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The output as rows of cells by column name. */
  public List<Map<String, String>> rows() {
    return rows(out);
  }

  /** A column of the output, with NaN for an empty cell. */
  public double[] column(String name) {
    return rows().stream()
        .map(row -> row.get(name))
        .mapToDouble(cell -> cell.isEmpty() ? Double.NaN : Double.parseDouble(cell))
        .toArray();
  }

  private static String[] words(Object... arguments) {
    return Arrays.stream(arguments).map(String::valueOf).toArray(String[]::new);
  }
}

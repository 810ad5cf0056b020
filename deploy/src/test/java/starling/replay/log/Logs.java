package starling.replay.log;

import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.io.TempDir;
import picocli.CommandLine;
import starling.input.BadInputException;

/** Opens logs as a command line would. In the texts given to it, a bar ends a line. */
abstract class Logs {
  private static final Pattern WORD = Pattern.compile("'([^']*)'|\\S+");

  @TempDir Path folder;
  final List<String> notes = new ArrayList<>();

  /** Splits flags as a shell does. */
  static List<String> words(String flags) {
    return WORD.matcher(flags).results().map(w -> w.group(w.group(1) == null ? 0 : 1)).toList();
  }

  ReadingLog open(Path file, String flags) {
    notes.clear();
    List<String> arguments = new ArrayList<>(List.of(file.toString()));
    arguments.addAll(words(flags));
    return CommandLine.populateCommand(new LogOptions(), arguments.toArray(String[]::new))
        .open(0, List.of(), notes::add);
  }

  ReadingLog open(String text, String flags) {
    return open(write(text), flags);
  }

  Path write(String text) {
    try {
      return Files.writeString(folder.resolve("log.csv"), text.replace('|', '\n') + "\n");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Each row as step:value, with the node's label first if there are several. */
  static String rows(ReadingLog log) {
    List<String> rows = new ArrayList<>();
    log.forEach(
        (step, node, values, present) ->
            rows.add(
                (log.nodes().size() > 1 ? log.nodes().get(node) + "@" : "")
                    + step
                    + ":"
                    + (present[0] ? Double.toString(values[0]).replaceFirst("\\.0$", "") : "-")));
    return String.join(" ", rows);
  }

  String assertRefused(String text, String flags, String... words) {
    return assertRefused(write(text), flags, words);
  }

  String assertRefused(Path file, String flags, String... words) {
    String message = assertThrows(BadInputException.class, () -> open(file, flags)).getMessage();
    for (String word : words) {
      assertTrue(message.contains(word), message);
    }
    return message;
  }

  void assertNoted(String words) {
    assertTrue(notes.toString().contains(words), notes.toString());
  }
}

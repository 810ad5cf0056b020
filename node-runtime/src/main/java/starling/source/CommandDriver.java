package starling.source;

import static starling.sensor.chip.Nanos.MINUTE;

import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import starling.sensor.Driver;
import starling.sensor.DriverContext;
import starling.sensor.SensorSetup;
import starling.sensor.Settings;

/** The {@code command} driver. Reading its settings never runs the program. */
public final class CommandDriver implements Driver {
  private static final String EXAMPLE = "[\"python3\", \"read.py\"]";

  @Override
  public String name() {
    return "command";
  }

  @Override
  public SensorSetup configure(Settings settings, List<String> channels, DriverContext context) {
    boolean stated = settings.require("command", EXAMPLE);
    List<String> words = settings.texts("command");
    String program = words.isEmpty() ? "" : words.get(0);
    boolean unsplit = words.size() == 1 && program.matches("[^/]*\\s.*|\\S*\\s+[-/].*");
    if (stated
        && (program.isBlank() || unsplit || words.stream().anyMatch(word -> word.contains("\0")))) {
      settings.problem(
          "command", "there is no shell, so list the program and each argument, as in " + EXAMPLE);
      words = List.of();
    }
    for (String word : words) {
      if (word.matches("/dev/(?!null$|std|u?random$|zero$|shm/|fd/)[\\w./:+-]+")) {
        context.needDevice(word);
      } else {
        carry(settings, word, word.equals(program) && word.startsWith("./"));
      }
    }
    settings.texts("files").forEach(file -> carry(settings, file, true));
    TextSource source =
        TextSource.read(
            "the command " + TextFeed.quote(program), settings, channels, context, MINUTE);
    List<String> command = words;
    Path folder = settings.folder();
    long periodNanos = context.periodNanos();
    return source.setup(
        node -> Supervisor.start(command, folder, source, periodNanos, node.board().shared()));
  }

  /** Has a word that names a file in the network file's folder go to the node. */
  private static void carry(Settings settings, String word, boolean evenIfAbsent) {
    try {
      Path file = Path.of(word).normalize();
      if (!file.isAbsolute()
          && (evenIfAbsent || Files.isRegularFile(settings.folder().resolve(file.toString())))) {
        settings.carry(file.toString().replace('\\', '/'));
      }
    } catch (InvalidPathException e) {
      // An argument need not be a path.
    }
  }
}

package starling.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardOpenOption.CREATE_NEW;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import starling.config.KeyFile;
import starling.input.BadInputException;
import starling.resource.Resources;
import starling.settings.Values;

@Command(
    name = "init",
    description = "Writes a commented network file and a new key. It never overwrites either.",
    footer = "  starling init greenhouse.toml")
final class InitCommand extends Subcommand {
  private static final String DEFAULT_NAME = "network.toml";

  @Parameters(
      arity = "0..1",
      paramLabel = "FILE",
      description = "The file to write, or a folder for it. Default: " + DEFAULT_NAME + ".")
  private Path target = Path.of(DEFAULT_NAME);

  @Option(names = "--key", paramLabel = "FILE", description = "Writes only a new key, there.")
  private @Nullable Path keyOnly;

  @Override
  public Integer call() throws IOException {
    if (keyOnly != null) {
      prepare(keyOnly);
      KeyFile.create(keyOnly);
      out().println("Wrote " + keyOnly + ". Keep it secret, and give every node the same one.");
      return 0;
    }
    Path file = Files.isDirectory(target) ? target.resolve(DEFAULT_NAME) : target;
    String name = String.valueOf(file.getFileName());
    Path key = file.resolveSibling(name.replaceFirst("\\.toml$", "") + ".key");
    prepare(file);
    boolean newKey = !Files.exists(key);
    if (newKey) {
      KeyFile.create(key);
    }
    String text =
        Resources.text(InitCommand.class, "network.toml")
            .replace("@KEY@", Values.quote(String.valueOf(key.getFileName())))
            .replace("@FILE@", name.replaceAll("\\p{Cntrl}", "?"));
    Files.writeString(file, text, UTF_8, CREATE_NEW);
    out().println("Wrote " + file + (newKey ? " and " : ", which uses the existing ") + key + ".");
    out().println("Try it with no hardware: starling run " + file + " --node 1 --emulate");
    return 0;
  }

  private static void prepare(Path file) throws IOException {
    if (Files.exists(file, LinkOption.NOFOLLOW_LINKS)) {
      throw new BadInputException(file + " already exists; name another file, or move it away");
    }
    Path folder = file.getParent();
    if (folder != null && !Files.isDirectory(folder)) {
      Files.createDirectories(folder);
    }
  }
}

package starling.cli;

import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Option;

/** The {@code --set} option of every command that reads a network file. */
final class Overrides {
  @Option(
      names = "--set",
      paramLabel = "TABLE.KEY=VALUE",
      description = "Overrides a setting of the network file. May be repeated.")
  List<String> assignments = new ArrayList<>();
}

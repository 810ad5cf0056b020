package starling.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.Spec;
import starling.input.BadInputException;
import starling.telemetry.recorder.Recording;
import starling.telemetry.recorder.Recording.Output;

/** The side of {@code replay} that plays a flight recording. */
final class FlightReplay {
  private static final List<String> FLAGS = List.of("--set", "--export", "--node");

  @Spec(Spec.Target.MIXEE)
  private @Nullable CommandSpec command;

  @Option(
      names = "--export",
      paramLabel = "WHAT",
      description = "Prints a flight recording's readings, estimates or events instead.")
  private @Nullable String export;

  /** Whether the command was given a recording. */
  boolean applies() {
    boolean recording;
    try {
      recording = Recording.isOne(Path.of(argument()));
    } catch (InvalidPathException e) {
      recording = false;
    }
    if (!recording && export != null) {
      throw new BadInputException(
          "--export needs a .flight file, or a folder of them; " + argument() + " is neither");
    }
    return recording;
  }

  void run(List<String> overrides, PrintWriter out, Consumer<String> notes) throws IOException {
    for (OptionSpec option : given().matchedOptions()) {
      if (!FLAGS.contains(option.longestName())) {
        throw new BadInputException(
            option.longestName()
                + " is for CSV logs; a flight recording takes --set, --node ID and --export, and `--export readings` makes such a log");
      }
    }
    String node = given().matchedOptionValue("--node", "");
    if (!node.matches("\\d{0,5}")) {
      throw new BadInputException("with a flight recording, --node takes a node's id");
    }
    Output output = output();
    if (!overrides.isEmpty() && (output == Output.ESTIMATES || output == Output.EVENTS)) {
      throw new BadInputException("--set cannot change the recorded " + export + "; drop --export");
    }
    new Recording(
            id -> node.isEmpty() || id == Integer.parseInt(node), overrides, output, out, notes)
        .play(Path.of(argument()));
    if (out.checkError()) {
      throw new IOException("standard output is closed or full");
    }
  }

  private Output output() {
    if (export == null) {
      return Output.REPLAY;
    }
    return switch (export) {
      case "readings" -> Output.READINGS;
      case "estimates" -> Output.ESTIMATES;
      case "events" -> Output.EVENTS;
      default ->
          throw new BadInputException(
              "--export takes readings, estimates or events, and not " + export);
    };
  }

  private String argument() {
    return given().matchedPositionalValue(0, "");
  }

  private ParseResult given() {
    return Objects.requireNonNull(command).commandLine().getParseResult();
  }
}

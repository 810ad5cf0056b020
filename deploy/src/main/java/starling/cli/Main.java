package starling.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedWriter;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.util.Locale;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.HelpCommand;
import picocli.CommandLine.IVersionProvider;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.UnmatchedArgumentException;
import starling.input.BadInputException;
import starling.input.IoErrors;

/** The entry point. Exit status is 0, 1 for a failure at run time, or 2 for bad input. */
@Command(
    name = "starling",
    description =
        "Sensor nodes that share their readings and agree on an estimate, with no server.",
    mixinStandardHelpOptions = true,
    versionProvider = Main.Version.class,
    scope = ScopeType.INHERIT,
    sortOptions = false,
    footerHeading = "%nExample:%n",
    footer = "  starling demo --seconds 10",
    subcommands = {
      DemoCommand.class,
      InitCommand.class,
      CheckCommand.class,
      RunCommand.class,
      ReplayCommand.class,
      AirtimeCommand.class,
      TuneCommand.class,
      SimulateCommand.class,
      ProbeCommand.class,
      StatusCommand.class,
      DoctorCommand.class,
      ProvisionCommand.class,
      HelpCommand.class
    })
public final class Main {
  private Main() {}

  /** Runs a command and exits. */
  public static void main(String[] args) {
    // Numbers in messages and files must read the same in every country.
    Locale.setDefault(Locale.ROOT);
    PrintWriter out = new PrintWriter(new BufferedWriter(writer(FileDescriptor.out), 1 << 16));
    System.exit(run(out, new PrintWriter(writer(FileDescriptor.err), true), args));
  }

  /** Runs a command and returns its exit status. */
  public static int run(PrintWriter out, PrintWriter err, String... args) {
    CommandLine commands =
        new CommandLine(new Main())
            .setOut(out)
            .setErr(err)
            .setExpandAtFiles(false)
            .setParameterExceptionHandler((mistake, arguments) -> explain(mistake))
            .setExecutionExceptionHandler((failure, command, parsed) -> explain(failure, err));
    try {
      return commands.execute(args);
    } catch (OutOfMemoryError e) {
      err.println("starling: out of memory; give Java more, as with JAVA_OPTS=-Xmx2g");
      return ExitCode.SOFTWARE;
    } finally {
      out.flush();
      err.flush();
    }
  }

  private static int explain(ParameterException mistake) {
    CommandLine command = mistake.getCommandLine();
    PrintWriter err = command.getErr();
    err.println("starling: " + mistake.getMessage());
    if (command.getParent() == null && !(mistake instanceof UnmatchedArgumentException)) {
      command.usage(err);
    } else {
      UnmatchedArgumentException.printSuggestions(mistake, err);
      err.println("See `" + command.getCommandSpec().qualifiedName() + " --help`.");
    }
    return ExitCode.USAGE;
  }

  private static int explain(Exception failure, PrintWriter err) throws Exception {
    if (failure instanceof BadInputException) {
      String.valueOf(failure.getMessage())
          .lines()
          .forEach(line -> err.println("starling: " + line));
      return ExitCode.USAGE;
    }
    Throwable cause = failure instanceof UncheckedIOException ? failure.getCause() : failure;
    if (cause instanceof IOException io) {
      err.println("starling: " + IoErrors.describe(io));
      return ExitCode.SOFTWARE;
    }
    throw failure;
  }

  private static OutputStreamWriter writer(FileDescriptor stream) {
    return new OutputStreamWriter(new FileOutputStream(stream), UTF_8);
  }

  static final class Version implements IVersionProvider {
    @Override
    public String[] getVersion() {
      String version = Main.class.getPackage().getImplementationVersion();
      return new String[] {"starling " + (version == null ? "(not packaged)" : version)};
    }
  }
}

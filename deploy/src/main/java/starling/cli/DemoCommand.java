package starling.cli;

import java.io.IOException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import starling.demo.Demo;
import starling.input.BadInputException;

@Command(
    name = "demo",
    description = "Tracks a robot with four nodes on this machine: real UDP, emulated chips.",
    footer = "  starling demo --seconds 10")
final class DemoCommand extends Subcommand {
  private static final int MAX_SECONDS = 86_400;

  @Option(names = "--seconds", paramLabel = "S", description = "How long to run. Default: 20.")
  private double seconds = 20;

  @Mixin private Overrides overrides = new Overrides();

  @Override
  public Integer call() throws IOException {
    if (!(seconds >= 1 && seconds <= MAX_SECONDS)) {
      throw new BadInputException("--seconds must be from 1 to " + MAX_SECONDS);
    }
    try (Termination termination = new Termination();
        Demo demo = new Demo(overrides.assignments, out(), this::note)) {
      termination.stops(demo::stop);
      demo.run(seconds);
    }
    return 0;
  }
}

package starling.cli;

import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import starling.config.LoraLoad;
import starling.input.BadInputException;
import starling.radio.lora.Modulation;

@Command(
    name = "airtime",
    description =
        "Prints the time on air of a LoRa packet: 8 preamble symbols, explicit header, CRC on.",
    footer = "  starling airtime --sf 7 --bandwidth 125000 --coding-rate 5 --bytes 40")
final class AirtimeCommand extends Subcommand {
  private static final double HOUR_NANOS = 3.6e12;

  @Option(names = "--sf", paramLabel = "N", description = "Spreading factor, 7 to 12. Default: 7.")
  private int spreadingFactor = 7;

  @Option(
      names = "--bandwidth",
      paramLabel = "HZ",
      description = "125000, 250000 or 500000. Default: 125000.")
  private int bandwidthHz = 125_000;

  @Option(
      names = "--coding-rate",
      paramLabel = "D",
      description = "5 for 4/5, up to 8 for 4/8. Default: 5.")
  private int codingRate = 5;

  @Option(
      names = "--bytes",
      paramLabel = "N",
      required = true,
      description = "The whole frame, 1 to 255. One reading of two axes makes 40.")
  private int bytes;

  @Override
  public Integer call() {
    if (bytes < 1 || bytes > Modulation.MAX_BYTES) {
      throw new BadInputException("--bytes must be 1 to 255, not " + bytes);
    }
    long nanos = modulation().airtimeNanos(bytes);
    out().println(nanos / 1000 + " us on air");
    for (double dutyCycle : new double[] {0.001, 0.01, 0.1}) {
      long frames = (long) (dutyCycle * HOUR_NANOS / nanos);
      out().printf("%d an hour under a limit of %s%n", frames, LoraLoad.percent(dutyCycle));
    }
    return 0;
  }

  private Modulation modulation() {
    try {
      return new Modulation(spreadingFactor, bandwidthHz, codingRate);
    } catch (IllegalArgumentException e) {
      throw new BadInputException(String.valueOf(e.getMessage()));
    }
  }
}

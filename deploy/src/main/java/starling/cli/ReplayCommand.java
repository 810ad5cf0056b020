package starling.cli;

import java.io.IOException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import starling.replay.Replay;
import starling.replay.ReplayCsv;
import starling.replay.log.LogOptions;

@Command(
    name = "replay",
    description = "Runs recorded readings through real nodes, and prints their estimates as CSV.",
    footer = "  starling replay log.csv --node station --value temperature")
final class ReplayCommand extends Subcommand {
  @Mixin private LogOptions log = new LogOptions();

  @Option(
      names = "--config",
      paramLabel = "FILE",
      description = "A network file, for its model, estimator, neighbours and calibration.")
  private @Nullable Path config;

  @Mixin private Overrides overrides = new Overrides();

  @Override
  public Integer call() throws IOException {
    try (Replay replay = Replay.open(log, config, overrides.assignments, this::note)) {
      ReplayCsv csv = new ReplayCsv(replay, out());
      replay.run(csv);
      csv.finish();
    }
    return 0;
  }
}

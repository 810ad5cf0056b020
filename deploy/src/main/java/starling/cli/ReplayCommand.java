package starling.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import starling.replay.HeldSummary;
import starling.replay.Replay;
import starling.replay.ReplayCsv;
import starling.replay.log.LogOptions;
import starling.report.ReplayReport;
import starling.report.ReportFile;

@Command(
    name = "replay",
    description = {
      "Runs recorded readings through real nodes, and prints their estimates as CSV.",
      "In place of a CSV log it takes a flight recording: a .flight file, or a node's state folder."
    },
    footer = {
      "  starling replay log.csv --node station --value temperature",
      "  starling replay /var/lib/starling --set estimator.horizon=30"
    })
final class ReplayCommand extends Subcommand {
  @Mixin private LogOptions log = new LogOptions();

  @Option(
      names = "--config",
      paramLabel = "FILE",
      description = "A network file, for its model, estimator, neighbours and calibration.")
  private @Nullable Path config;

  @Mixin private Overrides overrides = new Overrides();

  @Option(
      names = "--report",
      paramLabel = "F.html",
      description = "Also writes a page of charts and each sensor's health, as one file.")
  private @Nullable Path report;

  @Mixin private FlightReplay flight = new FlightReplay();

  @Override
  public Integer call() throws IOException {
    if (flight.applies()) {
      flight.run(overrides.assignments, out(), this::note);
      return 0;
    }
    ReportFile file = report == null ? null : ReportFile.page(report);
    List<String> notes = new ArrayList<>();
    Consumer<String> keep = notes::add;
    try (Replay replay =
        Replay.open(log, config, overrides.assignments, keep.andThen(this::note))) {
      ReplayCsv csv = new ReplayCsv(replay, out());
      HeldSummary held = new HeldSummary(replay);
      if (file == null) {
        replay.run(csv, held);
        held.lines().forEach(this::note);
      } else {
        ReplayReport page = new ReplayReport(replay);
        replay.run(csv, held, page);
        held.lines().forEach(keep.andThen(this::note));
        file.write(page.html(log.fileName(), notes));
        note("wrote " + report);
      }
      csv.finish();
    }
    return 0;
  }
}

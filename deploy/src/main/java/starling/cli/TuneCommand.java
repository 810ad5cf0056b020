package starling.cli;

import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import starling.input.BadInputException;
import starling.replay.log.LogOptions;
import starling.replay.log.ReadingLog;
import starling.tune.Tuner;

@Command(
    name = "tune",
    description =
        "Finds noise levels and the best fixed horizon from a log, as lines for the network file.",
    footer = "  starling tune log.csv --node station --value temperature")
final class TuneCommand extends Subcommand {
  @Mixin private LogOptions log = new LogOptions();

  @Option(
      names = "--truth",
      split = ",",
      paramLabel = "COL",
      description = "The true values, one column for each of --value. Cells may be empty.")
  private List<String> truths = new ArrayList<>();

  @Option(
      names = "--order",
      paramLabel = "N",
      description = "Of the model: 0 level, 1 with rate (the default), 2 with acceleration.")
  private int order = 1;

  @Override
  public Integer call() {
    if (order < 0 || order > 2) {
      throw new BadInputException("--order " + order + " is not 0, 1 or 2");
    }
    List<String> columns = new ArrayList<>(log.valueColumns());
    if (!truths.isEmpty() && log.hasNodeColumns()) {
      throw new BadInputException(
          "--truth does not go with --node-columns; tune one node's column at a time, with --value");
    } else if (!truths.isEmpty() && truths.size() != columns.size()) {
      throw new BadInputException(
          "--truth needs one column for each of --value, as in --value x,y --truth true_x,true_y");
    }
    columns.addAll(truths);
    try (ReadingLog readings = log.open(0, columns, this::note)) {
      readings.suggestAngles(truths::contains, this::note);
      out().print(Tuner.tune(readings, order, !truths.isEmpty(), readings.angles(), this::note));
    }
    return 0;
  }
}

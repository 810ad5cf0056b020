package starling.cli;

import java.io.IOException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import starling.report.ReportFile;
import starling.report.SimulationReport;
import starling.simulation.Outcome;
import starling.simulation.OutcomeText;
import starling.simulation.Scenario;
import starling.simulation.Scenarios;
import starling.simulation.Simulation;

@Command(
    name = "simulate",
    description = "Runs real nodes on simulated time and radio, and compares estimators.",
    footer = "  starling simulate circle-xy --estimator ufir --set radio.loss=0.3")
final class SimulateCommand extends Subcommand {
  @Parameters(
      arity = "0..1",
      paramLabel = "NAME-or-FILE",
      description = "A built-in scenario, or any network file. Without it, lists the former.")
  private String name = "";

  @Option(
      names = "--estimator",
      paramLabel = "TYPE",
      description = "Runs this one, with the scenario's settings for it, and not the comparison.")
  private String estimator = "";

  @Option(names = "--case", paramLabel = "NAME", description = "Runs one of the scenario's cases.")
  private String onlyCase = "";

  @Option(names = "--runs", paramLabel = "R", description = "How many runs of each estimator.")
  private @Nullable Integer runs;

  @Option(names = "--seed", paramLabel = "S", description = "The same seed gives the same result.")
  private @Nullable Long seed;

  @Option(names = "--json", description = "Prints JSON, and not a table.")
  private boolean json;

  @Option(
      names = "--report",
      paramLabel = "F.html",
      description = "Also writes a page of charts; or, as F.svg, the error over time alone.")
  private @Nullable Path report;

  @Mixin private Overrides overrides = new Overrides();

  @Override
  public Integer call() throws IOException, InterruptedException {
    if (name.isEmpty()) {
      Scenarios.names().forEach(each -> out().printf("%-17s %s%n", each, Scenarios.describe(each)));
      return 0;
    }
    ReportFile file = report == null ? null : new ReportFile(report);
    Scenario.Request request =
        new Scenario.Request(Scenarios.find(name), estimator, onlyCase, overrides.assignments);
    Simulation simulation = new Simulation(new Scenario(request, this::note), runs, seed);
    Outcome outcome = simulation.run(new ProgressBar(err()));
    if (json) {
      OutcomeText.printJson(outcome, out());
    } else {
      OutcomeText.printTable(outcome, out());
    }
    if (file != null) {
      SimulationReport charts = new SimulationReport(outcome);
      file.write(file.isImage() ? charts.svg() : charts.html());
      note("wrote " + report);
    }
    return 0;
  }
}

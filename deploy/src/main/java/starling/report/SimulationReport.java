package starling.report;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toList;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import starling.input.Durations;
import starling.simulation.Outcome;
import starling.simulation.OutcomeText;

/** A simulation's outcome as a page, or as one chart. */
public final class SimulationReport {
  /** Further cases are in the table alone, which bounds the page's size. */
  private static final int MOST_CASES = 8;

  private static final int IMAGE_WIDTH = 840;
  private static final int IMAGE_HEIGHT = 440;

  private final Outcome outcome;
  private final Map<String, List<Outcome.Result>> cases;

  /** The outcome must have a result. */
  public SimulationReport(Outcome outcome) {
    this.outcome = outcome;
    cases =
        outcome.results().stream()
            .collect(groupingBy(Outcome.Result::caseName, LinkedHashMap::new, toList()));
  }

  /** The first case's error over time, as an image of its own. */
  public String svg() {
    String first = outcome.results().get(0).caseName();
    String title =
        "%s: %s, %s"
            .formatted(
                (outcome.scenario() + " " + first).strip(),
                Text.count(outcome.nodes().size(), "node"),
                Text.count(outcome.runs(), "simulated run"));
    return new CaseSection(outcome, cases.values().iterator().next())
        .errorChart()
        .svg(title, IMAGE_WIDTH, IMAGE_HEIGHT);
  }

  /** The whole page. */
  public String html() {
    NetworkMap map = new NetworkMap(outcome);
    Page page = new Page("Simulation of " + outcome.scenario());
    if (!outcome.description().isEmpty()) {
      page.paragraph(outcome.description());
    }
    page.facts(
        "Nodes",
        Text.count(outcome.nodes().size()),
        "Links",
        Text.count(map.links()),
        "Steps of " + Durations.format(outcome.periodNanos()),
        Text.count(outcome.steps()),
        "Runs",
        Text.count(outcome.runs()),
        "Seed",
        Long.toString(outcome.seed()));
    comparison(page);
    map.write(page);
    new LocatingMap(outcome).write(page);
    if (cases.size() == 1) {
      new CaseSection(outcome, outcome.results()).write(page, page::heading);
    } else {
      eachCase(page);
    }
    return page.html();
  }

  private void comparison(Page page) {
    page.heading("Comparison");
    page.paragraph(
        ("Bars show the error in the column \"%s\"; shorter is better. Disagreement is the RMS distance of the nodes' estimates"
                + " from their mean. A nees of 1 means that the stated uncertainty is honest, and"
                + " more that it is too small. Frames and bytes are those that one node sends.")
            .formatted(outcome.figures().get(0)));
    List<List<String>> cells = OutcomeText.cells(outcome);
    List<Outcome.Result> results = outcome.results();
    double worst = Extremes.greatest(results.stream().mapToDouble(Outcome.Result::rmse).toArray());
    page.table(
        cells.get(0),
        IntStream.range(0, results.size())
            .mapToObj(
                i -> Page.Row.withBar(cells.get(i + 1), style(i), results.get(i).rmse() / worst))
            .toList());
  }

  /** The style that a result has in its own case's charts. */
  private String style(int result) {
    String name = outcome.results().get(result).caseName();
    return Chart.colour(
        (int)
            outcome.results().stream()
                .limit(result)
                .filter(r -> r.caseName().equals(name))
                .count());
  }

  private void eachCase(Page page) {
    page.heading(cases.size() > MOST_CASES ? "The first " + MOST_CASES + " cases" : "Each case");
    cases.entrySet().stream()
        .limit(MOST_CASES)
        .forEach(
            each ->
                page.folded(
                    "Case " + each.getKey(),
                    each.getKey().equals(outcome.results().get(0).caseName()),
                    () -> new CaseSection(outcome, each.getValue()).write(page, page::subheading)));
  }
}

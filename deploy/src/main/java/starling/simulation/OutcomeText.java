package starling.simulation;

import com.google.gson.stream.JsonWriter;
import java.io.IOException;
import java.io.PrintWriter;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/** An outcome as a table for people, or as JSON. */
public final class OutcomeText {
  private static final MathContext DIGITS = new MathContext(3);

  private OutcomeText() {}

  /** The comparison: a header and a row for each result. */
  public static List<List<String>> cells(Outcome outcome) {
    boolean lora = outcome.results().stream().anyMatch(r -> !Double.isNaN(r.collisions()));
    List<String> header = new ArrayList<>(List.of("estimator"));
    header.addAll(outcome.figures());
    header.addAll(List.of("disagreement", "nees", "beyond 5 sd", "has estimate"));
    header.addAll(List.of("frames/step", "bytes/step"));
    if (lora) {
      header.add("collided");
    }
    List<List<String>> rows = new ArrayList<>(List.of(header));
    for (Outcome.Result result : outcome.results()) {
      List<String> row = new ArrayList<>();
      row.add((result.caseName() + " " + result.estimator()).strip());
      Arrays.stream(result.figures()).forEach(figure -> row.add(number(figure)));
      row.addAll(List.of(number(result.disagreement()), number(result.nees())));
      row.addAll(List.of(percent(result.outliers()), percent(result.coverage())));
      row.addAll(List.of(number(result.framesPerStep()), number(result.bytesPerStep())));
      if (lora) {
        row.add(percent(result.collisions()));
      }
      rows.add(row);
    }
    return rows;
  }

  /** Prints the comparison under a line that says what was run. */
  public static void printTable(Outcome outcome, PrintWriter out) {
    out.printf(
        "%s: %d nodes, %d steps, %d runs, seed %d%n%n",
        outcome.scenario(),
        outcome.nodes().size(),
        outcome.steps(),
        outcome.runs(),
        outcome.seed());
    List<List<String>> rows = cells(outcome);
    for (List<String> row : rows) {
      for (int column = 0; column < row.size(); column++) {
        int at = column;
        int width = rows.stream().mapToInt(each -> each.get(at).length()).max().orElse(0);
        String padding = " ".repeat(width - row.get(column).length());
        out.print(column == 0 ? row.get(0) + padding : "  " + padding + row.get(column));
      }
      out.println();
    }
  }

  /** Prints one JSON object. A figure that there was nothing to compute from is null. */
  public static void printJson(Outcome outcome, PrintWriter out) throws IOException {
    JsonWriter json = new JsonWriter(out);
    json.setIndent("  ");
    json.beginObject().name("scenario").value(outcome.scenario());
    json.name("nodes").value(outcome.nodes().size()).name("steps").value(outcome.steps());
    json.name("runs").value(outcome.runs()).name("seed").value(outcome.seed());
    json.name("results").beginArray();
    for (Outcome.Result result : outcome.results()) {
      json.beginObject().name("estimator").value(result.estimator());
      if (!result.caseName().isEmpty()) {
        json.name("case").value(result.caseName());
      }
      put(json, "rmse", result.rmse());
      put(json, "disagreement", result.disagreement());
      put(json, "nees", result.nees());
      put(json, "frames_per_step", result.framesPerStep());
      put(json, "bytes_per_step", result.bytesPerStep());
      put(json, "has_estimate", result.coverage());
      put(json, "beyond_5_sd", result.outliers());
      if (!Double.isNaN(result.collisions())) {
        put(json, "collided", result.collisions());
      }
      json.name("figures").beginObject();
      for (int i = 0; i < outcome.figures().size(); i++) {
        put(json, outcome.figures().get(i), result.figures()[i]);
      }
      json.endObject().endObject();
    }
    json.endArray().endObject().flush();
    out.println();
  }

  private static void put(JsonWriter json, String name, double value) throws IOException {
    json.name(name).value(Double.isFinite(value) ? Double.valueOf(value) : null);
  }

  private static String number(double value) {
    if (!Double.isFinite(value)) {
      return "-";
    }
    return value != 0 && (value < 1e-4 || value >= 1e6)
        ? String.format(Locale.ROOT, "%.2e", value)
        : new BigDecimal(value).round(DIGITS).toPlainString();
  }

  private static String percent(double share) {
    return Double.isNaN(share) ? "-" : String.format(Locale.ROOT, "%.2f%%", 100 * share);
  }
}

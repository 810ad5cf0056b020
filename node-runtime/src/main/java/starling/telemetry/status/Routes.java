package starling.telemetry.status;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import starling.table.CsvCells;
import starling.telemetry.Json;
import starling.telemetry.Step;
import starling.telemetry.StepFeed;
import starling.telemetry.Trend;

/** What the node answers for each address. Nothing here reads a user's file or changes anything. */
public final class Routes {
  /** How many steps the page's charts show. */
  public static final int HISTORY_STEPS = 240;

  /** A longer history takes several requests, so that none needs much memory. */
  private static final int MOST_VALUES_AT_ONCE = 400;

  static final String TEXT = "text/plain; charset=utf-8";
  private static final String JSON = "application/json";

  record Answer(String status, String type, String body) {}

  private final Supplier<Report> reports;
  private final StepFeed steps;
  private final Trend trend;

  /** Routes to a node's present state and its past. */
  public Routes(Supplier<Report> reports, StepFeed steps, Trend trend) {
    this.trend = trend;
    this.reports = reports;
    this.steps = steps;
  }

  Answer get(String path, String query) {
    return switch (path) {
      case "/" -> ok("text/html; charset=utf-8", resource("page.html"));
      case "/page.css" -> ok("text/css; charset=utf-8", resource("page.css"));
      case "/page.js", "/charts.js" ->
          ok("text/javascript; charset=utf-8", resource(path.substring(1)));
      case "/status.json" -> ok(JSON, Json.of(reports.get()) + "\n");
      case "/status.txt" -> ok(TEXT, Summary.of(reports.get()));
      case "/history.json" -> query.startsWith("span=") ? trend(query, false) : history(query);
      case "/history.csv" -> trend(query.isEmpty() ? "span=day" : query, true);
      case "/metrics" -> ok("text/plain; version=0.0.4; charset=utf-8", Metrics.of(reports.get()));
      default ->
          new Answer(
              "404 Not Found",
              TEXT,
              "Try /, /status.json, /status.txt, /history.json, /history.csv or /metrics.\n");
    };
  }

  private Answer history(String query) {
    if (!query.matches("(from=\\d{1,18})?")) {
      return new Answer("400 Bad Request", TEXT, "Write /history.json?from=N.\n");
    }
    long end = steps.count();
    long from = query.isEmpty() ? 0 : Long.parseLong(query.substring("from=".length()));
    long next = Math.min(end, Math.max(from, end - HISTORY_STEPS));
    List<Step> found = new ArrayList<>();
    for (int values = 0; next < end && values < MOST_VALUES_AT_ONCE; next++) {
      Step step = steps.step(next);
      if (step != null) {
        found.add(step);
        values += step.axes().size() + step.readings().size();
      }
    }
    return ok(JSON, Json.of(Map.of("steps", found, "next", next, "more", next < end)) + "\n");
  }

  private Answer trend(String query, boolean csv) {
    if (!query.matches("span=(hour|day|week)")) {
      return new Answer("400 Bad Request", TEXT, "Write ?span=hour, ?span=day or ?span=week.\n");
    }
    Trend.Span span =
        Trend.Span.valueOf(query.substring("span=".length()).toUpperCase(Locale.ROOT));
    List<Trend.Bucket> buckets = trend.read(span);
    if (csv) {
      return ok("text/csv; charset=utf-8", csv(buckets));
    }
    int seconds = span.bucketSeconds;
    return ok(
        JSON,
        Json.of(
                Map.of(
                    "seconds",
                    seconds * span.buckets,
                    "bucket_seconds",
                    seconds,
                    "buckets",
                    buckets))
            + "\n");
  }

  private String csv(List<Trend.Bucket> buckets) {
    StringBuilder text = new StringBuilder("time");
    for (String axis : trend.axes()) {
      for (String suffix : List.of("", "_min", "_max")) {
        text.append(',').append(CsvCells.text(axis + suffix));
      }
    }
    for (Trend.Bucket bucket : buckets) {
      text.append('\n').append(bucket.time());
      for (Trend.Range range : bucket.axes().values()) {
        for (double value : new double[] {range.mean(), range.min(), range.max()}) {
          text.append(',').append(Double.isNaN(value) ? "" : Double.toString(value));
        }
      }
    }
    return text.append('\n').toString();
  }

  private static Answer ok(String type, String body) {
    return new Answer("200 OK", type, body);
  }

  private static String resource(String name) {
    try (InputStream in = Objects.requireNonNull(Routes.class.getResourceAsStream(name), name)) {
      return new String(in.readAllBytes(), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}

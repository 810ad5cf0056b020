package starling.demo;

import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import starling.config.Network;
import starling.input.Durations;

/** The demo's output: redrawn in place on a terminal, and printed once a second anywhere else. */
final class DemoTable {
  private static final String ERASE_LINES = "\u001B[%dF\u001B[J";

  private final Network network;
  private final List<DemoNode> nodes;
  private final PrintWriter out;
  private final boolean terminal;
  private final int width;
  private double nextSeconds;
  private int linesShown;
  private boolean effectUnseen;

  DemoTable(Network network, List<DemoNode> nodes, PrintWriter out, boolean terminal) {
    this.network = network;
    this.nodes = nodes;
    this.out = out;
    this.terminal = terminal;
    width = Math.max(10, 8 * network.subject().axes().size());
    nextSeconds = terminal ? 0 : 0.9;
  }

  void introduce() {
    out.printf(
        "%d nodes track a robot's %s, in metres, every %s, over real UDP on loopback.%n"
            + "Each has an emulated VL53L0X ranger and MPU-6050 gyro on a pan mount, and first"
            + " calibrates its gyro.%n",
        nodes.size(),
        String.join(" and ", network.subject().axes()),
        Durations.format(network.periodNanos()));
    out.flush();
  }

  void announce(double seconds, String text) {
    erase();
    out.printf("%s%.1f s: %s%n", terminal ? "" : System.lineSeparator(), seconds, text);
    effectUnseen = true;
  }

  /** In a short run, the next incident could otherwise undo the last before any table showed it. */
  void showUnseenEffect(double seconds) {
    if (effectUnseen) {
      draw(seconds);
    }
  }

  void show(double seconds) {
    if (seconds < nextSeconds) {
      return;
    }
    nextSeconds += terminal ? 0.2 : 1;
    draw(seconds);
  }

  private void draw(double seconds) {
    effectUnseen = false;
    List<String> lines = new ArrayList<>(List.of(""));
    lines.add(
        row("%.1f s".formatted(seconds), "reading", "estimate", "truth", "status", "sources"));
    for (DemoNode node : nodes) {
      DemoNode.View view = node.view();
      lines.add(
          row(
              "node " + node.id,
              numbers(view.readings()),
              numbers(view.estimates()),
              numbers(view.truth()),
              view.status(),
              Integer.toString(view.sources())));
    }
    erase();
    lines.forEach(out::println);
    linesShown = lines.size();
    out.flush();
  }

  void conclude() {
    out.println();
    printError("raw readings:", "readings", DemoNode.Errors::rawSquares, DemoNode.Errors::rawCount);
    printError(
        "estimates:",
        "estimates",
        DemoNode.Errors::estimateSquares,
        DemoNode.Errors::estimateCount);
    out.flush();
  }

  private void printError(
      String label,
      String noun,
      ToDoubleFunction<DemoNode.Errors> squares,
      ToDoubleFunction<DemoNode.Errors> count) {
    String error =
        total(count) == 0
            ? "none yet; the first sighting takes about 2 s"
            : "%.4f m (%.0f %s)"
                .formatted(Math.sqrt(total(squares) / total(count)), total(count), noun);
    out.printf("RMS error of %-13s %s%n", label, error);
  }

  private double total(ToDoubleFunction<DemoNode.Errors> part) {
    return nodes.stream().map(DemoNode::errors).mapToDouble(part).sum();
  }

  private void erase() {
    if (terminal && linesShown > 0) {
      out.printf(ERASE_LINES, linesShown);
    }
    linesShown = 0;
  }

  private String row(
      String name, String reading, String estimate, String truth, String status, String sources) {
    return "%-8s%s%s%s  %-9s%7s"
        .formatted(name, pad(reading), pad(estimate), pad(truth), status, sources);
  }

  private String pad(String text) {
    return " ".repeat(Math.max(1, width + 1 - text.length())) + text;
  }

  private static String numbers(double[] values) {
    return Arrays.stream(values).anyMatch(Double::isNaN)
        ? "-"
        : Arrays.stream(values).mapToObj("%7.3f"::formatted).collect(Collectors.joining(" "));
  }
}

package starling.report;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/**
 * A plot as SVG. The marks stretch to any width while text and strokes keep their size, so one
 * drawing serves a phone and a desktop with no script. A point with a NaN is left out. Styles are
 * class names from {@code chart.css}, never users' text.
 */
final class Chart {
  /** Marks are placed on a grid of this many units each way. */
  static final int GRID = 4000;

  /** How many lines can be told apart by colour. */
  static final int COLOURS = 8;

  private static final int LABEL_CHAR_PIXELS = 7;

  private final ChartAxis x;
  private final ChartAxis y;
  private final StringBuilder marks = new StringBuilder();
  private final StringBuilder labels = new StringBuilder();

  private final List<int[]> labelled = new ArrayList<>();

  /** Each key's label, and its style. */
  private final Map<String, String> legend = new LinkedHashMap<>();

  private boolean square;

  Chart(ChartAxis x, ChartAxis y) {
    this.x = x;
    this.y = y;
  }

  /** The style of the line with this number. After the colours run out, lines are dashed. */
  static String colour(int line) {
    return "s" + line % COLOURS + (line < COLOURS ? "" : " dashed");
  }

  /** Makes the plot as tall as it is wide, for a map. */
  Chart square() {
    square = true;
    return this;
  }

  /** A line, broken at each NaN. A point that stands alone shows as a dot. */
  void line(String label, String style, double[] xs, double[] ys) {
    line(label, style, xs, ys, Double.POSITIVE_INFINITY);
  }

  /** A line that is also broken where y changes by more than {@code jump}, as a heading does. */
  void line(String label, String style, double[] xs, double[] ys, double jump) {
    StringBuilder path = new StringBuilder();
    boolean down = false;
    for (int i = 0; i < xs.length; i++) {
      boolean known = !Double.isNaN(xs[i] + ys[i]);
      down = down && Math.abs(ys[i] - ys[i - 1]) <= jump;
      if (known) {
        path.append(down ? "L" : "M").append(point(xs[i], ys[i])).append(down ? "" : "h0");
      }
      down = known;
    }
    add(label, "line " + style, path);
  }

  /** The area between two lines. */
  void band(String label, String style, double[] xs, double[] lows, double[] highs) {
    StringBuilder path = new StringBuilder();
    int from = 0;
    for (int to = 0; to <= xs.length; to++) {
      if (to < xs.length && !Double.isNaN(lows[to] + highs[to])) {
        continue;
      }
      for (int i = from; i < to; i++) {
        path.append(i == from ? "M" : "L").append(point(xs[i], highs[i]));
      }
      for (int i = to - 1; i >= from; i--) {
        path.append('L').append(point(xs[i], lows[i]));
      }
      from = to + 1;
    }
    add(label, "area " + style, path);
  }

  /** An upright stroke at each x from low to high: a dot where they are equal. */
  void strokes(String label, String style, double[] xs, double[] lows, double[] highs) {
    StringBuilder path = new StringBuilder();
    for (int i = 0; i < xs.length; i++) {
      if (!Double.isNaN(xs[i] + lows[i] + highs[i])) {
        path.append('M').append(point(xs[i], lows[i])).append('V').append(down(highs[i]));
      }
    }
    add(label, "dots " + style, path);
  }

  void dots(String label, String style, double[] xs, double[] ys) {
    strokes(label, style, xs, ys, ys);
  }

  /** Squares of one size, each given by its lower left corner. */
  void squares(String label, String style, double[] xs, double[] ys, double size) {
    StringBuilder path = new StringBuilder();
    for (int i = 0; i < xs.length; i++) {
      path.append('M').append(point(xs[i], ys[i])).append('H').append(across(xs[i] + size));
      path.append('V').append(down(ys[i] + size)).append('H').append(across(xs[i])).append('z');
    }
    add(label, "area " + style, path);
  }

  /** Shades the whole height between each pair of x values. */
  void spans(String label, String style, double[] fromAndTo) {
    StringBuilder path = new StringBuilder();
    for (int i = 0; i + 1 < fromAndTo.length; i += 2) {
      int from = across(fromAndTo[i]);
      int width = Math.max(GRID / 500, across(fromAndTo[i + 1]) - from);
      path.append('M').append(from).append(" 0h").append(width).append('V').append(GRID);
      path.append('H').append(from).append('z');
    }
    add(label, "area " + style, path);
  }

  /** Writes a short word beside a point, unless another is already there. */
  void label(String text, double atX, double atY) {
    int across = across(atX);
    int down = down(atY);
    if (labelled.stream()
        .anyMatch(
            at -> Math.abs(at[0] - across) < GRID / 35 && Math.abs(at[1] - down) < GRID / 55)) {
      return;
    }
    labelled.add(new int[] {across, down});
    labels.append(text(x.share(atX), 1 - y.share(atY), "class=\"tag\" dx=\"6\" dy=\"-5\"", text));
  }

  private void add(String label, String style, StringBuilder path) {
    if (!path.isEmpty()) {
      marks.append("<path class=\"" + style + "\" d=\"" + path + "\"/>");
      if (!label.isEmpty()) {
        legend.putIfAbsent(label, style);
      }
    }
  }

  private String point(double atX, double atY) {
    return across(atX) + " " + down(atY);
  }

  private int across(double value) {
    return (int) Math.round(x.share(value) * GRID);
  }

  private int down(double value) {
    return (int) Math.round((1 - y.share(value)) * GRID);
  }

  /** The chart with its legend, for a page. */
  String html() {
    StringBuilder html = new StringBuilder("<figure" + (square ? " class=\"square\">" : ">"));
    html.append(legendHtml(legend));
    html.append("<div class=\"ytitle\">" + Text.escape(y.title()) + "</div>");
    html.append("<div class=\"plot\" style=\"margin-left:" + marginPixels() + "px\">");
    html.append("<svg role=\"img\" aria-label=\"");
    html.append(Text.escape(y.title() + " against " + x.title()) + "\">" + plot() + "</svg></div>");
    return html.append("<div class=\"xtitle\">" + Text.escape(x.title()) + "</div></figure>")
        .toString();
  }

  static String legendHtml(Map<String, String> keys) {
    StringBuilder html = new StringBuilder("<ul class=\"legend\">");
    keys.forEach(
        (label, style) ->
            html.append("<li><svg width=\"22\" height=\"12\" aria-hidden=\"true\">" + key(style))
                .append("</svg>" + Text.escape(label) + "</li>"));
    return html.append("</ul>").toString();
  }

  /** The chart as an image of its own, on its own background. */
  String svg(String title, int width, int height) {
    StringBuilder keys = new StringBuilder();
    int left = 16;
    int top = 40;
    for (Map.Entry<String, String> key : legend.entrySet()) {
      int length = 44 + LABEL_CHAR_PIXELS * key.getKey().length();
      top += left + length > width ? 20 : 0;
      left = left + length > width ? 16 : left;
      keys.append("<g transform=\"translate(" + left + " " + top + ")\">" + key(key.getValue()));
      keys.append("<text x=\"27\" y=\"10\">" + Text.escape(key.getKey()) + "</text></g>");
      left += length;
    }
    int margin = marginPixels() + 16;
    return String.format(
        Locale.ROOT,
        """
        <svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 %d %d" width="%1$d" height="%2$d" role="img">
        <title>%s</title>
        <style>%s</style>
        <rect class="paper" width="100%%" height="100%%" rx="6"/>
        <text class="heading" x="16" y="26">%3$s</text>
        %s
        <text x="16" y="%d">%s</text>
        <svg x="%d" y="%d" width="%d" height="%d" overflow="visible">%s</svg>
        <text x="50%%" y="%d" text-anchor="middle">%s</text>
        </svg>
        """,
        width,
        height,
        Text.escape(title),
        Page.resource("chart.css"),
        keys,
        top + 36,
        Text.escape(y.title()),
        margin,
        top + 48,
        width - margin - 24,
        height - top - 96,
        plot(),
        height - 10,
        Text.escape(x.title()));
  }

  private static String key(String style) {
    String shape =
        style.startsWith("area")
            ? "M1 0h20v12H1z"
            : style.startsWith("dots") ? "M11 6h0" : "M1 6h20";
    return "<path class=\"key " + style + "\" d=\"" + shape + "\"/>";
  }

  private int marginPixels() {
    int longest = y.ticks().stream().mapToInt(tick -> tick.label().length()).max().orElse(0);
    return 10 + LABEL_CHAR_PIXELS * Math.max(4, longest);
  }

  private String plot() {
    StringBuilder grid = new StringBuilder();
    StringBuilder ticks = new StringBuilder();
    for (ChartAxis.Tick tick : x.ticks()) {
      grid.append("M" + across(tick.value()) + " 0V" + GRID);
      ticks.append(
          text(x.share(tick.value()), 1, "dy=\"17\" text-anchor=\"middle\"", tick.label()));
    }
    for (ChartAxis.Tick tick : y.ticks()) {
      grid.append("M0 " + down(tick.value()) + "H" + GRID);
      String place = "dx=\"-7\" dy=\"4\" text-anchor=\"end\"";
      ticks.append(text(0, 1 - y.share(tick.value()), place, tick.label()));
    }
    return ("<svg viewBox=\"0 0 "
            + GRID
            + " "
            + GRID
            + "\" preserveAspectRatio=\"none\" overflow=\"visible\">")
        + ("<path class=\"grid\" d=\"" + grid + "\"/>")
        + ("<path class=\"frame\" d=\"M0 0V" + GRID + "H" + GRID + "\"/>")
        + (marks + "</svg>" + ticks + labels);
  }

  private static String text(double across, double down, String attributes, String text) {
    return String.format(
        Locale.ROOT,
        "<text x=\"%.2f%%\" y=\"%.2f%%\" %s>%s</text>",
        100 * across,
        100 * down,
        attributes,
        Text.escape(text));
  }
}

package starling.report;

import java.util.List;
import java.util.Map;
import starling.resource.Resources;

/** An HTML page that loads nothing and runs nothing. Every string given to it is plain text. */
final class Page {
  /** One row of a table, with a strip of markup drawn under it if there is one. */
  record Row(List<String> cells, String stripHtml) {
    /** A row with a bar across this share of the table. */
    static Row withBar(List<String> cells, String style, double share) {
      long length = Double.isFinite(share) ? Math.round(share * Chart.GRID) : 0;
      return new Row(
          cells,
          ("<svg class=\"strip bar\" aria-hidden=\"true\" preserveAspectRatio=\"none\" viewBox=\"0 0 %d 1\">"
                  + "<path class=\"area %s\" d=\"M0 0H%d V1H0\"/></svg>")
              .formatted(Chart.GRID, style, length));
    }
  }

  private final String title;
  private final StringBuilder body = new StringBuilder();

  Page(String title) {
    this.title = title;
    element("h1", title);
  }

  void heading(String text) {
    element("h2", text);
  }

  void subheading(String text) {
    element("h3", text);
  }

  void paragraph(String text) {
    element("p", text);
  }

  /** Headline figures: pairs of a name and its value. */
  void facts(String... namesAndValues) {
    body.append("<dl>");
    for (int i = 0; i + 1 < namesAndValues.length; i += 2) {
      body.append("<div>");
      element("dt", namesAndValues[i]);
      element("dd", namesAndValues[i + 1]);
      body.append("</div>");
    }
    body.append("</dl>\n");
  }

  void list(List<String> items) {
    body.append("<ul>");
    items.forEach(item -> element("li", item));
    body.append("</ul>\n");
  }

  void chart(Chart chart) {
    body.append(chart.html()).append('\n');
  }

  /** A legend from labels to styles. */
  void legend(Map<String, String> keys) {
    body.append(Chart.legendHtml(keys));
  }

  /** A part that opens on a click. */
  void folded(String summary, boolean open, Runnable content) {
    body.append(open ? "<details open>" : "<details>");
    element("summary", summary);
    content.run();
    body.append("</details>\n");
  }

  void table(List<String> header, List<Row> rows) {
    body.append("<div class=\"table\"><table><thead><tr>");
    header.forEach(cell -> element("th", cell));
    body.append("</tr></thead>");
    for (Row row : rows) {
      body.append("<tbody><tr>");
      row.cells.forEach(cell -> element("td", cell));
      if (!row.stripHtml.isEmpty()) {
        body.append("</tr><tr><td colspan=\"" + header.size() + "\">" + row.stripHtml + "</td>");
      }
      body.append("</tr></tbody>\n");
    }
    body.append("</table></div>\n");
  }

  private void element(String tag, String text) {
    body.append("<" + tag + ">" + Text.escape(text) + "</" + tag + ">");
  }

  String html() {
    return """
        <!doctype html>
        <html lang="en">
        <head>
        <meta charset="utf-8">
        <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
        <meta name="viewport" content="width=device-width, initial-scale=1">
        <title>%s</title>
        <style>
        %s%s</style>
        </head>
        <body><main>
        %s</main></body>
        </html>
        """
        .formatted(Text.escape(title), resource("chart.css"), resource("page.css"), body);
  }

  static String resource(String name) {
    return Resources.text(Page.class, name);
  }
}

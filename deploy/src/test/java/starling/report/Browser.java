package starling.report;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.gson.Gson;
import java.io.IOException;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import starling.testkit.Needs;

/** Lays pages out in headless Chromium: on a light desktop, and on a dark phone. */
public final class Browser {
  /** What the browser made of one page at one width. */
  record View(String text, String background, int charts, int marks, List<String> faults) {}

  private static final String PROBE =
      """
      <script>
      onload = () => {
        const views = [...document.querySelectorAll('iframe')].map(frame => {
          const page = frame.contentDocument, width = page.documentElement.clientWidth, faults = [];
          frame.contentWindow.performance.getEntriesByType('resource')
              .forEach(request => faults.push('request: ' + request.name));
          page.querySelectorAll('details').forEach(part => part.open = true);
          if (page.documentElement.scrollWidth > width) faults.push('the page scrolls sideways');
          page.querySelectorAll('script, img, link, a, iframe, [src], [href], [onload], [onerror]')
              .forEach(element => faults.push('active element: ' + element.tagName));
          for (const plot of page.querySelectorAll('.plot')) {
            const labels = [...plot.querySelectorAll('text:not(.tag)')];
            if (labels.length < 3 && plot.nextSibling.textContent) faults.push('too few ticks');
            labels.forEach((label, i) => {
              const a = label.getBoundingClientRect(), b = labels[i + 1]?.getBoundingClientRect();
              if (a.left < 0 || a.right > width) faults.push('cut off: ' + label.textContent);
              if (b && a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom)
                faults.push('overlapping: ' + label.textContent);
            });
          }
          const marks = [...page.querySelectorAll('.plot path:not(.grid, .frame)')];
          if (marks.some(mark => /NaN|Infinity/.test(mark.getAttribute('d')))) faults.push('NaN');
          return {text: page.body.innerText, faults,
              background: frame.contentWindow.getComputedStyle(page.body).backgroundColor,
              charts: page.querySelectorAll('.plot').length,
              marks: marks.filter(mark => mark.getTotalLength() > 0).length};
        });
        document.body.textContent = 'RESULT ' + encodeURIComponent(JSON.stringify(views)) + ' ';
      };
      </script>
      """;

  private Browser() {}

  /** The desktop's view and the phone's, of each page in turn. */
  static List<View> open(Path folder, String... pages) throws IOException, InterruptedException {
    StringBuilder frames = new StringBuilder("<!doctype html><meta charset=utf-8>" + PROBE);
    for (String page : pages) {
      for (String style :
          List.of("width:1200px;color-scheme:light", "width:360px;color-scheme:dark")) {
        String quoted = page.replace("&", "&amp;").replace("\"", "&quot;");
        frames.append("<iframe style=\"" + style + "\" srcdoc=\"" + quoted + "\"></iframe>");
      }
    }
    String dom = dump(folder, Files.writeString(folder.resolve("frames.html"), frames));
    Matcher result = Pattern.compile("<body>RESULT (\\S+) ").matcher(dom);
    assertTrue(result.find(), "the probe did not run");
    String json = URLDecoder.decode(result.group(1), StandardCharsets.UTF_8);
    List<View> views = List.of(new Gson().fromJson(json, View[].class));
    // Script errors, and anything that a page's policy had to block, go to the console.
    Files.readAllLines(folder.resolve("errors.txt")).stream()
        .filter(line -> line.contains(":CONSOLE"))
        .forEach(views.get(0).faults()::add);
    return views;
  }

  /** The start of a command line for a Chromium that reaches nothing but loopback. */
  public static List<String> command(Path folder) {
    List<String> command = new ArrayList<>(List.of(Needs.program("chromium").toString()));
    command.addAll(
        List.of(
            "--headless",
            "--disable-gpu",
            "--disable-quic",
            "--no-first-run",
            "--disable-sync",
            "--disable-background-networking",
            "--disable-component-update",
            "--hide-scrollbars",
            "--enable-logging=stderr",
            "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
            "--user-data-dir=" + folder.resolve("profile")));
    if ("root".equals(System.getProperty("user.name"))) {
      command.add("--no-sandbox");
    }
    return command;
  }

  private static String dump(Path folder, Path page) throws IOException, InterruptedException {
    List<String> command = command(folder);
    command.addAll(List.of("--dump-dom", page.toUri().toString()));
    Path dom = folder.resolve("dom.html");
    Path errors = folder.resolve("errors.txt");
    Process browser =
        new ProcessBuilder(command)
            .redirectOutput(dom.toFile())
            .redirectError(errors.toFile())
            .start();
    try {
      assertTrue(browser.waitFor(2, TimeUnit.MINUTES), "Chromium did not finish");
    } finally {
      browser.destroyForcibly();
    }
    assertEquals(0, browser.exitValue(), Files.readString(errors));
    return Files.readString(dom);
  }
}

package starling.telemetry;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import starling.cli.Cli;
import starling.testkit.Eventually;
import starling.testkit.Needs;

/** Two real nodes with awkward names, both told to use a port that is taken. */
@Tag("live")
class StatusIT {
  private static final String FAULTS =
      """
      [document.documentElement.scrollWidth > innerWidth && 'the page scrolls sideways',
       document.querySelector('img, h1 *, h2 *, td b, #fleet b *') && 'a name became markup',
       [...document.querySelectorAll('path')].some(p => /NaN|Infinity/.test(p.getAttribute('d'))) && 'NaN',
       [...document.querySelectorAll('section')].some(s => s.scrollWidth > s.clientWidth) && 'a card overflows',
      ].filter(Boolean)
      """;

  @TempDir static Path folder;
  private static Path file;
  private static Live one;
  private static Live two;

  @BeforeAll
  static void start() throws Exception {
    file = Live.network(folder, "100ms", "recorder = { flush = '200ms' }");
    try (ServerSocket taken = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      String port = "status.port=" + taken.getLocalPort();
      one = new Live(file, 1, "--set", port);
      two = new Live(file, 2, "--set", port);
      assertFalse(one.page().equals(two.page()));
    }
    for (Live node : List.of(one, two)) {
      node.await("2 sources", () -> node.get("status.txt").contains("ok, 2 sources"));
    }
  }

  @AfterAll
  static void stop() {
    Stream.of(one, two).filter(Objects::nonNull).forEach(Live::close);
  }

  @Test
  void theJsonHoldsTheRowThatTheNodePrinted() throws Exception {
    JsonObject status = one.status();
    assertEquals(Live.NETWORK, status.get("network").getAsString());
    JsonObject estimate = status.getAsJsonObject("estimate");
    one.awaitSteps(2);
    String step = estimate.get("step").getAsString();
    Map<String, String> row =
        one.rows().stream().filter(each -> each.get("step").equals(step)).findFirst().orElseThrow();
    JsonObject axis = estimate.getAsJsonObject("axes").getAsJsonObject(Live.AXIS);
    assertEquals(row.get("'" + Live.AXIS), axis.get("value").getAsString());
    assertEquals(row.get("'" + Live.AXIS + "_sd"), axis.get("sd").getAsString());
    Eventually.holds(() -> assertEquals(2, one.status().getAsJsonArray("readings").size()));
    for (String route :
        List.of("", "status.json", "status.txt", "history.json", "history.csv", "metrics")) {
      assertFalse(one.get(route).contains("c0ffee"), route);
    }
  }

  @Test
  void promtoolAcceptsTheMetrics() throws Exception {
    String metrics = one.get("metrics");
    assertTrue(metrics.contains("axis=\"=t/+#\\\"<b>'{{x}}\\\\\"} "), metrics);
    Process promtool =
        new ProcessBuilder(Needs.program("promtool").toString(), "check", "metrics")
            .redirectInput(Cli.write(folder, "metrics.txt", metrics).toFile())
            .redirectErrorStream(true)
            .start();
    assertEquals("", new String(promtool.getInputStream().readAllBytes(), UTF_8));
    assertEquals(0, promtool.waitFor());
  }

  @Test
  void theCommandFindsEachNode() throws Exception {
    Path state = folder.resolve("state");
    String both = Cli.ok("status", "--state", state).out();
    assertTrue(both.contains(one.page()) && both.contains(two.page()), both);
    assertTrue(both.contains("of frames, " + Live.NAME), both);
    one.await(
        "a trend",
        () -> one.get("history.csv?span=hour").matches("(?s)time,.*_max\"\\n2.*Z,(19|20)\\..*"));
    assertTrue(both.contains("estimate   " + Live.AXIS + " = "), both);
    String json = Cli.ok("status", file, "--state", state, "--node", 2, "--json").out();
    assertEquals(1, json.lines().count());
    assertTrue(json.contains("\"node\":2,\"boot\""), json);
    assertTrue(Cli.ok("status", one.page()).out().startsWith("node 1 "));
    assertEquals(1, Cli.run("status", one.page(), "--node", 2).status());
    Cli checked = Cli.run("status", one.page(), "--check");
    assertEquals(checked.out().contains("PROBLEM") ? 1 : 0, checked.status());
    assertTrue(Cli.refused("status", "not an address").contains("neither"));
  }

  @Test
  void aRecordingExportsReadingsThatReplayAsALog() throws Exception {
    one.awaitSteps(10);
    Cli export = Cli.ok("replay", folder.resolve("state"), "--node", 1, "--export", "readings");
    assertTrue(export.out().startsWith("time,node,sensor,\"'=t/+#"), export.out());
    Map<String, List<Double>> bench =
        Map.of(
            "1", List.of(20.0, 20.1, 19.9, 20.3, 19.8), "2", List.of(20.2, 19.8, 20.0, 20.1, 19.9));
    for (Map<String, String> row : export.rows()) {
      int line = Math.floorMod(Long.parseLong(row.get("step")), 5);
      assertEquals(bench.get(row.get("node")).get(line), Double.valueOf(row.get("'" + Live.AXIS)));
    }
    Path log = Cli.write(folder, "readings.csv", export.out());
    assertFalse(Cli.ok("replay", log, "--value", "'" + Live.AXIS).rows().isEmpty());
    assertTrue(Cli.refused("replay", folder.resolve("state"), "--value", "t").contains("CSV logs"));
    assertTrue(Cli.refused("replay", log, "--export", "events").contains(".flight"));
  }

  private static Socket send(String request) throws Exception {
    Socket socket = new Socket(InetAddress.getLoopbackAddress(), URI.create(one.page()).getPort());
    socket.setSoTimeout(60_000);
    socket.getOutputStream().write(request.getBytes(UTF_8));
    return socket;
  }

  private static String code(String request) throws Exception {
    try (Socket socket = send(request)) {
      return new String(socket.getInputStream().readAllBytes(), UTF_8).substring(9, 12);
    }
  }

  @Test
  void itIsReadOnlyAndServesNoFile() throws Exception {
    assertEquals("405", code("POST / HTTP/1.1\r\nContent-Length: 2\r\n\r\nhi"));
    assertEquals("404", code("GET /../network.key HTTP/1.1\r\n\r\n"));
    assertEquals("403", code("GET / HTTP/1.1\r\nHost: example.test\r\n\r\n"));
    assertEquals("400", code("hello\r\n\r\n"));
    assertEquals("400", code("GET /history.json?from=x HTTP/1.1\r\n\r\n"));
    assertEquals("431", code("GET /" + "a".repeat(20_000)));
    assertEquals("200", code("HEAD /metrics HTTP/1.0\r\nHost: localhost:1\r\n\r\n"));
  }

  @Test
  void stalledBrowsersHoldUpNeitherTheNodeNorOthers() throws Exception {
    List<Socket> stalled = new ArrayList<>();
    try {
      for (int i = 0; i < 40; i++) {
        stalled.add(send(i % 2 == 0 ? "GET /hist" : "GET /history.json HTTP/1.1\r\n\r\n"));
      }
      one.awaitSteps(10);
      assertEquals(1, one.status().get("node").getAsInt());
    } finally {
      for (Socket socket : stalled) {
        socket.close();
      }
    }
  }

  @Test
  void thePageFitsAPhoneAndADesktop(@TempDir Path browser) throws Exception {
    Path printed = folder.resolve("demo.txt");
    Needs.program("chromium");
    Process demo =
        Cli.process("demo", "--seconds", 300, "--set", "status.port=0")
            .redirectErrorStream(true)
            .redirectOutput(printed.toFile())
            .start();
    try (Tab tab = new Tab(browser)) {
      look(tab, one.page(), "names");
      assertEquals(Live.NETWORK + " · " + Live.NAME, tab.evaluate("document.title"));
      assertEquals(Live.AXIS, tab.evaluate("document.querySelector('#axes h2').innerText"));
      assertEquals("true", tab.evaluate("document.getElementById('map').hidden"));

      one.await("the demo's address", () -> demoPage(printed).find());
      Matcher address = demoPage(printed);
      assertTrue(address.find());
      look(tab, address.group(), "demo");
      assertEquals("4", tab.evaluate("document.querySelectorAll('#map rect').length"));
      assertEquals(List.of(), tab.complaints);
      demo.destroy();
      tab.await("document.getElementById('status').innerText == 'no answer'");
    } finally {
      demo.destroy();
    }
  }

  private static Matcher demoPage(Path printed) throws IOException {
    return Pattern.compile("http://127\\.0\\.0\\.1:\\d+/").matcher(Files.readString(printed));
  }

  /** Leaves screenshots in target/, to be looked at. */
  private static void look(Tab tab, String page, String name) throws Exception {
    for (int width : new int[] {360, 1280}) {
      tab.open(page, width, width == 360 ? "dark" : "light");
      tab.await("document.querySelector('#axes .estimate')?.getAttribute('d').length > 200");
      assertEquals("", tab.evaluate(FAULTS));
      tab.await("document.querySelector('#fleet .ok .link .good')?.innerText == 'ok'");
      tab.screenshot(Path.of("target", "status-" + name + "-" + width + ".png"));
    }
    tab.evaluate("document.querySelector('[data-span=week]').click()");
    tab.await("document.querySelector('#axes .key').innerText.startsWith('Min ')");
    assertEquals("", tab.evaluate(FAULTS));
    String counters = "document.getElementById('counters').innerText";
    tab.evaluate("window.before = " + counters);
    tab.await("window.before != " + counters);
  }
}

package starling.telemetry;

import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.gson.Gson;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.WebSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import starling.report.Browser;

/** One tab of a headless Chromium, driven through its DevTools protocol, for pages that live. */
final class Tab implements AutoCloseable, WebSocket.Listener {
  private static final long PATIENCE_NANOS = 90_000_000_000L;

  /** Script errors, blocked content, failed requests and dialogs. */
  final List<String> complaints = new ArrayList<>();

  private final Process browser;
  private final BlockingQueue<String> incoming = new LinkedBlockingQueue<>();
  private final StringBuilder partial = new StringBuilder();
  private WebSocket socket;
  private String session;
  private int calls;
  private final Path portFile;

  Tab(Path folder) throws Exception {
    List<String> command = Browser.command(folder);
    command.add("--remote-debugging-port=0");
    portFile = folder.resolve("profile/DevToolsActivePort");
    browser =
        new ProcessBuilder(command)
            .redirectErrorStream(true)
            .redirectOutput(folder.resolve("chromium.log").toFile())
            .start();
  }

  private void connect() throws Exception {
    long startNanos = System.nanoTime();
    while (!Files.exists(portFile) || Files.readAllLines(portFile).size() < 2) {
      assertTrue(System.nanoTime() - startNanos < PATIENCE_NANOS, "Chromium did not start");
      Thread.sleep(50);
    }
    URI address = URI.create("ws://127.0.0.1:" + String.join("", Files.readAllLines(portFile)));
    socket =
        HttpClient.newHttpClient()
            .newWebSocketBuilder()
            .buildAsync(address, this)
            .get(1, TimeUnit.MINUTES);
    JsonElement target = call("Target.createTarget", Map.of("url", "about:blank")).get("targetId");
    session =
        call("Target.attachToTarget", Map.of("targetId", target, "flatten", true))
            .get("sessionId")
            .getAsString();
    for (String domain : List.of("Runtime", "Log", "Page")) {
      call(domain + ".enable", Map.of());
    }
  }

  /** Opens a page on a screen of this width, in the light or the dark scheme. */
  void open(String address, int width, String scheme) throws Exception {
    if (socket == null) {
      connect();
    }
    call("Page.navigate", Map.of("url", "about:blank"));
    call(
        "Emulation.setDeviceMetricsOverride",
        Map.of("width", width, "height", 800, "deviceScaleFactor", 1, "mobile", false));
    call(
        "Emulation.setEmulatedMedia",
        Map.of("features", List.of(Map.of("name", "prefers-color-scheme", "value", scheme))));
    call("Page.navigate", Map.of("url", address));
  }

  String evaluate(String expression) throws Exception {
    JsonObject result =
        call("Runtime.evaluate", Map.of("expression", "String(" + expression + ")"));
    assertFalse(result.has("exceptionDetails"), result.toString());
    return result.getAsJsonObject("result").get("value").getAsString();
  }

  void await(String condition) throws Exception {
    long startNanos = System.nanoTime();
    while (!evaluate(condition).equals("true")) {
      assertTrue(System.nanoTime() - startNanos < PATIENCE_NANOS, condition + " " + complaints);
      Thread.sleep(100);
    }
  }

  void screenshot(Path file) throws Exception {
    JsonObject size = call("Page.getLayoutMetrics", Map.of()).getAsJsonObject("cssContentSize");
    size.addProperty("scale", 1);
    JsonObject shot =
        call("Page.captureScreenshot", Map.of("captureBeyondViewport", true, "clip", size));
    Files.write(file, Base64.getDecoder().decode(shot.get("data").getAsString()));
  }

  private JsonObject call(String method, Map<String, ?> parameters) throws Exception {
    JsonObject request =
        new Gson()
            .toJsonTree(Map.of("id", ++calls, "method", method, "params", parameters))
            .getAsJsonObject();
    if (session != null) {
      request.addProperty("sessionId", session);
    }
    socket.sendText(request.toString(), true).get(1, TimeUnit.MINUTES);
    while (true) {
      String text = incoming.poll(PATIENCE_NANOS, TimeUnit.NANOSECONDS);
      assertNotNull(text, "no answer to " + method + " " + complaints);
      JsonObject message = JsonParser.parseString(text).getAsJsonObject();
      if (message.has("id")) {
        assertFalse(message.has("error"), text);
        return message.getAsJsonObject("result");
      }
      if (message
          .get("method")
          .getAsString()
          .matches(".*(exceptionThrown|entryAdded|DialogOpening)")) {
        complaints.add(text);
      }
    }
  }

  @Override
  public CompletionStage<?> onText(WebSocket from, CharSequence text, boolean last) {
    partial.append(text);
    if (last) {
      incoming.add(partial.toString());
      partial.setLength(0);
    }
    from.request(1);
    return null;
  }

  @Override
  public void close() {
    List<ProcessHandle> helpers = browser.descendants().toList();
    browser.destroyForcibly().onExit().join();
    helpers.forEach(ProcessHandle::destroyForcibly);
  }
}

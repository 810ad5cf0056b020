package starling.config;

import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.List;
import org.jspecify.annotations.Nullable;
import starling.settings.Document;
import starling.settings.Section;
import starling.settings.Source;

/**
 * The [recorder], [status] and [mqtt] tables. Only a live node acts on them.
 *
 * @param mqtt null if the file names no broker
 * @param source what a recording keeps of the network file
 */
public record TelemetryConfig(
    Recording recorder, Page status, @Nullable MqttConfig mqtt, Source source) {

  /** The port of the status page, unless the file names another. */
  public static final int DEFAULT_PORT = 8740;

  private static final long FLUSH_NANOS = 30_000_000_000L;
  private static final String OCTET = "(25[0-5]|2[0-4]\\d|1\\d\\d|[1-9]?\\d)";

  /** The [recorder] table. */
  public record Recording(boolean enabled, long maxBytes, long flushNanos) {}

  /**
   * The [status] table.
   *
   * @param port the first port to try; 0 for any
   */
  public record Page(boolean enabled, InetAddress bind, int port) {}

  static TelemetryConfig read(Document document, String networkName, List<NodeConfig> nodes) {
    Section recorder = document.root().table("recorder");
    Section status = document.root().table("status");
    return new TelemetryConfig(
        new Recording(
            recorder.flag("enabled", true),
            Math.round(recorder.number("megabytes", 64, 0.1, 4000) * 1e6),
            recorder.nanos("flush", FLUSH_NANOS)),
        new Page(
            status.flag("enabled", true),
            bind(status),
            status.integer("port", DEFAULT_PORT, 0, 65_535)),
        MqttConfig.read(document.root().table("mqtt"), networkName, nodes),
        document.source());
  }

  /** Only literal addresses are taken, so that start-up never waits for a name server. */
  private static InetAddress bind(Section status) {
    String text = status.text("bind", "localhost");
    if (text.equals("localhost")) {
      return InetAddress.getLoopbackAddress();
    }
    try {
      if (text.matches("(" + OCTET + "\\.){3}" + OCTET)) {
        return InetAddress.getByName(text);
      }
      if (text.matches("[0-9A-Fa-f]*:[0-9A-Fa-f]*:[0-9A-Fa-f:.]*")) {
        return InetAddress.getByName("[" + text + "]");
      }
    } catch (UnknownHostException malformed) {
      // Reported below.
    }
    status.problem(
        "bind", "must be an IP address with no port: \"0.0.0.0\" serves all who reach the node");
    return InetAddress.getLoopbackAddress();
  }
}

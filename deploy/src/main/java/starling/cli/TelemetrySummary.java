package starling.cli;

import java.util.function.BiConsumer;
import starling.config.Credentials;
import starling.config.MqttConfig;
import starling.config.Network;
import starling.config.TelemetryConfig;
import starling.input.Durations;

/** What {@code check} says of the recorder, the status page and MQTT. */
final class TelemetrySummary {
  private TelemetrySummary() {}

  /** Also reads the password and certificates, so that a mistake shows before the field. */
  static void describe(Network network, BiConsumer<String, String> line) {
    TelemetryConfig.Recording recorder = network.telemetry().recorder();
    line.accept(
        "recorder",
        recorder.enabled()
            ? "up to %s MB a node, flushed every %s"
                .formatted(
                    Double.toString(recorder.maxBytes() / 1e6).replaceFirst("\\.0$", ""),
                    Durations.format(recorder.flushNanos()))
            : "off");
    TelemetryConfig.Page page = network.telemetry().status();
    String reach = page.bind().isLoopbackAddress() ? "the node itself" : "all who reach the node";
    line.accept("status", page.enabled() ? "on port " + page.port() + ", for " + reach : "off");
    MqttConfig mqtt = network.telemetry().mqtt();
    if (mqtt != null) {
      Credentials.check(mqtt);
      line.accept(
          "mqtt",
          "%s under %s/, from %s%s"
              .formatted(
                  mqtt.broker(),
                  mqtt.topic(),
                  mqtt.nodes().isEmpty() ? "every node" : "nodes " + mqtt.nodes(),
                  mqtt.gateway() ? ", as gateways" : ""));
    }
  }
}

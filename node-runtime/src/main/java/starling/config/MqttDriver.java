package starling.config;

import static starling.sensor.SensorCounter.BUS_ERRORS;
import static starling.sensor.chip.Nanos.MINUTE;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import starling.sensor.Driver;
import starling.sensor.DriverContext;
import starling.sensor.Sensor;
import starling.sensor.SensorContext;
import starling.sensor.SensorSetup;
import starling.sensor.Settings;
import starling.sensor.chip.Mean;
import starling.sensor.source.Feed;
import starling.settings.Section;
import starling.source.Subscriber;
import starling.source.TextSource;

/** The {@code mqtt} driver, for one network file. Its [mqtt] table is read after its sensors. */
final class MqttDriver implements Driver {
  /** A Zigbee sensor in steady air may report only once an hour. */
  private static final long USUAL_TIMEOUT_NANOS = 90 * MINUTE;

  private static final int LONGEST_TOPIC = 500;

  private record Reader(Settings table, String topic) {}

  private final List<Reader> readers = new ArrayList<>();
  private @Nullable MqttConfig config;

  @Override
  public String name() {
    return "mqtt";
  }

  @Override
  public SensorSetup configure(Settings settings, List<String> channels, DriverContext context) {
    settings.require("topic", "\"zigbee2mqtt/shed\"");
    String topic = settings.text("topic", "?");
    if (topic.length() > LONGEST_TOPIC || !topic.matches("[^+#\\p{Cc}\\x{FDD0}-\\x{10FFFF}]+")) {
      settings.problem(
          "topic",
          "must be one sensor's whole topic, with no + or #, and no control character or emoji");
    }
    readers.add(new Reader(settings, topic));
    TextSource source =
        TextSource.read("the topic " + topic, settings, channels, context, USUAL_TIMEOUT_NANOS);
    return source.setup(node -> open(topic, source, node));
  }

  /** Gives the sensors their broker, or records that they have none. */
  void bind(@Nullable MqttConfig broker, Section table) {
    config = broker;
    for (Reader reader : readers) {
      if (table.keys().isEmpty()) {
        reader.table.problem(
            "driver", "needs a broker: add [mqtt], with broker = \"mqtt://192.168.1.10\"");
      } else if (broker != null && reader.topic.startsWith(broker.topic() + "/")) {
        reader.table.problem("topic", "is this network's own output, which would confirm itself");
      }
    }
    if (broker == null && !readers.isEmpty() && !table.keys().isEmpty()) {
      table.warn("enabled", "leaves the sensors with driver = \"mqtt\" without readings");
    }
    readers.clear();
  }

  private Sensor open(String topic, TextSource source, SensorContext node) {
    MqttConfig broker = config;
    if (broker == null) {
      Feed off = new Feed(List.of(Mean.latest()), List.of(""), Long.MAX_VALUE);
      off.fail(BUS_ERRORS, "mqtt.enabled is false, so " + topic + " is not read");
      return off;
    }
    Subscriber.Access access =
        new Subscriber.Access(broker.broker(), broker.uri(), new Credentials(broker)::applyTo);
    return Subscriber.open(access, topic, source, node.board().shared());
  }
}

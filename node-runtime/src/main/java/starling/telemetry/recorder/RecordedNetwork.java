package starling.telemetry.recorder;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import starling.config.Network;
import starling.config.NetworkReader;
import starling.input.BadInputException;
import starling.node.NodePlan;
import starling.node.SensorPlan;
import starling.sensor.Channel;
import starling.sensor.Driver;
import starling.sensor.DriverContext;
import starling.sensor.Sensor;
import starling.sensor.SensorContext;
import starling.sensor.SensorSetup;
import starling.sensor.Settings;
import starling.settings.Document;

/** Makes a node's plan from the network file in a recording, opening no file that it names. */
final class RecordedNetwork {
  /** A node that crashed over and over leaves thousands of runs of one file. */
  private @Nullable Network last;

  /** The network as it ran. Its warnings were given then. */
  Network of(Header header) {
    if (last == null || !last.telemetry().source().equals(header.source())) {
      last = read(header, List.of(), note -> {});
    }
    return last;
  }

  /** The plan with other settings, which must leave what was measured as it is. */
  static NodePlan changed(
      Header header, NodePlan recorded, List<String> overrides, Consumer<String> notes) {
    NodePlan plan = read(header, overrides, notes).plan(header.node());
    if (!shape(plan).equals(shape(recorded))) {
      throw new BadInputException(
          "--set cannot change a recording's period, its axes, or what the node's sensors measure");
    }
    return plan;
  }

  private static Network read(Header header, List<String> overrides, Consumer<String> notes) {
    Document document =
        Document.parse("the recorded network file", Path.of(""), header.source().text());
    header.source().overrides().forEach(document::set);
    overrides.forEach(document::set);
    document.root().table("simulation").excuse();
    return new NetworkReader(notes).untimed().with(new AbsentFile()).read(document);
  }

  private static List<Object> shape(NodePlan plan) {
    List<Object> shape = new ArrayList<>(plan.subject().axes());
    shape.add(plan.schedule().periodNanos());
    for (SensorPlan sensor : plan.sensors()) {
      shape.add(Arrays.toString(sensor.axes()) + sensor.spec().varying());
    }
    return shape;
  }

  /** Stands in for the driver that plays a CSV file, which stayed on the node. */
  private static final class AbsentFile implements Driver {
    @Override
    public String name() {
      return "recorded";
    }

    @Override
    public SensorSetup configure(Settings settings, List<String> names, DriverContext context) {
      settings.has("file");
      settings.has("missing");
      return new Columns(names.stream().map(name -> new Channel(name, "", 0)).toList());
    }
  }

  private record Columns(List<Channel> channels) implements SensorSetup {
    @Override
    public Sensor open(SensorContext context) {
      throw new IllegalStateException("a replayed sensor is never opened");
    }
  }
}

package starling.config;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import starling.fusion.EstimatorContext;
import starling.fusion.EstimatorSetup;
import starling.fusion.EstimatorType;
import starling.fusion.Subject;
import starling.fusion.ranging.RangingSetup;
import starling.fusion.registry.Estimators;
import starling.input.BadInputException;
import starling.input.Durations;
import starling.node.AlertRule;
import starling.node.Roster;
import starling.node.Schedule;
import starling.node.SensorPlan;
import starling.radio.frame.Frame;
import starling.sensor.Driver;
import starling.sensor.driver.Drivers;
import starling.settings.Document;
import starling.settings.Section;
import starling.source.CommandDriver;

/** Turns a document into a {@link Network}, or into one exception that lists every mistake. */
public final class NetworkReader {
  private static final long MILLISECOND = 1_000_000;
  private static final long LONGEST_PERIOD_NANOS = 86_400_000 * MILLISECOND;
  private static final int MAX_STALE_AFTER = 60_000;

  private final Consumer<String> notes;
  private final List<Driver> drivers = new ArrayList<>(Drivers.all());
  private final List<EstimatorType> estimators = new ArrayList<>(Estimators.all());
  private boolean timed = true;
  private boolean physicalLimits = true;
  private boolean strictPins;

  /** A reader that tells {@code notes} its warnings, and what it decided about data files. */
  public NetworkReader(Consumer<String> notes) {
    this.notes = notes;
    drivers.add(new RecordedDriver(notes));
    drivers.add(new CommandDriver());
  }

  /** Adds a driver, in the place of any of the same name. */
  public NetworkReader with(Driver driver) {
    drivers.removeIf(known -> known.name().equals(driver.name()));
    drivers.add(driver);
    return this;
  }

  /** Adds an estimator. */
  public NetworkReader with(EstimatorType estimator) {
    estimators.add(estimator);
    return this;
  }

  /** Leaves out the drivers' limits on each axis, for a made-up truth that may lie beyond them. */
  public NetworkReader withoutPhysicalLimits() {
    physicalLimits = false;
    return this;
  }

  /** Lifts the limits on the period and on frames, for nodes that will not run on a radio. */
  public NetworkReader untimed() {
    timed = false;
    return this;
  }

  /**
   * Refuses a sensor on a pin of SPI bus 0 even where no radio uses that bus. It is otherwise a
   * warning, so that a node which was wired that way and works is not stopped by an update.
   */
  public NetworkReader strictPins() {
    strictPins = true;
    return this;
  }

  /** Reads a file with the command line's overrides. Its [simulation] table is left alone. */
  public Network read(Path file, List<String> overrides) {
    Document document = Document.read(file);
    overrides.forEach(document::set);
    document.root().table("simulation").excuse();
    return read(document);
  }

  /** Reads a document, or throws a {@link BadInputException}. */
  public Network read(Document document) {
    Section root = document.root();
    Section network = root.table("network");
    String name = network.text("name", "starling");
    long periodNanos = period(network);
    Path keyFile = network.path("key_file");
    Section model = root.table("model");
    ModelReader modelReader = new ModelReader(model, periodNanos);
    Subject subject = modelReader.read();
    int localAxes = LocalReader.read(model, subject);
    List<AlertRule> alerts = AlertReader.read(root, subject, periodNanos);
    List<Section> nodeTables = root.tables("node");
    MqttDriver mqtt = new MqttDriver();
    NodeReader nodeReader =
        new NodeReader(driversWith(mqtt), subject, periodNanos)
            .withAlerts(alerts, root.tables("alert"));
    List<NodeConfig> nodes = nodeReader.read(root, nodeTables);
    subject = subject.with(TraitsReader.read(model, subject, nodes, physicalLimits));
    Topology topology = new Topology(nodes);
    AlertReader.checkNodes(root, alerts, topology);
    RadioConfig radio = RadioConfig.read(root.table("radio"), nodeTables, nodes);
    nodeReader.checkClaims(nodes, root.table("radio"), radio.lora(), strictPins);

    // Only the simulator loses frames on purpose, but a scenario is a network file too.
    root.table("radio").number("loss", 0, 0, 1);
    Section settings = root.table("estimator");
    EstimatorType type = estimatorType(settings);
    boolean gate = settings.flag("gate", true);
    int staleAfter = settings.integer("stale_after", 30, 0, MAX_STALE_AFTER);
    List<EstimatorContext.Member> members = members(nodeTables, nodes, topology);
    // Rounds then have nothing to carry, so they default to none as on a slow radio.
    boolean nothingShared = Integer.bitCount(localAxes) == subject.axes().size();
    EstimatorContext context =
        new EstimatorContext(
            settings,
            model,
            subject,
            members,
            staleAfter,
            radio.slow() || nothingShared,
            radio.hops());
    EstimatorSetup estimator = configure(type, context);

    String shared = modelReader.describe() + "\n" + type.name() + estimator.payloadFormat();
    Roster roster = new Roster(context.sensors(), subject.axes().size());
    Network read =
        new Network(
            name,
            periodNanos,
            keyFile,
            subject,
            type.name(),
            estimator,
            gate,
            fingerprint(shared),
            radio,
            nodes,
            topology,
            roster,
            TelemetryConfig.read(document, name, nodes),
            Labels.read(root, nodes, subject.axes()),
            alerts,
            localAxes);
    mqtt.bind(read.telemetry().mqtt(), root.table("mqtt"));
    if (!root.anyProblems()) {
      checkWhole(read, root);
    }
    document.finish().forEach(notes);
    return read;
  }

  /** Only has the drivers read their sensors' tables, for a driver that takes note of them. */
  public void configureSensors(Document document) {
    Section root = document.root();
    long periodNanos = root.table("network").nanos("period", 1000 * MILLISECOND);
    Subject subject = new ModelReader(root.table("model"), periodNanos).read();
    new NodeReader(driversWith(new MqttDriver()), subject, periodNanos)
        .read(root, root.tables("node"));
  }

  private List<Driver> driversWith(MqttDriver mqtt) {
    return Stream.concat(drivers.stream(), Stream.of(mqtt)).toList();
  }

  /** The checks that only make sense once each table is right by itself. */
  private void checkWhole(Network network, Section root) {
    Coverage.check(network, root);
    LocalReader.check(network, root.table("model"));
    Section radio = root.table("radio");
    if (network.radio().batch() > 1 && !network.estimator().takesLateReadings()) {
      radio.problem("batch", network.estimatorName() + " cannot use late readings; set it to 1");
    }
    if (network.radio().hops() > 1 && !network.estimator().sharesReadings()) {
      radio.warn("hops", "has no effect: " + network.estimatorName() + " sends no readings");
    }
    if (!timed) {
      return;
    }
    if (network.schedule().phaseNanos() == 0) {
      root.table("network")
          .problem(
              "period",
              "is too short for %d exchanges a step; lengthen it, or lower estimator.rounds"
                  .formatted(Schedule.phases(network.estimator())));
    }
    network.radio().check(network, root);
  }

  private long period(Section network) {
    network.require("period", "\"1s\"");
    long nanos = network.nanos("period", 1000 * MILLISECOND);
    if (timed && (nanos % MILLISECOND != 0 || nanos > LONGEST_PERIOD_NANOS)) {
      network.problem(
          "period",
          "must be a whole number of milliseconds, up to "
              + Durations.format(LONGEST_PERIOD_NANOS));
      return 1000 * MILLISECOND;
    }
    return nanos;
  }

  /** An estimator that was added with {@link #with} deals with ranges and bearings by itself. */
  private static EstimatorSetup configure(EstimatorType type, EstimatorContext context) {
    return RangingSetup.isNeeded(context)
            && Estimators.all().stream().anyMatch(known -> known.name().equals(type.name()))
        ? new RangingSetup(context, type.name())
        : type.configure().apply(context);
  }

  /** Keys of other estimators only draw a warning, so that one file can try several. */
  private EstimatorType estimatorType(Section settings) {
    List<String> names = estimators.stream().map(EstimatorType::name).toList();
    EstimatorType type =
        estimators.get(names.indexOf(settings.choice("type", names.get(0), names)));
    for (String key : settings.keys()) {
      if (!type.keys().contains(key)
          && estimators.stream().anyMatch(other -> other.keys().contains(key))) {
        settings.warn(key, "is not used by " + type.name());
      }
    }
    return type;
  }

  private static List<EstimatorContext.Member> members(
      List<Section> tables, List<NodeConfig> nodes, Topology topology) {
    List<EstimatorContext.Member> members = new ArrayList<>();
    for (int i = 0; i < nodes.size(); i++) {
      NodeConfig node = nodes.get(i);
      members.add(
          new EstimatorContext.Member(
              node.id(),
              tables.get(i).integer("head", node.id(), 0, Frame.MAX_NODE_ID),
              tables.get(i),
              topology.heardBy(node.id()),
              node.sensors().stream().map(SensorPlan::spec).toList(),
              tables.get(i).tables("sensor")));
    }
    return members;
  }

  private static int fingerprint(String text) {
    try {
      return ByteBuffer.wrap(MessageDigest.getInstance("SHA-256").digest(text.getBytes(UTF_8)))
          .getInt();
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every JDK has SHA-256", e);
    }
  }
}

package starling.replay;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;
import starling.config.Network;
import starling.config.NetworkReader;
import starling.fusion.trust.Verdict;
import starling.input.BadInputException;
import starling.input.Durations;
import starling.node.NodeCounter;
import starling.node.NodeEvent;
import starling.node.NodeListener;
import starling.node.NodePlan;
import starling.node.Schedule;
import starling.node.StepResult;
import starling.problem.ProblemCode;
import starling.problem.ProblemKey;
import starling.replay.log.LogOptions;
import starling.replay.log.ReadingLog;
import starling.settings.Document;
import starling.virtual.VirtualHost;
import starling.virtual.VirtualNetwork;

/** A log, and the network of real nodes that it runs through over a perfect in-memory link. */
public final class Replay implements AutoCloseable {
  /**
   * The nodes' own clocks tick at this pace whatever the log's period, which only the model sees.
   */
  private static final long PACE_NANOS = 1_000_000_000;

  private final ReadingLog log;
  private final Network network;
  private final List<String> axes;
  private final List<Integer> ids;
  private final LogDriver driver;
  private final Consumer<String> notes;

  private Replay(
      ReadingLog log,
      Document document,
      List<String> columns,
      List<String> overrides,
      Consumer<String> notes) {
    this.log = log;
    this.notes = notes;
    ids = log.nodeIds();
    driver = new LogDriver(columns.isEmpty() ? log.columns() : columns, log.isHeld());
    document.root().open("network").put("period", Durations.format(log.periodNanos()));
    ReplayNetwork rewriter = new ReplayNetwork(document.root());
    rewriter.feedFromLog();
    List<String> named =
        columns.isEmpty() ? rewriter.measureColumns(log.columns(), ids) : List.of();
    overrides.stream().filter(Replay::setsNodes).forEach(document::set);
    rewriter.markAngles(log.angles());
    log.suggestAngles(column -> !rewriter.isPlainAxis(column), notes);
    network = new NetworkReader(notes).untimed().with(driver).read(document);
    network.copiesThatFit(network.nodes());
    axes = columns.isEmpty() ? named : network.subject().axes();
    for (int i = 0; i < ids.size(); i++) {
      if (network.topology().indexOf(ids.get(i)) < 0) {
        throw new BadInputException(
            "the log has a node %s; add a [[node]] with id = %d to the network file"
                .formatted(log.nodes().get(i), ids.get(i)));
      }
    }
  }

  /**
   * Opens a log. Without {@code --value}, the network file's sensors name the columns.
   *
   * @param config the network file, if there is one
   * @param notes is told what was decided, and afterwards what was rejected
   */
  public static Replay open(
      LogOptions options, @Nullable Path config, List<String> overrides, Consumer<String> notes) {
    Supplier<Document> load =
        () -> {
          Document document =
              config == null ? Document.parse("replay", Path.of(""), "") : Document.read(config);
          overrides.stream().filter(set -> !setsNodes(set)).forEach(document::set);
          document.root().table("simulation").excuse();
          return document;
        };
    Document document = load.get();
    long periodNanos = document.root().table("network").nanos("period", 0);
    ReplayNetwork file = new ReplayNetwork(document.root());
    boolean sensorsNameColumns =
        file.hasCompoundSensors() || (options.valueColumns().isEmpty() && file.hasSensors());
    List<String> columns = sensorsNameColumns ? columnsOfSensors(load.get()) : List.of();
    ReadingLog log = options.open(periodNanos, columns, notes);
    try {
      Replay replay = new Replay(log, document, columns, overrides, notes);
      new UnusedSettings(replay, options, notes).report(config, overrides, sensorsNameColumns);
      return replay;
    } catch (RuntimeException e) {
      log.close();
      throw e;
    }
  }

  /** Such overrides wait until the log's nodes are in the file. */
  private static boolean setsNodes(String assignment) {
    return assignment.strip().startsWith("node.");
  }

  private static List<String> columnsOfSensors(Document document) {
    LogDriver driver = new LogDriver(List.of(), false);
    new ReplayNetwork(document.root()).feedFromLog();
    new NetworkReader(note -> {}).with(driver).configureSensors(document);
    return driver.columns();
  }

  /** The log. */
  public ReadingLog log() {
    return log;
  }

  /** The network that it runs through. */
  public Network network() {
    return network;
  }

  /** What the output calls each axis. */
  public List<String> axes() {
    return axes;
  }

  /** What people call a node: its label in the log, and any name in the network file. */
  public String nodeName(int id) {
    int place = ids.indexOf(id);
    return network.labels().withName(place < 0 ? Integer.toString(id) : log.nodes().get(place), id);
  }

  /** The id of each of the log's nodes. */
  public List<Integer> ids() {
    return ids;
  }

  /** Runs every step of the log. */
  public void run(ReplayListener... listeners) {
    Run run = new Run(List.of(listeners));
    log.forEach(run::row);
    run.runUpTo(log.steps());
    run.summarise();
  }

  @Override
  public void close() {
    log.close();
  }

  private final class Run {
    private final List<ReplayListener> listeners;
    private final VirtualNetwork nodes;
    private final List<List<StepMean>> sensors = new ArrayList<>();
    private final List<StepResult> results = new ArrayList<>();
    private final long[] verdicts = new long[Verdict.values().length];
    private final ProblemSummary problems = new ProblemSummary(Replay.this);
    private final AlertSummary alerts = new AlertSummary(Replay.this);
    private long nextStep;

    Run(List<ReplayListener> listeners) {
      this.listeners = listeners;
      int phases = Schedule.phases(network.estimator());
      Schedule schedule = Schedule.prompt(PACE_NANOS, phases, network.radio().hops());
      nodes = new VirtualNetwork(network, schedule, network.roomyFrameBytes(), 0);
      // A node of the file that is not in the log still relays, with nothing to read.
      nodes.hosts().forEach(host -> host.setPlan(host.plan().with(schedule, List.of())));
      for (int id : ids) {
        NodePlan plan = network.plan(id);
        List<StepMean> means =
            plan.sensors().stream().map(sensor -> new StepMean(sensor, plan.subject())).toList();
        VirtualHost host = nodes.hosts().get(network.topology().indexOf(id));
        host.setPlan(plan.with(schedule, means.stream().map(StepMean::plan).toList()));
        host.setListener(listener(sensors.size()));
        sensors.add(means);
        results.add(new StepResult(plan));
      }
      nodes.bootAll();
    }

    private NodeListener listener(int node) {
      return new NodeListener() {
        @Override
        public void onStep(StepResult result) {
          results.get(node).set(result);
        }

        @Override
        public void onReading(long step, int sensor, int axis, double value, Verdict verdict) {
          verdicts[verdict.ordinal()]++;
          listeners.forEach(
              listener -> listener.onReading(node, step, sensor, axis, value, verdict));
        }

        @Override
        public void onEvent(NodeEvent event, int subject, long detail, String text) {
          if (event == NodeEvent.PROBLEM_STARTED || event == NodeEvent.PROBLEM_ENDED) {
            long step = nextStep - Math.round((double) detail / PACE_NANOS);
            if (ProblemKey.of(subject).code() == ProblemCode.ALERT) {
              alerts.note(event == NodeEvent.PROBLEM_STARTED, ProblemKey.of(subject), nextStep);
              return;
            }
            problems.note(event == NodeEvent.PROBLEM_STARTED, subject, text, step);
          }
        }
      };
    }

    void row(long step, int node, double[] values, boolean[] present) {
      runUpTo(step);
      driver.show(values, present);
      sensors.get(node).forEach(sensor -> sensor.takeRow(step));
    }

    void runUpTo(long step) {
      for (; nextStep < step; nextStep++) {
        nodes.runThrough(nextStep);
        for (ReplayListener listener : listeners) {
          for (int node = 0; node < results.size(); node++) {
            listener.onStep(node, results.get(node));
          }
        }
      }
    }

    void summarise() {
      long invalid = own(NodeCounter.INVALID_VALUES) + ofSensors(StepMean::skipped);
      notes.accept(
          "%d steps, %d readings; values rejected: %d not usable numbers, %d outvoted, %d spikes"
              .formatted(
                  log.steps(),
                  own(NodeCounter.OWN_READINGS),
                  invalid,
                  verdicts[Verdict.OUTVOTED.ordinal()],
                  verdicts[Verdict.DROPPED.ordinal()]));
      long merged = ofSensors(StepMean::merged);
      if (merged > 0) {
        notes.accept(merged + " values shared a node and a step with another, and were averaged");
      }
      problems.lines().forEach(notes);
      alerts.lines().forEach(notes);
    }

    private long own(NodeCounter counter) {
      return nodes.hosts().stream().mapToLong(host -> host.node().count(counter)).sum();
    }

    private long ofSensors(ToLongFunction<StepMean> count) {
      return sensors.stream().flatMap(List::stream).mapToLong(count).sum();
    }
  }
}

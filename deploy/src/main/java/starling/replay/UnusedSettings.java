package starling.replay;

import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import starling.input.Quoting;
import starling.radio.frame.Frame;
import starling.replay.log.LogOptions;
import starling.settings.Document;
import starling.settings.Section;

/** Says which of the settings given to a replay have no effect on it. */
final class UnusedSettings {
  /** A replay has no radio, outputs or simulated world. Only relaying changes what a node hears. */
  private static final Pattern FOR_LIVE_NODES =
      Pattern.compile(
          "(radio\\.(?!hops)|status\\.|recorder\\.|mqtt\\.|simulation\\.|network\\.(?!period)"
              + "|node\\.(\\d+\\.)?(address|radio\\.|sensor\\.(\\d+\\.)?(file|bus|address))).*");

  private static final Set<String> KALMAN_KEYS =
      Set.of("process_noise", "Q", "initial_state", "initial_covariance");
  private static final Set<String> SENSOR_KEYS =
      Set.of("scale", "offset", "noise", "covariance", "H", "trusted", "missing", "bias");

  private static final int LISTED = 12;

  private final Replay replay;
  private final LogOptions options;
  private final Consumer<String> notes;
  private final boolean ufir;

  UnusedSettings(Replay replay, LogOptions options, Consumer<String> notes) {
    this.options = options;
    this.replay = replay;
    this.notes = notes;
    ufir = replay.network().estimatorName().endsWith("ufir");
  }

  void report(@Nullable Path config, List<String> overrides, boolean sensorsNameColumns) {
    if (sensorsNameColumns && !options.valueColumns().isEmpty()) {
      notes.accept("--value has no effect: the network file's sensors name their columns");
    }
    ofOverrides(overrides);
    if (config != null) {
      ofFile(config.toString(), Document.read(config).root(), sensorsNameColumns);
    }
  }

  private void ofOverrides(List<String> overrides) {
    for (String assignment : overrides) {
      String key = assignment.replaceFirst("(?s)=.*", "").replace(" ", "");
      if (FOR_LIVE_NODES.matcher(key).matches()) {
        notes.accept("--set " + key + " has no effect on a replay");
      } else if (key.equals("network.period") && options.hasPeriod()) {
        notes.accept("--set network.period has no effect: --period takes its place");
      } else if (ufir && KALMAN_KEYS.contains(key.replaceFirst("^model\\.", ""))) {
        notes.accept("--set " + key + " has no effect: only the Kalman family uses it");
      }
    }
  }

  /** {@code file} is the network file as written, before it was fitted to the log. */
  private void ofFile(String name, Section file, boolean sensorsNameColumns) {
    List<String> axes = replay.network().subject().axes();
    List<Section> tuned =
        file.tables("node").stream().filter(node -> hasSensorSettings(node, axes)).toList();
    List<Integer> absent =
        tuned.stream().map(UnusedSettings::id).filter(id -> !replay.ids().contains(id)).toList();
    if (!absent.isEmpty()) {
      notes.accept(
          "%s: the sensor settings of node %s have no effect, as the log has only node %s"
              .formatted(name, join(absent), join(replay.ids())));
    }
    List<String> stated = file.table("model").texts("axes");
    if (!stated.isEmpty() && stated.stream().noneMatch(axes::contains)) {
      notes.accept(
          "%s: the settings of %s have no effect, as no column of --value has such a name"
              .formatted(name, join(stated.stream().map(Quoting::quote).toList())));
    }
    List<String> labels = replay.log().nodes();
    boolean linked =
        file.tables("node").stream().anyMatch(node -> node.has("neighbours") || node.has("head"));
    if ((linked || !tuned.isEmpty() || sensorsNameColumns) && !labels.get(0).matches("[\\d.]+")) {
      notes.accept(
          "%s: its nodes 1 to %d are the log's %s"
              .formatted(name, labels.size(), join(labels.stream().map(Quoting::quote).toList())));
    }
    boolean effective =
        sensorsNameColumns
            || !replay.network().alerts().isEmpty()
            || !replay.network().labels().names().isEmpty()
            || linked
            || tuned.size() > absent.size()
            || (file.table("network").has("period") && !options.hasPeriod())
            || file.table("radio").has("hops")
            || !file.table("estimator").keys().isEmpty()
            || file.table("model").keys().stream()
                .anyMatch(key -> !key.equals("axes") && !(ufir && KALMAN_KEYS.contains(key)));
    if (!effective) {
      notes.accept(
          "--config has no effect: %s has no model, estimator, neighbours or calibration for this log"
              .formatted(name));
    }
  }

  private static boolean hasSensorSettings(Section node, List<String> axes) {
    return node.tables("sensor").stream()
        .filter(sensor -> sensor.table("measures").keys().stream().anyMatch(axes::contains))
        .anyMatch(sensor -> sensor.keys().stream().anyMatch(SENSOR_KEYS::contains));
  }

  private static int id(Section node) {
    return node.integer("id", -1, 0, Frame.MAX_NODE_ID);
  }

  private static String join(List<?> items) {
    return items.stream()
        .limit(LISTED)
        .map(Object::toString)
        .collect(Collectors.joining(", ", "", items.size() > LISTED ? ", ..." : ""));
  }
}

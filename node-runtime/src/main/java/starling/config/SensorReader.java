package starling.config;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.ToDoubleBiFunction;
import starling.fusion.SensorSpec;
import starling.fusion.Subject;
import starling.node.SensorPlan;
import starling.sensor.Channel;
import starling.sensor.Driver;
import starling.sensor.DriverContext;
import starling.sensor.Sensor;
import starling.sensor.SensorContext;
import starling.sensor.SensorSetup;
import starling.sensor.Settings;
import starling.sensor.Viewpoint;
import starling.settings.MatrixSettings;
import starling.settings.Section;
import starling.settings.Values;

/** Reads the [[node.sensor]] tables of one node. */
final class SensorReader implements DriverContext {
  /** Beyond these the squares of standard deviations, and their inverses, are not safe to sum. */
  private static final double LEAST_NOISE = 1e-30;

  private static final double MOST_NOISE = 1e30;

  /** It goes into a systemd unit, where other characters mean something. */
  private static final String DEVICE = "/dev/(?!.*\\.\\.)[\\w./:+-]+";

  private final List<Driver> drivers;
  private final Subject subject;
  private final long periodNanos;
  private final double[] position;
  private final Set<String> claimed = new HashSet<>();
  private final PinAndBusClaims claims;
  private final Set<String> plainChannels = new HashSet<>();
  private int sensor;

  SensorReader(
      List<Driver> drivers,
      Subject subject,
      long periodNanos,
      double[] position,
      PinAndBusClaims claims) {
    this.claims = claims;
    this.drivers = drivers;
    this.subject = subject;
    this.periodNanos = periodNanos;
    this.position = position;
  }

  SensorPlan read(Section table, int node, int index) {
    sensor = index;
    List<String> names = new ArrayList<>();
    List<String> channels = new ArrayList<>();
    readMeasures(table, names, channels);
    plainChannels.clear();
    for (int i = 0; i < names.size(); i++) {
      if (!subject.isAngle(subject.axes().indexOf(names.get(i)))) {
        plainChannels.add(channels.get(i));
      }
    }
    SensorSetup setup = configurePart(table, channels);
    int[] axes = names.stream().mapToInt(subject.axes()::indexOf).toArray();
    double[] scales = perAxis(table, "scale", names, SensorReader::scale);
    double[] offsets = perAxis(table, "offset", names, (from, key) -> from.number(key, 0));
    double[] noise = noise(table, names, setup.givesCovariance());

    int axisCount = subject.axes().size();
    double[] covariance = new double[axisCount * axisCount];
    double[] resolution = new double[axisCount];
    int mask = 0;
    for (int i = 0; i < axes.length; i++) {
      mask |= 1 << axes[i];
      if (i < setup.channels().size()) {
        resolution[axes[i]] = Math.abs(scales[i]) * setup.channels().get(i).resolution();
      }
      for (int j = 0; j < axes.length; j++) {
        covariance[axes[i] * axisCount + axes[j]] = noise[i * axes.length + j];
      }
    }
    Viewpoint viewpoint = setup.viewpoint().orElse(null);
    if (viewpoint != null && viewpoint.isPartial()) {
      int x = channels.indexOf("x");
      mask = x < 0 ? mask : 1 << axes[x];
      // Its noise is the viewpoint's, and says nothing about x.
      Arrays.fill(covariance, 0);
    }
    boolean trusted = table.flag("trusted", false);
    SensorSpec spec =
        new SensorSpec(
            node,
            index,
            mask,
            covariance,
            resolution,
            setup.givesCovariance(),
            trusted,
            rows(table, axes),
            BiasReader.read(table, names, axes, axisCount, noise, periodNanos),
            viewpoint,
            setup.holdsValues());
    return new SensorPlan(table.text("driver", ""), setup, spec, axes, scales, offsets);
  }

  private void readMeasures(Section table, List<String> axes, List<String> channels) {
    String example = "{ " + Values.key(subject.axes().get(0)) + " = \"temperature\" }";
    if (!table.require("measures", example)) {
      return;
    }
    if (!table.hasTable("measures") || table.table("measures").keys().isEmpty()) {
      table.problem("measures", "must pair each axis with a channel, such as " + example);
      return;
    }
    Section measures = table.table("measures");
    for (String axis : measures.keys()) {
      String channel = measures.text(axis, "");
      if (!subject.axes().contains(axis)) {
        // With no axes in the model, that is the one mistake to report.
        if (!subject.axes().contains("")) {
          measures.unknown(axis, axis, subject.axes());
        }
      } else if (measures.hasText(axis)) {
        axes.add(axis);
        channels.add(channel);
      }
    }
  }

  /** The sensor's own H, spread over the model's axes; empty if it has none. */
  private double[] rows(Section table, int[] axes) {
    double[][] stated = table.matrix("H");
    int n = subject.model().states();
    if (stated.length == 0) {
      return new double[0];
    }
    if (stated.length != axes.length || stated[0].length != n) {
      table.problem("H", "needs a row of " + n + " numbers for each entry of measures");
      return new double[0];
    }
    double[] rows = new double[subject.axes().size() * n];
    for (int i = 0; i < axes.length; i++) {
      System.arraycopy(stated[i], 0, rows, axes[i] * n, n);
      if (subject.isAngle(axes[i])) {
        table.problem("H", "cannot be given for an angle");
      }
    }
    return rows;
  }

  /** The covariance over the axes measured, in their order; zero where none is stated. */
  private static double[] noise(Section table, List<String> axes, boolean varying) {
    int n = axes.size();
    double[] deviations = perAxis(table, "noise", axes, SensorReader::deviation);
    double[] diagonal = new double[n * n];
    for (int i = 0; i < n; i++) {
      diagonal[i * n + i] = deviations[i] * deviations[i];
    }
    if (table.has("covariance") && table.has("noise")) {
      table.problem("covariance", "says the same as noise; keep one of them");
    }
    for (String key : List.of("noise", "covariance")) {
      if (varying && table.has(key)) {
        table.problem(key, "this driver works out its own noise; state it for each of its parts");
      }
    }
    return MatrixSettings.covariance(table, "covariance", n, true, diagonal);
  }

  private static double deviation(Section table, String key) {
    double deviation = table.positive(key, 0);
    return deviation == 0 ? 0 : table.number(key, 0, LEAST_NOISE, MOST_NOISE);
  }

  private static double scale(Section table, String key) {
    double scale = table.number(key, 1);
    if (scale == 0) {
      table.problem(key, "would make every reading the same; leave it out for 1");
    }
    return scale;
  }

  /** A number for all the axes, or a table with one for each. */
  private static double[] perAxis(
      Section table, String key, List<String> axes, ToDoubleBiFunction<Section, String> getter) {
    if (table.hasTable(key)) {
      return axes.stream().mapToDouble(a -> getter.applyAsDouble(table.table(key), a)).toArray();
    }
    double[] values = new double[axes.size()];
    Arrays.fill(values, getter.applyAsDouble(table, key));
    return values;
  }

  @Override
  public long periodNanos() {
    return periodNanos;
  }

  @Override
  public double[] position() {
    return position.clone();
  }

  @Override
  public boolean claim(String resource) {
    return claimed.add(resource);
  }

  @Override
  public void claimPin(Settings settings, String key, int gpio) {
    claims.addPin(sensor, settings, key, gpio);
  }

  @Override
  public void reservePin(Settings settings, String key, int gpio) {
    claims.addKernelPin(sensor, settings, key, gpio);
  }

  @Override
  public void needOverlay(String overlay) {
    claims.overlays.add(overlay);
  }

  @Override
  public void needDevice(String path) {
    if (path.matches(DEVICE)) {
      claims.devices.add(path);
    }
  }

  /** A part's channel is not among the sensor's own, and may be a bearing. */
  @Override
  public boolean mayBeAngle(String channel) {
    return !plainChannels.contains(channel);
  }

  @Override
  public void useBus(int bus, int address, double cyclesPerSecond, int maxHertz) {
    claims.addTraffic(bus, address, cyclesPerSecond, maxHertz);
  }

  @Override
  public SensorSetup configurePart(Settings part, List<String> channels) {
    List<Driver> known = new ArrayList<>(drivers);
    if (part instanceof Section table && table.hasText("driver")) {
      String name = table.text("driver", "");
      if (drivers.stream().noneMatch(driver -> driver.name().equals(name))) {
        known.addAll(PluginSearch.find(table, name));
      }
    }
    List<String> names = known.stream().map(Driver::name).toList();
    part.require("driver", "\"sht4x\"");
    // Only the simulator reads it, but a scenario is a network file too.
    part.has("true_noise");
    int at = names.indexOf(part.choice("driver", "", names));
    for (String device : part.texts("devices")) {
      if (device.matches(DEVICE)) {
        needDevice(device);
      } else {
        part.problem("devices", "must list files under /dev, such as \"/dev/ttyUSB0\"");
      }
    }
    if (at >= 0 && at < drivers.size()) {
      return known.get(at).configure(part, channels, this);
    }
    if (at >= 0) {
      try {
        return known.get(at).configure(part, channels, this);
      } catch (RuntimeException | LinkageError e) {
        part.problem("driver", "the plug-in failed, and may need to be built again: " + e);
      }
    }
    if (part instanceof Section section) {
      section.excuse();
    }
    return new Unknown(channels.stream().map(name -> new Channel(name, "", 0)).toList());
  }

  /** Stands in for a sensor whose driver is unknown, in a file that is about to be refused. */
  private record Unknown(List<Channel> channels) implements SensorSetup {
    @Override
    public Sensor open(SensorContext context) {
      throw new IllegalStateException("a network with an unknown driver cannot run");
    }
  }
}

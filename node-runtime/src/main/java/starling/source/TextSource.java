package starling.source;

import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import starling.sensor.Channel;
import starling.sensor.DriverContext;
import starling.sensor.Sensor;
import starling.sensor.SensorContext;
import starling.sensor.SensorSetup;
import starling.sensor.Settings;
import starling.sensor.source.SourceSetup;

/**
 * What the sources that send text have in common.
 *
 * @param subject the program or topic, for messages
 * @param names the channels
 * @param angles for each channel, whether it wraps round, and so must not be averaged
 */
public record TextSource(
    String subject, List<String> names, List<Boolean> angles, long timeoutNanos) {
  /** What an emulated source measures, if one of these is in a channel's name or the subject. */
  private static final List<String> QUANTITIES =
      List.of("temperature", "humidity", "pressure", "co2", "tvoc", "voltage", "range");

  /** Reads {@code timeout}. */
  public static TextSource read(
      String subject,
      Settings settings,
      List<String> names,
      DriverContext context,
      long usualTimeoutNanos) {
    long timeoutNanos =
        settings.nanos("timeout", Math.max(usualTimeoutNanos, 3 * context.periodNanos()));
    return new TextSource(
        subject,
        List.copyOf(names),
        names.stream().map(context::mayBeAngle).toList(),
        timeoutNanos);
  }

  /** The set-up, whose channels have no unit, as the source may use any. */
  public SensorSetup setup(Function<SensorContext, Sensor> opener) {
    return new SourceSetup(
        names.stream().map(name -> new Channel(name, "", 0).averaged()).toList(),
        names.stream().map(this::quantity).toList(),
        opener);
  }

  private String quantity(String name) {
    String text = (name.equals(Fields.LONE) ? subject : name).toLowerCase(Locale.ROOT);
    return QUANTITIES.stream().filter(text::contains).findFirst().orElse(name);
  }
}

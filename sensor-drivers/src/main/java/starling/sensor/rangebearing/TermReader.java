package starling.sensor.rangebearing;

import org.jspecify.annotations.Nullable;
import starling.sensor.Sample;
import starling.sensor.Sensor;
import starling.sensor.SensorContext;
import starling.sensor.SensorSetup;

/** A term with its part opened. */
final class TermReader {
  private final Term term;
  private final @Nullable Sensor sensor;
  private final Sample sample = new Sample(1);

  TermReader(Term term, SensorContext context) {
    this.term = term;
    SensorSetup part = term.part();
    sensor = part == null ? null : part.open(context);
  }

  @Nullable Sensor sensor() {
    return sensor;
  }

  /** This step's value: NaN if there is none, and infinite if the part gave a non-number. */
  double read(long step, long nowNanos) {
    if (sensor == null) {
      return term.offset();
    }
    sample.clear();
    sensor.sample(step, nowNanos, sample);
    if (sample.has(0) && Double.isNaN(sample.value(0))) {
      return Double.POSITIVE_INFINITY;
    }
    return term.scale() * sample.value(0) + term.offset();
  }

  double variance() {
    return term.sd() * term.sd();
  }
}

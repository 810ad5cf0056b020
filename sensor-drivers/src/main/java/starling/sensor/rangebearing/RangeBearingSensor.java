package starling.sensor.rangebearing;

import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import starling.sensor.Health;
import starling.sensor.Sample;
import starling.sensor.Sensor;
import starling.sensor.SensorContext;
import starling.sensor.SensorCounter;
import starling.sensor.Viewpoint;
import starling.sensor.chip.Selection;

/**
 * Gives x and y, or else a range or a bearing in the place of x, in each step in which every one of
 * its parts has a reading.
 */
final class RangeBearingSensor implements Sensor {
  private final Viewpoint.Kind kind;
  private final Selection selection;
  private final TermReader range;
  private final TermReader bearing;
  private final TermReader heading;
  private final TermReader x;
  private final TermReader y;
  private final @Nullable GyroBearing gyro;
  private final Sensor[] parts;
  private long invalidSightings;

  RangeBearingSensor(RangeBearingSetup setup, SensorContext context) {
    kind = setup.kind();
    selection = setup.selection();
    range = new TermReader(setup.range(), context);
    bearing = new TermReader(setup.bearing(), context);
    heading = new TermReader(setup.heading(), context);
    x = new TermReader(setup.x(), context);
    y = new TermReader(setup.y(), context);
    Pan pan = setup.pan();
    Sensor rates = bearing.sensor();
    gyro =
        pan == null || rates == null
            ? null
            : new GyroBearing(pan, rates, setup.periodNanos(), context);
    parts =
        Stream.of(range, bearing, heading, x, y)
            .map(TermReader::sensor)
            .filter(Objects::nonNull)
            .toArray(Sensor[]::new);
  }

  @Override
  public long poll(long nowNanos) {
    long next = NEVER;
    for (Sensor part : parts) {
      next = Math.min(next, part.poll(nowNanos));
    }
    return next;
  }

  @Override
  public void sample(long step, long nowNanos, Sample out) {
    double angle = bearing.read(step, nowNanos);
    double angleVariance = bearing.variance() + heading.variance();
    if (gyro != null) {
      angle = gyro.advance(angle, nowNanos);
      angleVariance += gyro.variance();
    }
    angle += heading.read(step, nowNanos);
    double metres = range.read(step, nowNanos);
    if (kind != Viewpoint.Kind.SIGHTING) {
      giveAlone(kind == Viewpoint.Kind.RANGE ? metres : Math.toDegrees(angle), out);
      return;
    }
    double fromX = x.read(step, nowNanos);
    double fromY = y.read(step, nowNanos);
    if (Double.isNaN(angle) || Double.isNaN(metres) || Double.isNaN(fromX) || Double.isNaN(fromY)) {
      return;
    }
    double across = metres * metres * angleVariance;
    if (metres <= 0 || !Double.isFinite(angle + across + fromX + fromY)) {
      invalidSightings++;
      return;
    }
    double cos = Math.cos(angle);
    double sin = Math.sin(angle);
    // R = T diag(along, across) T', with T the rotation by the angle.
    double along = range.variance();
    double xx = along * cos * cos + across * sin * sin + x.variance();
    double yy = along * sin * sin + across * cos * cos + y.variance();
    double xy = (along - across) * cos * sin;
    for (int row = 0; row < selection.size(); row++) {
      boolean isX = selection.source(row) == 0;
      out.set(row, isX ? fromX + metres * cos : fromY + metres * sin);
      for (int column = 0; column <= row; column++) {
        boolean same = selection.source(column) == selection.source(row);
        out.setCovariance(row, column, !same ? xy : isX ? xx : yy);
      }
    }
  }

  private void giveAlone(double value, Sample out) {
    if (Double.isNaN(value)) {
      return;
    }
    // Radios report a failed ranging as 0 or less.
    if (Double.isInfinite(value) || (kind == Viewpoint.Kind.RANGE && value <= 0)) {
      invalidSightings++;
      return;
    }
    out.set(
        selection.source(0) == 0 ? 0 : 1,
        kind == Viewpoint.Kind.RANGE ? value : value - 360 * Math.floor(value / 360));
  }

  @Override
  public Health health() {
    Health worst = gyro == null || gyro.problem().isEmpty() ? Health.OK : Health.FAILED;
    for (Sensor part : parts) {
      if (worst != Health.FAILED && part.health() != Health.OK) {
        worst = part.health();
      }
    }
    return worst;
  }

  /** A failed part's problem comes before a working part's remark. */
  @Override
  public String problem() {
    String remark = gyro == null ? "" : gyro.problem();
    for (Sensor part : parts) {
      if (part.health() == Health.FAILED) {
        return part.problem();
      }
      remark = remark.isEmpty() ? part.problem() : remark;
    }
    return remark;
  }

  @Override
  public long count(SensorCounter counter) {
    long total = counter == SensorCounter.INVALID_SAMPLES ? invalidSightings : 0;
    for (Sensor part : parts) {
      total += part.count(counter);
    }
    return total;
  }
}

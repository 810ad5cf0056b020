package starling.sensor.rangebearing;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import starling.sensor.Channel;
import starling.sensor.Sensor;
import starling.sensor.SensorContext;
import starling.sensor.SensorSetup;
import starling.sensor.Viewpoint;
import starling.sensor.chip.Selection;
import starling.sensor.emulation.EmulatedBoard;
import starling.sensor.emulation.World;

/**
 * The terms of a sighting: the target is at (x, y) + range (cos, sin)(heading + bearing).
 *
 * @param bearing an angle; or a rate of turn, if there is a {@code pan}
 * @param place null for an observer that moves
 */
record RangeBearingSetup(
    Selection selection,
    Term range,
    Term bearing,
    @Nullable Pan pan,
    Term heading,
    Term x,
    Term y,
    @Nullable Viewpoint place,
    long periodNanos)
    implements SensorSetup {
  @Override
  public List<Channel> channels() {
    return selection.channels();
  }

  @Override
  public boolean givesCovariance() {
    return kind() == Viewpoint.Kind.SIGHTING;
  }

  @Override
  public Optional<Viewpoint> viewpoint() {
    return Optional.ofNullable(place);
  }

  Viewpoint.Kind kind() {
    return place == null ? Viewpoint.Kind.SIGHTING : place.kind();
  }

  @Override
  public Sensor open(SensorContext context) {
    return new RangeBearingSensor(this, context);
  }

  /** The emulated observer stands still: where its pose is measured, at those terms' offsets. */
  @Override
  public void emulate(EmulatedBoard board, World world) {
    for (Term pose : List.of(heading, x, y)) {
      pose.emulate(board, world, nowNanos -> pose.offset());
    }
    LineOfSight target = new LineOfSight(world, x.offset(), y.offset(), heading.offset());
    if (place != null && place.kind() == Viewpoint.Kind.RANGE) {
      Viewpoint from = place;
      range.emulate(board, world, nowNanos -> distance(from, world, nowNanos));
    } else if (pan == null) {
      range.emulate(board, world, target::range);
      bearing.emulate(board, world, target::bearing);
    } else {
      EmulatedMount mount = new EmulatedMount(board, target, pan, periodNanos);
      range.emulate(board, world, mount::range);
      bearing.emulate(board, world, mount::rate);
    }
  }

  private static double distance(Viewpoint from, World world, long nowNanos) {
    double east = world.value("x", nowNanos);
    double north = world.value("y", nowNanos);
    return from.sees(east, north) ? from.range(east, north) : Double.NaN;
  }
}

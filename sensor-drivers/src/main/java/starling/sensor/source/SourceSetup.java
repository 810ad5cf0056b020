package starling.sensor.source;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import starling.sensor.Channel;
import starling.sensor.Sensor;
import starling.sensor.SensorContext;
import starling.sensor.SensorSetup;
import starling.sensor.bus.SharedParts;
import starling.sensor.emulation.EmulatedBoard;
import starling.sensor.emulation.EmulatedSource;
import starling.sensor.emulation.World;

/**
 * The set-up of a sensor that is no chip. On an emulated board the real source is never touched: an
 * emulated one stands in for it.
 *
 * @param channels those that were asked for, in order
 * @param quantities for each channel, what the emulated source measures of the world
 * @param opener starts the real source. It hands what must stop with the node to {@link
 *     SharedParts#closeWithBoard}.
 * @since 0.1.0
 */
public record SourceSetup(
    List<Channel> channels, List<String> quantities, Function<SensorContext, Sensor> opener)
    implements SensorSetup {
  @Override
  public Sensor open(SensorContext context) {
    Optional<EmulatedBoard> chips = EmulatedBoard.behind(context.board());
    return chips.isPresent() ? EmulatedSource.sensor(chips.get(), this) : opener.apply(context);
  }

  @Override
  public void emulate(EmulatedBoard board, World world) {
    board.add(new EmulatedSource(board, this, quantities, world));
  }
}

package starling.sensor.chip;

import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Function;
import starling.sensor.Channel;
import starling.sensor.Sensor;
import starling.sensor.SensorContext;
import starling.sensor.SensorSetup;
import starling.sensor.emulation.EmulatedBoard;
import starling.sensor.emulation.World;

/**
 * A set-up made of a way to open the sensor and a way to emulate its chip.
 *
 * @param selection the channels that the sensor offers, and those that are wanted
 * @param opener builds the sensor at each boot
 * @param emulator adds the emulated chip to a board
 * @since 0.1.0
 */
public record ChipSetup(
    Selection selection,
    Function<SensorContext, Sensor> opener,
    BiConsumer<EmulatedBoard, World> emulator)
    implements SensorSetup {
  @Override
  public List<Channel> channels() {
    return selection.channels();
  }

  @Override
  public Sensor open(SensorContext context) {
    return opener.apply(context);
  }

  @Override
  public void emulate(EmulatedBoard board, World world) {
    emulator.accept(board, world);
  }
}

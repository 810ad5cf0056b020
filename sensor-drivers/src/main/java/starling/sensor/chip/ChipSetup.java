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

/** A set-up made of a way to open the sensor and a way to emulate its chip. */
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

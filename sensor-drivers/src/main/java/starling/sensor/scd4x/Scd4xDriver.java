package starling.sensor.scd4x;

import java.util.List;
import java.util.Optional;
import org.jetbrains.annotations.ApiStatus;
import starling.sensor.Channel;
import starling.sensor.DriverContext;
import starling.sensor.SensorSetup;
import starling.sensor.Settings;
import starling.sensor.bus.BusTraffic;
import starling.sensor.bus.I2cDevice;
import starling.sensor.chip.Address;
import starling.sensor.chip.ChipDriver;
import starling.sensor.chip.ChipSetup;
import starling.sensor.chip.Selection;
import starling.sensor.chip.Sleeper;
import starling.sensor.sensirion.CommandPort;

/** The {@code scd4x} driver. */
@ApiStatus.Internal
public final class Scd4xDriver implements ChipDriver {
  private static final List<Channel> CHANNELS =
      List.of(
          new Channel("co2", "ppm", 1).atLeast(0).averaged(),
          Channel.temperature(0.01).averaged(),
          Channel.humidity(0.01).averaged());

  @Override
  public String name() {
    return "scd4x";
  }

  @Override
  public List<Integer> addresses() {
    return List.of(0x62);
  }

  @Override
  public List<String> mainChannels() {
    return List.of("co2");
  }

  @Override
  public Optional<String> identify(I2cDevice device, Sleeper sleeper) {
    CommandPort port = new CommandPort(device, 2);
    if (!port.ask(Scd4x.DATA_READY, 1, Scd4x.COMMAND_NANOS, sleeper) || !port.send(Scd4x.STOP)) {
      return Optional.empty();
    }
    sleeper.sleep(Scd4x.STOP_NANOS);
    // Early parts have no variant command.
    boolean named = port.ask(Scd4x.VARIANT, 1, Scd4x.COMMAND_NANOS, sleeper);
    String part = named ? Scd4x.variant(port.word(0)) : "SCD4x";
    return port.ask(Scd4x.SERIAL_NUMBER, 3, Scd4x.COMMAND_NANOS, sleeper)
        ? Optional.of(part + ", serial " + port.number(3))
        : Optional.empty();
  }

  @Override
  public SensorSetup configure(Settings settings, List<String> channels, DriverContext context) {
    Selection selection = new Selection(settings, channels, CHANNELS);
    Address address = Address.read(settings, addresses()).claim(settings, context);
    Scd4xSettings chip = Scd4xSettings.read(settings);
    // About one question a second. Early datasheets allow only standard mode.
    address.carries(context, 1.5 * BusTraffic.exchange(2, 3), BusTraffic.STANDARD_HERTZ);
    return new ChipSetup(
        selection,
        node -> new Scd4xSensor(node, address, selection, chip),
        (board, world) -> board.add(new Scd4xEmulator(board, address, world)));
  }
}

package starling.sensor.sgp30;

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

/** The {@code sgp30} driver. */
@ApiStatus.Internal
public final class Sgp30Driver implements ChipDriver {
  @Override
  public String name() {
    return "sgp30";
  }

  @Override
  public List<Integer> addresses() {
    return List.of(0x58);
  }

  @Override
  public List<String> mainChannels() {
    return List.of("eco2", "tvoc");
  }

  @Override
  public Optional<String> identify(I2cDevice device, Sleeper sleeper) {
    CommandPort port = new CommandPort(device, 2);
    boolean found =
        port.ask(Sgp30.FEATURE_SET, 1, Sgp30.COMMAND_NANOS, sleeper)
            && Sgp30.isSupported(port.word(0))
            && port.ask(Sgp30.SERIAL_NUMBER, 3, Sgp30.COMMAND_NANOS, sleeper);
    return found ? Optional.of("SGP30, serial " + port.number(3)) : Optional.empty();
  }

  @Override
  public SensorSetup configure(Settings settings, List<String> channels, DriverContext context) {
    double age = Sgp30Sensor.ageInPeriods(context.periodNanos());
    List<Channel> offered =
        List.of(
            new Channel("eco2", "ppm", 1).atLeast(0).aged(age),
            new Channel("tvoc", "ppb", 1).atLeast(0).aged(age));
    Selection selection = new Selection(settings, channels, offered);
    Address address = Address.read(settings, addresses()).claim(settings, context);
    boolean compensated = settings.flag("humidity_compensation", true);
    long periodNanos = context.periodNanos();
    // Each second: a measurement, and at most the baseline and a new humidity.
    address.carries(
        context, 2 * BusTraffic.exchange(2, 6) + BusTraffic.transfer(5), BusTraffic.FAST_HERTZ);
    return new ChipSetup(
        selection,
        node -> new Sgp30Sensor(node, address, selection, compensated, periodNanos),
        (board, world) -> board.add(new Sgp30Emulator(board, address, world)));
  }
}

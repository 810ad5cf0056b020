package example;

import java.util.List;
import java.util.Optional;
import starling.sensor.Channel;
import starling.sensor.DriverContext;
import starling.sensor.SensorSetup;
import starling.sensor.Settings;
import starling.sensor.bus.BusTraffic;
import starling.sensor.bus.I2cDevice;
import starling.sensor.chip.Address;
import starling.sensor.chip.Cadence;
import starling.sensor.chip.ChipDriver;
import starling.sensor.chip.ChipSetup;
import starling.sensor.chip.Selection;
import starling.sensor.chip.Sleeper;

/** The driver for Aosong's AHT20. META-INF/services names this class. */
public final class Aht20Driver implements ChipDriver {
  @Override
  public String name() {
    return "aht20";
  }

  @Override
  public List<Integer> addresses() {
    return List.of(0x38);
  }

  @Override
  public List<String> mainChannels() {
    return List.of("temperature", "humidity");
  }

  /** The chip has no ID, so it is known by a measurement with the right CRC. */
  @Override
  public Optional<String> identify(I2cDevice device, Sleeper sleeper) {
    return Aht20Sensor.answers(device, sleeper) ? Optional.of("AHT20") : Optional.empty();
  }

  @Override
  public SensorSetup configure(Settings settings, List<String> channels, DriverContext context) {
    long periodNanos = context.periodNanos();
    Cadence cadence = Aht20Sensor.cadence(periodNanos);
    double age = cadence.ageInPeriods();
    Selection selection =
        new Selection(
            settings,
            channels,
            List.of(Channel.temperature(0.01).aged(age), Channel.humidity(0.024).aged(age)));
    Address address = Address.read(settings, addresses()).claim(settings, context);
    address.carries(
        context, cadence.perSecond() * BusTraffic.exchange(3, 7), BusTraffic.FAST_HERTZ);
    return new ChipSetup(
        selection,
        node -> new Aht20Sensor(node.board(), address, selection, periodNanos),
        (board, world) -> board.add(new Aht20Emulator(board, address, world)));
  }
}

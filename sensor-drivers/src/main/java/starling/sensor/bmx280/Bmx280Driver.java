package starling.sensor.bmx280;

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
import starling.sensor.chip.Cadence;
import starling.sensor.chip.ChipDriver;
import starling.sensor.chip.ChipSetup;
import starling.sensor.chip.RegisterPort;
import starling.sensor.chip.Selection;
import starling.sensor.chip.Sleeper;

/** The {@code bme280} and {@code bmp280} drivers. The second chip is the first without humidity. */
@ApiStatus.Internal
public final class Bmx280Driver implements ChipDriver {
  /** Temperature, pressure and humidity. */
  public static final ChipDriver BME280 = new Bmx280Driver(true);

  /** Temperature and pressure. */
  public static final ChipDriver BMP280 = new Bmx280Driver(false);

  private final boolean humid;

  private Bmx280Driver(boolean humid) {
    this.humid = humid;
  }

  @Override
  public String name() {
    return humid ? "bme280" : "bmp280";
  }

  @Override
  public List<Integer> addresses() {
    return List.of(0x76, 0x77);
  }

  @Override
  public List<String> mainChannels() {
    return humid
        ? List.of("temperature", "pressure", "humidity")
        : List.of("temperature", "pressure");
  }

  @Override
  public Optional<String> identify(I2cDevice device, Sleeper sleeper) {
    int id = new RegisterPort(device).read(Bmx280Sensor.ID);
    boolean found = humid ? id == Bmx280Sensor.BME280_ID : Bmx280Sensor.isBmp280(id);
    return found
        ? Optional.of((humid ? "BME280" : "BMP280") + ", ID 0x%02X".formatted(id))
        : Optional.empty();
  }

  @Override
  public SensorSetup configure(Settings settings, List<String> channels, DriverContext context) {
    long periodNanos = context.periodNanos();
    Cadence cadence = Bmx280Sensor.cadence(periodNanos);
    double age = cadence.ageInPeriods();
    List<Channel> offered =
        List.of(
            Channel.temperature(0.0025).aged(age),
            new Channel("pressure", "hPa", 0.007).atLeast(0).aged(age),
            Channel.humidity(0.008).aged(age));
    Selection selection = new Selection(settings, channels, offered.subList(0, humid ? 3 : 2));
    Address address = Address.read(settings, addresses()).claim(settings, context);
    address.carries(context, cadence.perSecond() * Bmx280Sensor.CYCLES, BusTraffic.FAST_HERTZ);
    return new ChipSetup(
        selection,
        node -> new Bmx280Sensor(node.board(), address, selection, periodNanos),
        (board, world) -> board.add(new Bmx280Emulator(board, address, world, humid)));
  }
}

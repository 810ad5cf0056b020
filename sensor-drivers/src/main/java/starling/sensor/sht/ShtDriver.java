package starling.sensor.sht;

import java.util.List;
import java.util.Locale;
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
import starling.sensor.chip.Nanos;
import starling.sensor.chip.Selection;
import starling.sensor.chip.Sleeper;
import starling.sensor.sensirion.CommandPort;

/** The {@code sht3x} and {@code sht4x} drivers. */
@ApiStatus.Internal
public final class ShtDriver implements ChipDriver {
  /** For the SHT30, SHT31 and SHT35. */
  public static final ChipDriver SHT3X = new ShtDriver(Family.SHT3X, List.of(0x44, 0x45));

  /** For the SHT40, SHT41 and SHT45. */
  public static final ChipDriver SHT4X = new ShtDriver(Family.SHT4X, List.of(0x44, 0x45, 0x46));

  private final Family family;
  private final List<Integer> addresses;

  private ShtDriver(Family family, List<Integer> addresses) {
    this.family = family;
    this.addresses = addresses;
  }

  @Override
  public String name() {
    return family.name().toLowerCase(Locale.ROOT);
  }

  @Override
  public List<Integer> addresses() {
    return addresses;
  }

  @Override
  public List<String> mainChannels() {
    return List.of("temperature", "humidity");
  }

  @Override
  public Optional<String> identify(I2cDevice device, Sleeper sleeper) {
    CommandPort port = new CommandPort(device, family.commandBytes);
    if (!port.ask(family.identify, family.identityWords, 2 * Nanos.MILLISECOND, sleeper)) {
      return Optional.empty();
    }
    return Optional.of(family == Family.SHT3X ? "SHT3x" : "SHT4x, serial " + port.number(2));
  }

  @Override
  public SensorSetup configure(Settings settings, List<String> channels, DriverContext context) {
    long periodNanos = context.periodNanos();
    Cadence cadence = ShtSensor.cadence(family, periodNanos);
    double age = cadence.ageInPeriods();
    List<Channel> offered =
        List.of(Channel.temperature(0.01).aged(age), Channel.humidity(0.01).aged(age));
    Selection selection = new Selection(settings, channels, offered);
    Address address = Address.read(settings, addresses).claim(settings, context);
    address.carries(
        context,
        cadence.perSecond() * BusTraffic.exchange(family.commandBytes, 6),
        BusTraffic.FAST_HERTZ);
    return new ChipSetup(
        selection,
        node -> new ShtSensor(node.board(), address, selection, family, periodNanos),
        (board, world) ->
            board.add(
                family == Family.SHT3X
                    ? new Sht3xEmulator(board, address, world)
                    : new Sht4xEmulator(board, address, world)));
  }
}

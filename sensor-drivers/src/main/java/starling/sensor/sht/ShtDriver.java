package starling.sensor.sht;

import java.util.List;
import java.util.Locale;
import starling.sensor.Channel;
import starling.sensor.Driver;
import starling.sensor.DriverContext;
import starling.sensor.SensorSetup;
import starling.sensor.Settings;
import starling.sensor.chip.Address;
import starling.sensor.chip.ChipSetup;
import starling.sensor.chip.Selection;

/** The {@code sht3x} and {@code sht4x} drivers. */
public final class ShtDriver implements Driver {
  /** For the SHT30, SHT31 and SHT35. */
  public static final Driver SHT3X = new ShtDriver(Family.SHT3X, List.of(0x44, 0x45));

  /** For the SHT40, SHT41 and SHT45. */
  public static final Driver SHT4X = new ShtDriver(Family.SHT4X, List.of(0x44, 0x45, 0x46));

  private static final List<Channel> CHANNELS =
      List.of(new Channel("temperature", "C", 0.01), new Channel("humidity", "%", 0.01));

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
  public SensorSetup configure(Settings settings, List<String> channels, DriverContext context) {
    Selection selection = new Selection(settings, channels, CHANNELS);
    Address address = Address.read(settings, addresses).claim(settings, context);
    long periodNanos = context.periodNanos();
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

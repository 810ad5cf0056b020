package starling.sensor.vl53l0x;

import java.util.List;
import java.util.Optional;
import org.jetbrains.annotations.ApiStatus;
import starling.sensor.Channel;
import starling.sensor.DriverContext;
import starling.sensor.SensorSetup;
import starling.sensor.Settings;
import starling.sensor.bus.BusTraffic;
import starling.sensor.bus.I2cDevice;
import starling.sensor.chip.BootAddress;
import starling.sensor.chip.ChipDriver;
import starling.sensor.chip.ChipSetup;
import starling.sensor.chip.RegisterPort;
import starling.sensor.chip.Selection;
import starling.sensor.chip.Sleeper;

/** The {@code vl53l0x} driver. */
@ApiStatus.Internal
public final class Vl53l0xDriver implements ChipDriver {
  /** The driver's name. */
  public static final String NAME = "vl53l0x";

  /** The full angle within which the chip sees a target. */
  public static final double CONE_DEGREES = 25;

  /** How far it sees a white target indoors, in metres. */
  public static double reach(boolean longRange) {
    return longRange ? 2.0 : 1.2;
  }

  @Override
  public String name() {
    return NAME;
  }

  /** Where it wakes, and where an earlier run is likely to have left it. */
  @Override
  public List<Integer> addresses() {
    return List.of(BootAddress.DEVICE, 0x30, 0x31, 0x32, 0x33);
  }

  @Override
  public List<String> mainChannels() {
    return List.of("range");
  }

  @Override
  public Optional<String> identify(I2cDevice device, Sleeper sleeper) {
    byte[] id = new RegisterPort(device).readBlock(Register.MODEL_ID, 3);
    return (id[0] & 0xFF) == Protocol.MODEL_ID
        ? Optional.of("VL53L0X, ID %02X %02X %02X".formatted(id[0], id[1], id[2]))
        : Optional.empty();
  }

  @Override
  public SensorSetup configure(Settings settings, List<String> channels, DriverContext context) {
    Vl53l0xSettings chip = Vl53l0xSettings.read(settings, context);
    Selection selection =
        new Selection(settings, channels, offered(Vl53l0xSensor.ageInPeriods(chip)));
    chip.address().carries(context, Vl53l0xSensor.cyclesPerSecond(chip), BusTraffic.FAST_HERTZ);
    return new ChipSetup(
        selection,
        node -> new Vl53l0xSensor(node.board(), selection, chip),
        (board, world) ->
            board.add(new Vl53l0xEmulator(board, chip.address().bus(), chip.xshut(), world)));
  }

  private static List<Channel> offered(double age) {
    return List.of(
        new Channel("range", "m", 0.001).atLeast(0).aged(age),
        new Channel("signal", "Mcps", 1 / 128.0).atLeast(0).aged(age),
        new Channel("ambient", "Mcps", 1 / 128.0).atLeast(0).aged(age),
        new Channel("range_status", "", 1).within(0, 15));
  }
}

package starling.sensor.vl53l1x;

import static starling.sensor.chip.Nanos.MILLISECOND;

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

/** The {@code vl53l1x} driver. */
@ApiStatus.Internal
public final class Vl53l1xDriver implements ChipDriver {
  @Override
  public String name() {
    return "vl53l1x";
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

  /** An 8-bit chip would take the index for a write, but a scan has asked for a VL53L0X first. */
  @Override
  public Optional<String> identify(I2cDevice device, Sleeper sleeper) {
    boolean found = new RegisterPort(device, 2).readWord(Vl53l1x.MODEL_ID) == Vl53l1x.MODEL;
    return found ? Optional.of("VL53L1X, ID EA CC") : Optional.empty();
  }

  @Override
  public SensorSetup configure(Settings settings, List<String> channels, DriverContext context) {
    Vl53l1xSettings chip = Vl53l1xSettings.read(settings, context);
    // A range describes the middle of its budget, and waits for half a poll after the end.
    double age =
        Channel.MEAN_OVER_PERIOD
            + (chip.budgetNanos() + chip.pollNanos()) / 2.0 / context.periodNanos();
    List<Channel> offered =
        List.of(
            new Channel("range", "m", 0.001).atLeast(0).aged(age),
            new Channel("signal", "Mcps", 1 / 128.0).atLeast(0).aged(age),
            new Channel("ambient", "Mcps", 1 / 128.0).atLeast(0).aged(age),
            new Channel("range_status", "", 1).within(0, 31));
    Selection selection = new Selection(settings, channels, offered);
    double intervalMillis = chip.intervalMillis() * Vl53l1xSettings.INTERVAL_MARGIN;
    double polls =
        1 + (intervalMillis - 0.9 * chip.budgetMillis()) * MILLISECOND / chip.pollNanos();
    double cycles =
        polls * BusTraffic.exchange(2, 2)
            + BusTraffic.exchange(2, Vl53l1x.RESULT_BYTES)
            + BusTraffic.transfer(3);
    chip.address().carries(context, cycles * 1000 / intervalMillis, BusTraffic.FAST_HERTZ);
    return new ChipSetup(
        selection,
        node -> new Vl53l1xSensor(node.board(), selection, chip),
        (board, world) ->
            board.add(new Vl53l1xEmulator(board, chip.address().bus(), chip.xshut(), world)));
  }
}

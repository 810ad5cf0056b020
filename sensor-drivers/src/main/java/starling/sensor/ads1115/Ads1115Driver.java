package starling.sensor.ads1115;

import java.util.List;
import java.util.Optional;
import org.jetbrains.annotations.ApiStatus;
import starling.sensor.Channel;
import starling.sensor.DriverContext;
import starling.sensor.SensorSetup;
import starling.sensor.Settings;
import starling.sensor.bus.I2cDevice;
import starling.sensor.chip.ChipDriver;
import starling.sensor.chip.ChipSetup;
import starling.sensor.chip.RegisterPort;
import starling.sensor.chip.Selection;
import starling.sensor.chip.Sleeper;

/** The {@code ads1115} driver: the voltage on one input. */
@ApiStatus.Internal
public final class Ads1115Driver implements ChipDriver {
  private static final int LOW_THRESHOLD = 2;
  private static final int HIGH_THRESHOLD = 3;

  @Override
  public String name() {
    return "ads1115";
  }

  @Override
  public List<Integer> addresses() {
    return AnalogWiring.ADDRESSES;
  }

  @Override
  public List<String> mainChannels() {
    return List.of("voltage");
  }

  /** By its unused thresholds: thermometers share these addresses, and a write would upset them. */
  @Override
  public Optional<String> identify(I2cDevice device, Sleeper sleeper) {
    RegisterPort registers = new RegisterPort(device);
    boolean found =
        registers.readWord(LOW_THRESHOLD) == 0x8000
            && (registers.readWord(HIGH_THRESHOLD) | 0x0F) == 0x7FFF;
    return found ? Optional.of("ADS1115") : Optional.empty();
  }

  @Override
  public SensorSetup configure(Settings settings, List<String> channels, DriverContext context) {
    AnalogWiring wiring = AnalogWiring.read(settings, context, 4.096, 128);
    Selection selection =
        new Selection(
            settings,
            channels,
            List.of(wiring.aged(new Channel("voltage", "V", wiring.input().volts(1)))));
    wiring.carries(context, wiring.cadence().perSecond());
    return new ChipSetup(
        selection,
        node ->
            new AnalogSensor(node.board(), selection, wiring, List.of(wiring.input())) {
              @Override
              void accept(double[] inputVolts, long nowNanos) {
                publish(inputVolts[0], "");
              }
            },
        (board, world) -> wiring.connect(board, nowNanos -> world.value("voltage", nowNanos), 0));
  }
}

package starling.sensor.ads1115;

import java.util.List;
import org.jetbrains.annotations.ApiStatus;
import starling.sensor.Channel;
import starling.sensor.Driver;
import starling.sensor.DriverContext;
import starling.sensor.SensorSetup;
import starling.sensor.Settings;
import starling.sensor.chip.ChipSetup;
import starling.sensor.chip.GyroSettings;
import starling.sensor.chip.Selection;
import starling.sensor.emulation.EmulatedBoard;
import starling.sensor.emulation.World;

/** The {@code adxrs649} driver: an analog gyro for fast spin, through an ADS1115. */
@ApiStatus.Internal
public final class Adxrs649Driver implements Driver {
  /** The supply at which the null and the sensitivity are quoted. */
  static final double NOMINAL_VOLTS = 5;

  private static final double EMULATED_NOISE_VOLTS = 0.0003;
  private static final double EMULATED_NULL_ERROR_VOLTS = 0.02;

  /**
   * One gyro's settings.
   *
   * @param inputs its output, then its supply if that is measured
   */
  record Gyro(
      AnalogWiring wiring,
      List<Input> inputs,
      double supplyVolts,
      double nullVolts,
      double voltsPerDegreePerSecond,
      GyroSettings sampling) {}

  @Override
  public String name() {
    return "adxrs649";
  }

  @Override
  public SensorSetup configure(Settings settings, List<String> channels, DriverContext context) {
    AnalogWiring wiring = AnalogWiring.read(settings, context, 6.144, 860);
    Input output = wiring.input();
    double supplyVolts = settings.number("supply", NOMINAL_VOLTS, 3, 6);
    wiring.checkDivider(settings, "divider", supplyVolts, output.divider());
    if (output.minus() != Input.GROUND) {
      settings.problem("against", "the gyro's output is measured against ground: remove this key");
    }
    Gyro gyro =
        new Gyro(
            wiring,
            inputs(settings, wiring, supplyVolts),
            supplyVolts,
            settings.number("null_volts", 2.5, 0.5, 4.5),
            settings.number("sensitivity", 0.0001, 1e-6, 1),
            GyroSettings.read(
                "gyro on input " + output.plus() + " at " + wiring.address(), settings, context));
    double resolution = output.volts(1) / gyro.voltsPerDegreePerSecond();
    Selection selection =
        new Selection(
            settings, channels, List.of(new Channel("rate_z", "deg/s", resolution).averaged()));
    wiring.carries(context, gyro.inputs().size() * 1e9 / gyro.sampling().intervalNanos());
    return new ChipSetup(
        selection,
        node -> new Adxrs649Sensor(node.board(), selection, gyro),
        (board, world) -> emulate(gyro, board, gyro.sampling().heldStill(board, world)));
  }

  private static List<Input> inputs(Settings settings, AnalogWiring wiring, double supplyVolts) {
    Input output = wiring.input();
    int pin = settings.integer("supply_input", Input.GROUND, 0, 3);
    double divider = settings.number("supply_divider", output.divider(), 1, 1000);
    if (pin == Input.GROUND) {
      return List.of(output);
    }
    if (pin == output.plus()) {
      settings.problem("supply_input", "this is the gyro's own `input`: choose another");
    }
    wiring.checkDivider(settings, "supply_divider", supplyVolts, divider);
    return List.of(output, new Input(pin, Input.GROUND, 0, output.rateCode(), divider));
  }

  private static void emulate(Gyro gyro, EmulatedBoard board, World world) {
    boolean calibrated = gyro.sampling().calibrationNanos() > 0;
    Ads1115Emulator.Signal output =
        nowNanos -> {
          double nullError = calibrated && board.noisy() ? EMULATED_NULL_ERROR_VOLTS : 0;
          double swing = world.value("rate_z", nowNanos) * gyro.voltsPerDegreePerSecond();
          return (gyro.nullVolts() + nullError + swing) * gyro.supplyVolts() / NOMINAL_VOLTS;
        };
    gyro.wiring().connect(board, output, EMULATED_NOISE_VOLTS);
    if (gyro.inputs().size() > 1) {
      Input supply = gyro.inputs().get(1);
      gyro.wiring()
          .converter(board)
          .connect(supply.plus(), nowNanos -> gyro.supplyVolts() / supply.divider(), 0);
    }
  }
}

package starling.sensor.ads1115;

import static starling.sensor.SensorCounter.INVALID_SAMPLES;

import java.util.List;
import org.jetbrains.annotations.ApiStatus;
import starling.sensor.Channel;
import starling.sensor.Driver;
import starling.sensor.DriverContext;
import starling.sensor.SensorSetup;
import starling.sensor.Settings;
import starling.sensor.chip.ChipSetup;
import starling.sensor.chip.Selection;

/** The {@code co-linear} driver: an electrochemical cell with its amplifier, or a transmitter. */
@ApiStatus.Internal
public final class LinearCoDriver implements Driver {
  private static final double EMULATED_NOISE_PPM = 0.5;
  private static final String BELOW_ZERO =
      "the output is far below zero_volts: look for a broken wire, or calibrate the zero again";

  @Override
  public String name() {
    return "co-linear";
  }

  @Override
  public SensorSetup configure(Settings settings, List<String> channels, DriverContext context) {
    AnalogWiring wiring = AnalogWiring.read(settings, context, 4.096, 128);
    settings.require("zero_volts", "0.4");
    double zeroVolts = settings.number("zero_volts", 0, -50, 50);
    double voltsPerPpm = slope(settings, zeroVolts);
    double floorPpm = -settings.positive("zero_tolerance", 20);
    double resolution = Math.abs(wiring.input().volts(1) / voltsPerPpm);
    Selection selection =
        new Selection(
            settings,
            channels,
            List.of(wiring.aged(new Channel("co", "ppm", resolution).atLeast(0))));
    wiring.carries(context, wiring.cadence().perSecond());
    return new ChipSetup(
        selection,
        node ->
            new AnalogSensor(node.board(), selection, wiring, List.of(wiring.input())) {
              @Override
              void accept(double[] inputVolts, long nowNanos) {
                // Noise a little below zero is kept: cutting it off would bias the mean.
                double ppm = (inputVolts[0] - zeroVolts) / voltsPerPpm;
                if (ppm < floorPpm) {
                  miss(INVALID_SAMPLES, BELOW_ZERO);
                } else {
                  publish(ppm, "");
                }
              }
            },
        (board, world) ->
            wiring.connect(
                board,
                nowNanos -> zeroVolts + voltsPerPpm * world.value("co", nowNanos),
                EMULATED_NOISE_PPM * Math.abs(voltsPerPpm)));
  }

  /** As stated, or from a second calibration point. */
  private static double slope(Settings settings, double zeroVolts) {
    double stated = settings.number("volts_per_ppm", 1, -10, 10);
    double spanVolts = settings.number("span_volts", zeroVolts + 1, -50, 50);
    double spanPpm = settings.positive("span_ppm", 1);
    boolean twoPoints = settings.has("span_volts") || settings.has("span_ppm");
    if (!twoPoints) {
      settings.require("volts_per_ppm", "0.0032");
    } else if (settings.has("volts_per_ppm")) {
      settings.problem("volts_per_ppm", "span_volts and span_ppm give it too: keep one of the two");
    } else {
      settings.require("span_volts", "2.0");
      settings.require("span_ppm", "500");
    }
    double slope = twoPoints ? (spanVolts - zeroVolts) / spanPpm : stated;
    if (!(Math.abs(slope) >= 1e-9 && Math.abs(slope) <= 100)) {
      settings.problem(
          twoPoints ? "span_volts" : "volts_per_ppm",
          "the output must change with the gas: write this sensor's own calibration");
      return 1;
    }
    return slope;
  }
}

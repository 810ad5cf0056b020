package starling.sensor.ads1115;

import static starling.sensor.SensorCounter.BUS_ERRORS;
import static starling.sensor.SensorCounter.INVALID_SAMPLES;
import static starling.sensor.chip.Nanos.SECOND;

import java.util.List;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;
import starling.sensor.bus.Board;
import starling.sensor.bus.OutputPin;
import starling.sensor.chip.Pins;
import starling.sensor.chip.Selection;

/** Reads a metal-oxide element once it is warm; an MQ-7 at the end of each heater cycle. */
final class PowerLawCoSensor extends AnalogSensor {
  private static final long HOT_NANOS = 60 * SECOND;
  private static final long COOL_NANOS = 90 * SECOND;
  private static final long CYCLE_TICK_NANOS = SECOND / 4;
  private static final double LOW_RAIL_FRACTION = 0.001;
  private static final double HIGH_RAIL_FRACTION = 0.98;
  private static final String AT_RAIL =
      "the sensor's output is at a supply rail: check its wiring, `supply` and `divider`";
  private static final String UNCYCLED =
      "an MQ-7 with no heater cycle gives an uncalibrated value: switch its heater with heater_pin";

  private final PowerLaw law;
  private final @Nullable OutputPin heater;
  private final String pinProblem;
  private final long warmNanos;
  private boolean cycling;
  private boolean hot;
  private boolean readThisCycle;
  private long phaseStartNanos;

  PowerLawCoSensor(
      Board board,
      Selection selection,
      AnalogWiring wiring,
      PowerLaw law,
      OptionalInt heaterPin,
      long warmUpNanos) {
    super(board, selection, wiring, List.of(wiring.input()));
    this.law = law;
    heater = heaterPin.isPresent() ? board.output(heaterPin.getAsInt()) : null;
    pinProblem = Pins.unusable(heaterPin);
    warmNanos = board.nowNanos() + warmUpNanos;
    if (heater != null) {
      // The element must not be left hot while the cycle waits for its converter.
      heater.set(false);
    }
  }

  @Override
  long nextReadingNanos(long lastNanos) {
    return heater == null ? super.nextReadingNanos(lastNanos) : lastNanos + CYCLE_TICK_NANOS;
  }

  @Override
  boolean isReadable(long nowNanos) {
    return (heater == null || cycle(heater, nowNanos)) && nowNanos - warmNanos >= 0;
  }

  /** Runs the heater, and tells whether the cool phase is in its last second and not yet read. */
  private boolean cycle(OutputPin pin, long nowNanos) {
    if (!cycling || nowNanos - phaseStartNanos >= (hot ? HOT_NANOS : COOL_NANOS)) {
      hot = !cycling || !hot;
      phaseStartNanos = nowNanos;
      readThisCycle = false;
      cycling = pin.set(hot);
      if (!cycling) {
        fail(BUS_ERRORS, Pins.cause(pin, pinProblem));
      }
    }
    return !hot && !readThisCycle && nowNanos - phaseStartNanos >= COOL_NANOS - SECOND;
  }

  @Override
  void accept(double[] inputVolts, long nowNanos) {
    double fraction = inputVolts[0] / law.supplyVolts();
    if (fraction <= LOW_RAIL_FRACTION || fraction >= HIGH_RAIL_FRACTION) {
      miss(INVALID_SAMPLES, AT_RAIL);
    } else {
      readThisCycle = true;
      publish(law.ppm(inputVolts[0]), law.cycled() && heater == null ? UNCYCLED : "");
    }
  }
}

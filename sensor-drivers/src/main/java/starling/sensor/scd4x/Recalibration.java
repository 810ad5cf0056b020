package starling.sensor.scd4x;

import static starling.sensor.chip.Nanos.MINUTE;

import java.util.concurrent.atomic.AtomicLongArray;
import starling.sensor.SensorContext;
import starling.sensor.chip.Address;

/**
 * A forced recalibration, made once for each chip and level. Were it repeated at every start, a
 * node that reboots in stale air would spoil its own calibration.
 */
final class Recalibration {
  private static final long FORMAT = 1;
  private static final long MEASURE_FIRST_NANOS = 3 * MINUTE;
  private static final int REFUSED = 0xFFFF;
  private static final int NO_CORRECTION = 0x8000;

  private final int ppm;

  /** The format, then the level in bits 63:48 above the serial number. */
  private final AtomicLongArray memory;

  private String outcome = "";

  Recalibration(SensorContext node, Address address, int ppm) {
    this.ppm = ppm;
    memory = ppm == 0 ? new AtomicLongArray(2) : node.memory("scd4x-bus" + address.bus(), 2);
  }

  int ppm() {
    return ppm;
  }

  boolean isDue(long serial, long measuringNanos) {
    boolean done = memory.get(0) == FORMAT && memory.get(1) == stamp(serial);
    return ppm != 0 && !done && outcome.isEmpty() && measuringNanos >= MEASURE_FIRST_NANOS;
  }

  /** Takes the chip's answer. It comes once in a run at most, so its message may be built. */
  void finish(long serial, int answer) {
    if (answer == REFUSED) {
      outcome = "the chip refused to recalibrate: restart the node to try again";
      return;
    }
    memory.set(0, FORMAT);
    memory.set(1, stamp(serial));
    outcome = "recalibrated by " + (answer - NO_CORRECTION) + " ppm: remove recalibrate_to";
  }

  String outcome() {
    return outcome;
  }

  private long stamp(long serial) {
    return (long) ppm << 48 | serial;
  }
}

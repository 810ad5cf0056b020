package starling.sensor.sgp30;

import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLongArray;
import starling.sensor.SensorContext;
import starling.sensor.chip.Address;

/** One chip's baseline across restarts: eCO2's word in bits 31:16, and TVOC's below it. */
final class StoredBaseline {
  static final long NONE = 0;

  private static final long FORMAT = 1;
  private static final int FORMAT_SLOT = 0;
  private static final int SERIAL_SLOT = 1;
  private static final int SAVED_MILLIS_SLOT = 2;
  private static final int BASELINE_SLOT = 3;
  private static final long MAX_AGE_MILLIS = TimeUnit.DAYS.toMillis(7);

  /** A Pi wakes up a little behind the time at which it stopped. Far behind, the age is unknown. */
  private static final long MIN_AGE_MILLIS = -TimeUnit.DAYS.toMillis(1);

  private final SensorContext context;
  private final AtomicLongArray memory;

  StoredBaseline(SensorContext context, Address address) {
    this.context = context;
    memory = context.memory("sgp30-bus" + address.bus(), 4);
  }

  /** This very chip's baseline, if it is recent; else {@link #NONE}. */
  long load(long serial) {
    long ageMillis = context.utcMillis() - memory.get(SAVED_MILLIS_SLOT);
    boolean usable =
        memory.get(FORMAT_SLOT) == FORMAT
            && memory.get(SERIAL_SLOT) == serial
            && ageMillis > MIN_AGE_MILLIS
            && ageMillis < MAX_AGE_MILLIS
            && isWhole(memory.get(BASELINE_SLOT));
    return usable ? memory.get(BASELINE_SLOT) : NONE;
  }

  /** The serial number is written last, as another thread may be copying the slots to disk. */
  void save(long serial, long baseline) {
    if (isWhole(baseline)) {
      memory.set(FORMAT_SLOT, FORMAT);
      memory.set(BASELINE_SLOT, baseline);
      memory.set(SAVED_MILLIS_SLOT, context.utcMillis());
      memory.set(SERIAL_SLOT, serial);
    }
  }

  private static boolean isWhole(long baseline) {
    return baseline >> 16 > 0 && baseline >> 32 == 0 && (baseline & 0xFFFF) != 0;
  }
}

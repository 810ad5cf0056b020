package starling.sensor.vl53l0x;

import static starling.sensor.chip.Nanos.HOUR;
import static starling.sensor.chip.Nanos.MILLISECOND;
import static starling.sensor.chip.Nanos.SECOND;

import java.util.List;
import java.util.OptionalInt;
import starling.sensor.DriverContext;
import starling.sensor.Settings;
import starling.sensor.chip.Address;
import starling.sensor.chip.BootAddress;
import starling.sensor.chip.Pins;

/**
 * One ranger's settings.
 *
 * @param address the one to give the chip, which forgets it at every reset
 * @param signalLimit in millions of counts a second
 * @param continuous back to back, rather than once a step
 */
record Vl53l0xSettings(
    Address address,
    OptionalInt xshut,
    long budgetNanos,
    boolean longRange,
    double signalLimit,
    boolean continuous,
    long recalibrationNanos,
    long periodNanos) {
  static final double DEFAULT_SIGNAL_LIMIT = 0.25;
  private static final long MIN_BUDGET_NANOS = 20 * MILLISECOND;

  static Vl53l0xSettings read(Settings settings, DriverContext context) {
    int device = settings.integer("address", BootAddress.DEVICE, 0x08, 0x77);
    Address address = new Address(Address.readBus(settings), device);
    OptionalInt xshut = Pins.read(settings, "xshut", context);
    BootAddress.claim(address, xshut.isPresent(), settings, context);
    long fitting = Math.max(MIN_BUDGET_NANOS, context.periodNanos() * 3 / 4);
    long budgetNanos = settings.nanos("timing_budget", Math.min(33 * MILLISECOND, fitting));
    if (budgetNanos < MIN_BUDGET_NANOS || budgetNanos > SECOND) {
      settings.problem("timing_budget", "write a span from \"20ms\" to \"1s\"");
    }
    long recalibrationNanos = settings.nanos("recalibration", HOUR);
    if (recalibrationNanos < 10 * SECOND) {
      settings.problem("recalibration", "write a span of \"10s\" or more");
    }
    boolean longRange = settings.flag("long_range", false);
    return new Vl53l0xSettings(
        address,
        xshut,
        budgetNanos,
        longRange,
        settings.number("signal_limit", longRange ? 0.1 : DEFAULT_SIGNAL_LIMIT, 0.01, 511),
        settings.choice("mode", "continuous", List.of("continuous", "single")).equals("continuous"),
        recalibrationNanos,
        context.periodNanos());
  }
}

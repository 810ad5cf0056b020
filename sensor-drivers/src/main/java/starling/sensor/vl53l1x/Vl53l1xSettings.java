package starling.sensor.vl53l1x;

import static starling.sensor.chip.Nanos.MILLISECOND;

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
 * @param budgetMillis one of {@link #BUDGETS_MILLIS}
 */
record Vl53l1xSettings(Address address, OptionalInt xshut, boolean longRange, int budgetMillis) {
  /** Those for which ST publishes the timeouts. */
  static final List<Integer> BUDGETS_MILLIS = List.of(20, 33, 50, 100, 200, 500);

  /** The least that reaches 4 m is 140 ms. */
  private static final int LONGEST_USUAL_MILLIS = 200;

  /** The chip needs this long between measurements. */
  private static final int REST_MILLIS = 5;

  /** ST's factor on the interval, which allows for the chip's oscillator. */
  static final double INTERVAL_MARGIN = 1.075;

  static Vl53l1xSettings read(Settings settings, DriverContext context) {
    Address address =
        new Address(
            Address.readBus(settings), settings.integer("address", BootAddress.DEVICE, 0x08, 0x77));
    OptionalInt xshut = Pins.read(settings, "xshut", context);
    BootAddress.claim(address, xshut.isPresent(), settings, context);
    boolean longRange = settings.flag("long_range", true);
    List<Integer> budgets = BUDGETS_MILLIS.subList(longRange ? 1 : 0, BUDGETS_MILLIS.size());
    int fitting = budgets.get(0);
    for (int millis : budgets) {
      boolean fits =
          millis <= LONGEST_USUAL_MILLIS && millis * MILLISECOND <= context.periodNanos() * 3 / 4;
      fitting = fits ? millis : fitting;
    }
    long nanos = settings.nanos("timing_budget", fitting * MILLISECOND);
    if (budgets.stream().noneMatch(millis -> millis * MILLISECOND == nanos)) {
      settings.problem("timing_budget", "write one of " + budgets + " ms, such as \"100ms\"");
      return new Vl53l1xSettings(address, xshut, longRange, fitting);
    }
    return new Vl53l1xSettings(address, xshut, longRange, (int) (nanos / MILLISECOND));
  }

  /** From the start of one measurement to that of the next, before the margin. */
  int intervalMillis() {
    return budgetMillis + REST_MILLIS;
  }

  long budgetNanos() {
    return budgetMillis * MILLISECOND;
  }

  /** How often to ask whether a measurement is done. */
  long pollNanos() {
    return budgetNanos() / 10;
  }
}

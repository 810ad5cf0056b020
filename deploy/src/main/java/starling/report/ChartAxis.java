package starling.report;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;

/**
 * One axis of a chart.
 *
 * @param title with the unit
 */
record ChartAxis(String title, double low, double high, boolean logarithmic, List<Tick> ticks) {
  /** Few enough labels to fit across a phone. */
  static final int MOST_TICKS = 6;

  record Tick(double value, String label) {}

  /** An axis from exactly {@code low} to {@code high}, with round ticks. */
  static ChartAxis exact(String title, double low, double high) {
    if (!(high - low > 1e-12 * Math.max(Math.abs(low), Math.abs(high))) || high - low < 1e-100) {
      double middle = Double.isFinite(low) ? low : 0;
      double room = Math.max(1, Math.abs(middle) * 1e-3);
      return exact(title, middle - room, middle + room);
    }
    BigDecimal stride = stride((high - low) / MOST_TICKS);
    List<Tick> ticks = new ArrayList<>();
    for (long i = (long) Math.ceil(low / stride.doubleValue()); ticks.size() <= MOST_TICKS; i++) {
      BigDecimal value = stride.multiply(BigDecimal.valueOf(i));
      if (value.doubleValue() > high) {
        break;
      }
      ticks.add(new Tick(value.doubleValue(), label(value)));
    }
    return new ChartAxis(title, low, high, false, ticks);
  }

  /** An axis with a little room beyond the data. */
  static ChartAxis around(String title, double low, double high) {
    double room = (high - low) / 20;
    return exact(title, low - room, high + room);
  }

  /** An axis of whole numbers. */
  static ChartAxis counts(String title, double low, double high) {
    ChartAxis axis = exact(title, low - 0.5, high + 0.5);
    List<Tick> whole = axis.ticks.stream().filter(tick -> tick.value % 1 == 0).toList();
    return new ChartAxis(title, axis.low, axis.high, false, whole);
  }

  /** An axis for amounts that cannot be negative. */
  static ChartAxis fromZero(String title, double high) {
    return exact(title, 0, high > 0 ? high * 1.05 : 1);
  }

  /** An axis in powers of ten, for values above zero. */
  static ChartAxis logarithmic(String title, double low, double high) {
    int first = (int) Math.floor(Math.log10(low));
    int last = Math.max(first + 1, (int) Math.ceil(Math.log10(high)));
    List<Tick> ticks = new ArrayList<>();
    for (int power = first; power <= last; power += (last - first) / MOST_TICKS + 1) {
      ticks.add(new Tick(Math.pow(10, power), label(BigDecimal.ONE.scaleByPowerOfTen(power))));
    }
    return new ChartAxis(title, Math.pow(10, first), Math.pow(10, last), true, ticks);
  }

  /** The smallest of 1, 2 and 5 times a power of ten that is at least {@code least}. */
  private static BigDecimal stride(double least) {
    BigDecimal power = BigDecimal.ONE.scaleByPowerOfTen((int) Math.floor(Math.log10(least)));
    for (int factor : new int[] {1, 2, 5}) {
      if (power.doubleValue() * factor >= least) {
        return power.multiply(BigDecimal.valueOf(factor));
      }
    }
    return power.scaleByPowerOfTen(1);
  }

  private static String label(BigDecimal value) {
    BigDecimal shortest = value.round(MathContext.DECIMAL64).stripTrailingZeros();
    String plain = value.signum() == 0 ? "0" : shortest.toPlainString();
    return (plain.length() > 10 ? shortest.toString() : plain).replace('-', '−');
  }

  /** Where a value lies, from 0 to 1. What is beyond the axis lies on its end. */
  double share(double value) {
    double share =
        logarithmic
            ? Math.log(Math.max(value, low) / low) / Math.log(high / low)
            : (value - low) / (high - low);
    return Math.max(0, Math.min(1, share));
  }
}

package starling.fusion.trust;

/** Finds the median of some numbers, in linear time on average and with no allocation. */
public final class Median {
  private final double[] values;
  private int size;

  /** Creates one with room for {@code capacity} numbers. */
  public Median(int capacity) {
    values = new double[capacity];
  }

  /** Drops the numbers. */
  public Median clear() {
    size = 0;
    return this;
  }

  /** Takes a number. */
  public void add(double value) {
    values[size++] = value;
  }

  int size() {
    return size;
  }

  /** The lower median. Like the other queries, it needs at least one number. */
  double low() {
    return select((size - 1) / 2);
  }

  double high() {
    return select(size / 2);
  }

  /** The same as {@link #high}, but quicker straight after {@link #low}. */
  double highAfterLow() {
    double least = values[size / 2];
    for (int i = size / 2 + 1; i < size && size % 2 == 0; i++) {
      least = values[i] < least ? values[i] : least;
    }
    return least;
  }

  /** The median. It needs at least one number. */
  public double value() {
    double low = low();
    return low + (highAfterLow() - low) / 2;
  }

  /** The number that would have the index {@code rank} if they were sorted (Hoare's selection). */
  double select(int rank) {
    int from = 0;
    int to = size - 1;
    while (from < to) {
      double pivot = values[rank];
      int i = from;
      int j = to;
      while (i <= j) {
        while (values[i] < pivot) {
          i++;
        }
        while (pivot < values[j]) {
          j--;
        }
        if (i <= j) {
          double held = values[i];
          values[i++] = values[j];
          values[j--] = held;
        }
      }
      from = j < rank ? i : from;
      to = rank < i ? j : to;
    }
    return values[rank];
  }
}

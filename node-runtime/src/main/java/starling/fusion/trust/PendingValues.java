package starling.fusion.trust;

/** A few of one sensor's values on one axis, oldest first, that wait for a decision. */
final class PendingValues {
  final double[] values;
  final double[] variances;
  final long[] steps;
  int size;

  PendingValues(int capacity) {
    values = new double[capacity];
    variances = new double[capacity];
    steps = new long[capacity];
  }

  boolean isFull() {
    return size == values.length;
  }

  void add(double value, double variance, long step) {
    values[size] = value;
    variances[size] = variance;
    steps[size++] = step;
  }

  void removeOldest() {
    size--;
    System.arraycopy(values, 1, values, 0, size);
    System.arraycopy(variances, 1, variances, 0, size);
    System.arraycopy(steps, 1, steps, 0, size);
  }
}

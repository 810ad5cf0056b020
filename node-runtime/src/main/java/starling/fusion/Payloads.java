package starling.fusion;

import java.nio.ByteBuffer;

/** Vectors and symmetric matrices in a round's payload: doubles, a matrix as its lower triangle. */
public final class Payloads {
  /** No estimator's numbers come near this; products of smaller ones cannot overflow. */
  private static final double LARGEST = 1e100;

  private Payloads() {}

  /** The bytes of a vector of n numbers together with an n by n symmetric matrix. */
  public static int pairBytes(int n) {
    return Double.BYTES * (n + n * (n + 1) / 2);
  }

  /** Writes the first n numbers. */
  public static void putVector(ByteBuffer out, double[] vector, int n) {
    for (int i = 0; i < n; i++) {
      out.putDouble(vector[i]);
    }
  }

  /** Writes a symmetric n by n matrix. */
  public static void putSymmetric(ByteBuffer out, double[] matrix, int n) {
    for (int i = 0; i < n; i++) {
      for (int j = 0; j <= i; j++) {
        out.putDouble(matrix[i * n + j]);
      }
    }
  }

  /** Reads n numbers; false if they are not all there and sane. */
  public static boolean getVector(ByteBuffer in, double[] vector, int n) {
    boolean sane = in.remaining() >= n * Double.BYTES;
    for (int i = 0; i < n && sane; i++) {
      vector[i] = in.getDouble();
      sane = Math.abs(vector[i]) <= LARGEST;
    }
    return sane;
  }

  /** Reads a symmetric n by n matrix; false if its numbers are not all there and sane. */
  public static boolean getSymmetric(ByteBuffer in, double[] matrix, int n) {
    boolean sane = in.remaining() >= n * (n + 1) / 2 * Double.BYTES;
    for (int i = 0; i < n; i++) {
      for (int j = 0; j <= i && sane; j++) {
        double entry = in.getDouble();
        matrix[i * n + j] = entry;
        matrix[j * n + i] = entry;
        sane = Math.abs(entry) <= LARGEST;
      }
    }
    return sane;
  }
}

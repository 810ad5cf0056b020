package starling.fusion.kalman;

import java.nio.ByteBuffer;
import starling.filter.Model;
import starling.filter.kernel.Matrices;
import starling.fusion.Payloads;

/**
 * An information pair: (P^-1, P^-1 x) of an estimate, or the sums (H' R^-1 H, H' R^-1 y) of some
 * readings. Independent pairs add. Packed, it is the vector and then the matrix's lower triangle,
 * over some of the states.
 */
public final class Information {
  private static final double[] ZEROS = new double[Model.MAX_STATES * Model.MAX_STATES];

  /** States by states, symmetric. */
  public final double[] matrix;

  /** A number for each state. */
  public final double[] vector;

  private final int n;

  /** No information on so many states. */
  public Information(int states) {
    n = states;
    matrix = new double[n * n];
    vector = new double[n];
  }

  /** The numbers in a packed pair over so many states. */
  public static int packedSize(int states) {
    return states + states * (states + 1) / 2;
  }

  /** Takes all information away. */
  public void clear() {
    // Under the C1 compiler, which nodes use, a copy is quicker than a fill.
    System.arraycopy(ZEROS, 0, matrix, 0, matrix.length);
    System.arraycopy(ZEROS, 0, vector, 0, n);
  }

  /** Whether it says nothing. */
  public boolean isEmpty() {
    for (int i = 0; i < n; i++) {
      if (matrix[i * n + i] != 0 || vector[i] != 0) {
        return false;
      }
    }
    return true;
  }

  /** Becomes a copy of another pair. */
  public void set(Information other) {
    System.arraycopy(other.matrix, 0, matrix, 0, matrix.length);
    System.arraycopy(other.vector, 0, vector, 0, n);
  }

  /** Adds a multiple of another pair. */
  public void add(double factor, Information other) {
    Matrices.addScaled(matrix, factor, other.matrix, matrix.length);
    Matrices.addScaled(vector, factor, other.vector, n);
  }

  /** Multiplies the pair. */
  public void scale(double factor) {
    Matrices.scale(matrix, factor, matrix.length);
    Matrices.scale(vector, factor, n);
  }

  /** Packs the pair into the start of an array. */
  public void pack(int[] states, double[] out) {
    for (int i = 0; i < states.length; i++) {
      out[i] = vector[states[i]];
    }
    packMatrix(states, out, states.length);
  }

  /** Packs the matrix alone, from an offset. */
  public void packMatrix(int[] states, double[] out, int offset) {
    int at = offset;
    for (int i = 0; i < states.length; i++) {
      for (int j = 0; j <= i; j++) {
        out[at++] = matrix[states[i] * n + states[j]];
      }
    }
  }

  /** The reverse of {@link #pack}. Entries of other states are left alone. */
  public void unpack(int[] states, double[] in) {
    for (int i = 0; i < states.length; i++) {
      vector[states[i]] = in[i];
    }
    unpackMatrix(states, in, states.length);
  }

  /** The reverse of {@link #packMatrix}. */
  public void unpackMatrix(int[] states, double[] in, int offset) {
    int at = offset;
    for (int i = 0; i < states.length; i++) {
      for (int j = 0; j <= i; j++) {
        matrix[states[i] * n + states[j]] = in[at];
        matrix[states[j] * n + states[i]] = in[at++];
      }
    }
  }

  /** Writes the pair, packed. {@code scratch} holds it on the way. */
  public void write(ByteBuffer out, int[] states, double[] scratch) {
    pack(states, scratch);
    Payloads.putVector(out, scratch, packedSize(states.length));
  }

  /** The reverse of {@link #write}; false if the numbers are not all there and sane. */
  public boolean read(ByteBuffer in, int[] states, double[] scratch) {
    boolean sane = Payloads.getVector(in, scratch, packedSize(states.length));
    if (sane) {
      unpack(states, scratch);
    }
    return sane;
  }
}

package starling.fusion.kalman;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.stream.IntStream;
import starling.filter.Angles;
import starling.fusion.Reading;
import starling.fusion.Readings;
import starling.fusion.Subject;

/**
 * Each node counts an angle's whole turns in its own way. So a payload says where its sender has
 * each angle, and the receiver shifts the rest of it by the turns between them.
 */
public final class AngleUnwrapping {
  private final int n;
  private final int[] axes;
  private final int[] states;
  private final double[] own;
  private final double[] heard;

  /** For a subject's angle axes, of which there may be none. */
  public AngleUnwrapping(Subject subject) {
    n = subject.model().states();
    axes = IntStream.range(0, subject.axes().size()).filter(subject::isAngle).toArray();
    states = Arrays.stream(axes).map(subject::firstState).toArray();
    own = new double[axes.length];
    heard = new double[axes.length];
    reset();
  }

  /** Its size on the wire. */
  public static int bytes(Subject subject) {
    return Double.BYTES * Integer.bitCount(subject.angles());
  }

  /** Follows the prediction or, until there is one, brings the readings onto one count. */
  public void follow(Belief predicted, Readings readings) {
    for (int i = 0; i < axes.length; i++) {
      if (predicted.known()) {
        own[i] = predicted.state[states[i]];
      }
      for (int r = 0; r < readings.size(); r++) {
        Reading reading = readings.get(r);
        if (reading.has(axes[i]) && (reading.age == 0 || !predicted.known())) {
          double value = reading.values[axes[i]];
          reading.values[axes[i]] = Double.isNaN(own[i]) ? value : Angles.unwrap(value, own[i]);
          own[i] = predicted.known() ? own[i] : reading.values[axes[i]];
        }
      }
    }
  }

  /** Writes where this node has each angle; NaN if nowhere yet. */
  public void write(ByteBuffer out) {
    for (double angle : own) {
      out.putDouble(angle);
    }
  }

  /** Reads where a sender has them; false if they are not all there and sane. */
  public boolean read(ByteBuffer in) {
    boolean sane = in.remaining() >= heard.length * Double.BYTES;
    for (int i = 0; i < heard.length && sane; i++) {
      heard[i] = in.getDouble();
      sane = Double.isNaN(heard[i]) || Math.abs(heard[i]) < 1e15;
    }
    return sane;
  }

  /** Whether there are any angles. */
  public boolean any() {
    return axes.length > 0;
  }

  /** Brings a state from the sender last read onto this node's count. */
  public void shift(double[] state) {
    for (int i = 0; i < axes.length; i++) {
      state[states[i]] += degreesToAdd(i);
    }
  }

  /** The same for an information pair. */
  public void shift(Information pair) {
    for (int i = 0; i < axes.length; i++) {
      double degrees = degreesToAdd(i);
      for (int row = 0; row < n; row++) {
        pair.vector[row] += pair.matrix[row * n + states[i]] * degrees;
      }
    }
  }

  private double degreesToAdd(int i) {
    if (Double.isNaN(own[i])) {
      own[i] = heard[i];
    }
    return Double.isNaN(heard[i]) ? 0 : 360 * Math.rint((own[i] - heard[i]) / 360);
  }

  /** Has the angles nowhere. */
  public void reset() {
    Arrays.fill(own, Double.NaN);
  }
}

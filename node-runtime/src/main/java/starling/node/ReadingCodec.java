package starling.node;

import java.nio.ByteBuffer;
import starling.filter.UfirFilter;
import starling.fusion.Reading;

/**
 * The one codec of a reading. A frame of readings is a run of these:
 *
 * <pre>
 * flags and sensor 1 | axes 1 or 2 | [origin 2] | [relays 1] | [age 2] | values 8 each | [covariance]
 * </pre>
 *
 * The first byte's top four bits say which bracketed fields are there; its low four number the
 * sensor. The axes are a bit mask, of two bytes if the model has more than eight. The covariance is
 * the lower triangle over the axes present, in doubles.
 */
public final class ReadingCodec {
  /** The most sensors on one node. */
  public static final int MAX_SENSORS = 16;

  /** What a reading grows by when it is sent after its step. */
  public static final int AGE_BYTES = 2;

  private static final int HAS_ORIGIN = 0x80;
  private static final int HAS_RELAYS = 0x40;
  private static final int HAS_AGE = 0x20;
  private static final int HAS_COVARIANCE = 0x10;

  private final int axisCount;
  private final int maskBytes;
  private final int hops;

  /** A codec for a model of so many axes, in a network whose readings cross so many links. */
  public ReadingCodec(int axisCount, int hops) {
    this.axisCount = axisCount;
    this.hops = hops;
    maskBytes = axisCount > Byte.SIZE ? 2 : 1;
  }

  /** The bytes of a reading with so many values. */
  public int bytes(int values, boolean covariance, boolean relayed, boolean late) {
    int numbers = values + (covariance ? values * (values + 1) / 2 : 0);
    return 1 + maskBytes + (relayed ? 3 : 0) + (late ? AGE_BYTES : 0) + Double.BYTES * numbers;
  }

  /** Appends a reading; false, writing nothing, if there is no room. */
  boolean write(Reading reading, int sender, ByteBuffer out) {
    boolean relayed = reading.origin != sender;
    int values = Integer.bitCount(reading.axes);
    if (out.remaining() < bytes(values, reading.varying, relayed, reading.age > 0)) {
      return false;
    }
    int flags =
        (relayed ? HAS_ORIGIN | HAS_RELAYS : 0)
            | (reading.age > 0 ? HAS_AGE : 0)
            | (reading.varying ? HAS_COVARIANCE : 0);
    out.put((byte) (flags | reading.sensor));
    if (maskBytes == 2) {
      out.put((byte) (reading.axes >> Byte.SIZE));
    }
    out.put((byte) reading.axes);
    if (relayed) {
      out.putShort((short) reading.origin).put((byte) reading.relays);
    }
    if (reading.age > 0) {
      out.putShort((short) reading.age);
    }
    writeNumbers(reading, out);
    return true;
  }

  private void writeNumbers(Reading reading, ByteBuffer out) {
    for (int axis = 0; axis < axisCount; axis++) {
      if (reading.has(axis)) {
        out.putDouble(reading.values[axis]);
      }
    }
    for (int a = 0; a < axisCount && reading.varying; a++) {
      for (int b = 0; b <= a; b++) {
        if (reading.has(a) && reading.has(b)) {
          out.putDouble(reading.covariance[a * axisCount + b]);
        }
      }
    }
  }

  /** Reads the next reading, with its age as of the frame's step; false if it makes no sense. */
  public boolean read(ByteBuffer in, int sender, Reading reading) {
    if (in.remaining() < 1 + maskBytes) {
      return false;
    }
    int flags = in.get() & 0xFF;
    boolean relayed = (flags & HAS_ORIGIN) != 0;
    boolean late = (flags & HAS_AGE) != 0;
    reading.varying = (flags & HAS_COVARIANCE) != 0;
    reading.sensor = flags % MAX_SENSORS;
    reading.axes = maskBytes == 2 ? in.getShort() & 0xFFFF : in.get() & 0xFF;
    int length = bytes(Integer.bitCount(reading.axes), reading.varying, relayed, late);
    if (reading.axes == 0
        || reading.axes >> axisCount != 0
        || in.remaining() < length - 1 - maskBytes) {
      return false;
    }
    reading.origin = relayed ? in.getShort() & 0xFFFF : sender;
    reading.relays = Math.min(hops - 1, relayed ? in.get() & 0xFF : hops);
    reading.age = late ? in.getShort() & 0xFFFF : 0;
    return readNumbers(in, reading);
  }

  private boolean readNumbers(ByteBuffer in, Reading reading) {
    boolean sane = true;
    for (int axis = 0; axis < axisCount; axis++) {
      if (reading.has(axis)) {
        reading.values[axis] = in.getDouble();
        sane &= isUsable(reading.values[axis]);
      }
    }
    for (int a = 0; a < axisCount && reading.varying; a++) {
      for (int b = 0; b <= a; b++) {
        double entry = reading.has(a) && reading.has(b) ? in.getDouble() : 0;
        reading.covariance[a * axisCount + b] = entry;
        reading.covariance[b * axisCount + a] = entry;
        sane &= (a == b && reading.has(a)) ? isUsableVariance(entry) : Double.isFinite(entry);
      }
    }
    return sane;
  }

  static boolean isUsable(double value) {
    return Math.abs(value) <= UfirFilter.MAX_READING;
  }

  static boolean isUsableVariance(double variance) {
    return variance >= 1e-60 && variance <= 1e60;
  }
}

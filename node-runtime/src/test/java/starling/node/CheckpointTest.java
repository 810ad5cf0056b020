package starling.node;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.ByteBuffer;
import org.junit.jupiter.api.Test;

/** What a checkpoint outlives. The recorder's tests show that it holds all that a node needs. */
class CheckpointTest {
  static final class Original {
    final double[] state = {1, 2};
    double a = 3;
    double b = 4;
  }

  static final class Renamed {
    final double[] estimate = new double[2];
    double z;
    double y;
  }

  static final class Retyped {
    final double[] state = new double[2];
    double a;
    long b;
  }

  private static ByteBuffer saved() {
    Checkpoint checkpoint = new Checkpoint(new Original());
    ByteBuffer bytes = ByteBuffer.allocate((int) checkpoint.bytes());
    assertTrue(checkpoint.save(bytes));
    return bytes.flip();
  }

  @Test
  void classesAndFieldsMayBeRenamed() {
    Renamed renamed = new Renamed();
    assertTrue(new Checkpoint(renamed).restore(saved()));
    assertArrayEquals(new double[] {1, 2}, renamed.estimate);
    assertEquals(3, renamed.z);
    assertEquals(4, renamed.y);
  }

  @Test
  void anotherLayoutOfTheSameLengthIsRefused() {
    Retyped retyped = new Retyped();
    assertFalse(new Checkpoint(retyped).restore(saved()));
    assertEquals(0, retyped.a);
  }
}

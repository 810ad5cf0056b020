package starling.radio.frame;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.HashSet;
import java.util.Set;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DuplicateWindowTest {
  private final DuplicateWindow window = new DuplicateWindow();

  /** Against a set of every frame seen, through many wraps of the sequence number. */
  @ParameterizedTest
  @ValueSource(ints = {1, 3, 50})
  void noFrameGetsInTwiceAndNoRecentOneIsRefused(int framesPerTick) {
    SplittableRandom random = new SplittableRandom(framesPerTick);
    Set<Integer> seen = new HashSet<>(Set.of(0));
    window.startAt(0, 0);
    int newest = 0;
    for (int i = 0; i < 100_000; i++) {
      int number =
          switch (random.nextInt(8)) {
            case 0 -> random.nextInt(newest + 1);
            case 1 -> Math.max(0, newest - 4096 + random.nextInt(-64, 64));
            case 2, 3 -> Math.max(0, newest - random.nextInt(70));
            default -> newest + random.nextInt(1, random.nextInt(200) == 0 ? 200 : 4);
          };
      boolean expected = !seen.contains(number) && number > newest - 64;
      boolean admitted =
          window.admit(
              number / framesPerTick, number & Frame.SEQUENCE_MASK, 64 / framesPerTick + 1);
      assertEquals(expected, admitted, "frame " + number + " after " + newest);
      if (admitted) {
        seen.add(number);
        newest = Math.max(newest, number);
      }
    }
    assertEquals(newest + 1 - seen.size(), window.missing());
  }

  @Test
  void aSenderIsHeardAgainAfterAnyNumberOfLostFrames() {
    long number = 0;
    window.startAt(0, 0);
    for (int lost : new int[] {2046, 2047, 2048, 4094, 4095, 4096, 100_000}) {
      long before = number;
      number += lost + 1;
      assertTrue(window.admit(number, (int) number & Frame.SEQUENCE_MASK, 1000));
      assertFalse(window.admit(number, (int) number & Frame.SEQUENCE_MASK, 1000));
      assertFalse(window.admit(before, (int) before & Frame.SEQUENCE_MASK, 1000));
    }
  }
}

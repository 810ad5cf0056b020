package starling.radio.frame;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static starling.radio.frame.FrameCounter.CUT_SHORT;
import static starling.radio.frame.FrameCounter.DAMAGED;
import static starling.radio.frame.FrameCounter.MISMATCHED;
import static starling.radio.frame.FrameCounter.NO_ROOM;
import static starling.radio.frame.FrameCounter.OTHER_KEY;
import static starling.radio.frame.FrameCounter.RECEIVED;
import static starling.radio.frame.FrameCounter.REPLAYED;
import static starling.radio.frame.FrameCounter.UNKNOWN_FORMAT;
import static starling.radio.frame.FrameCounter.UNPROVEN;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;
import starling.radio.frame.FrameListener.Change;

class EndpointTest {
  private final Party sender = new Party(1, 7, 1000);
  private final Party receiver = new Party(2, 3, 2000);

  @Test
  void everyFlippedBitAndEveryCutIsRefusedAndLeavesNoTrace() {
    Party.meet(sender, receiver);
    byte[] frame = sender.data();
    for (int bit = 0; bit < 8 * frame.length; bit++) {
      byte[] damaged = frame.clone();
      damaged[bit / 8] ^= (byte) (1 << bit % 8);
      Set<FrameCounter> expected =
          bit < 8 ? Set.of(UNKNOWN_FORMAT, DAMAGED) : Set.of(bit < 16 ? OTHER_KEY : DAMAGED);
      assertTrue(expected.contains(receiver.take(damaged)), "bit " + bit);
    }
    for (int length = 0; length < frame.length; length++) {
      assertEquals(length < 22 ? CUT_SHORT : DAMAGED, receiver.take(Arrays.copyOf(frame, length)));
    }
    assertEquals(0, receiver.payloads);
    assertEquals(RECEIVED, receiver.take(frame));
    assertEquals(REPLAYED, receiver.take(frame));
  }

  /** A good tag takes the bytes to every parser behind it, but proves no sender. */
  @Property(seed = "1", tries = 2000)
  void anyBytesRaiseOneCounterAndDeliverNothing(
      @ForAll @Size(max = 255) byte[] frame, @ForAll boolean tagged) {
    Party party = new Party(2, 3, 0x5EED_1234);
    if (tagged && frame.length >= Frame.OVERHEAD_BYTES) {
      frame[0] = (byte) (0x10 | (frame[0] & 1));
      frame[1] = (byte) Party.tagger().sendingKey();
      frame[8] = 0;
      Party.tagger().tag(frame, frame.length);
    }
    assertNotEquals(RECEIVED, party.take(frame));
    assertEquals(List.of(), party.changes);
  }

  /**
   * Someone without the key carries every frame: late, twice, or never, while both sides reboot
   * with clocks that start again. A payload may get in once, and only if it was sent in the life of
   * the receiver that takes it, and not after one from a later boot of its sender.
   */
  @Property(seed = "2", tries = 150)
  void noOrderOfDeliveryAndRebootsLetsAnOldFrameIn(@ForAll long seed) {
    record Sent(byte[] bytes, int senderBoot, int receiverBoot, boolean data) {}
    SplittableRandom random = new SplittableRandom(seed);
    Party a = new Party(1, 0, random.nextInt());
    Party b = new Party(2, 0, random.nextInt());
    int bootA = 0;
    int bootB = 0;
    List<Sent> fromA = new ArrayList<>();
    List<byte[]> fromB = new ArrayList<>();
    List<Sent> taken = new ArrayList<>();
    for (int i = 0; i < 600; i++) {
      int action = random.nextInt(100);
      int back = random.nextBoolean() ? 0 : random.nextInt(random.nextBoolean() ? 6 : 600);
      if (action < 2) {
        a = new Party(1, ++bootA, random.nextInt());
      } else if (action < 3) {
        b = new Party(2, ++bootB, random.nextInt());
      } else if (action < 30) {
        byte[] frame = action < 15 ? a.data() : a.greeting();
        if (frame != null) {
          fromA.add(new Sent(frame, bootA, bootB, action < 15));
        }
      } else if (action < 42) {
        byte[] frame = b.greeting();
        if (frame != null) {
          fromB.add(frame);
        }
      } else if (action < 60 && !fromB.isEmpty()) {
        a.take(fromB.get(fromB.size() - 1 - back % fromB.size()));
      } else if (!fromA.isEmpty()) {
        Sent sent = fromA.get(fromA.size() - 1 - back % fromA.size());
        if (b.take(sent.bytes) == RECEIVED && sent.data) {
          assertEquals(bootB, sent.receiverBoot, "from before the receiver's boot");
          assertFalse(taken.contains(sent), "taken twice");
          assertTrue(taken.stream().allMatch(other -> other.senderBoot <= sent.senderBoot));
          taken.add(sent);
        }
      }
    }
    b.waitSeconds(200);
    b.take(a.data());
    Party.meet(a, b);
    b.waitSeconds(200);
    b.take(a.data());
    Party.meet(a, b);
    assertEquals(RECEIVED, b.take(a.data()), "the two do not find each other again");
  }

  @Test
  void aRebootedReceiverIsNotFooledByTheOldHandshake() {
    List<byte[]> recorded = Party.meet(sender, receiver);
    recorded.add(sender.data());
    Party rebooted = new Party(2, 4, 3000);
    rebooted.greeting();
    recorded.forEach(frame -> assertEquals(UNPROVEN, rebooted.take(frame)));
    Party.meet(sender, rebooted);
    recorded.forEach(frame -> assertEquals(REPLAYED, rebooted.take(frame)));
  }

  @Test
  void aNodesOwnFramesComingBackAreNoTwin() {
    List<byte[]> own = Party.meet(sender, receiver);
    own.add(sender.data());
    own.forEach(frame -> assertEquals(REPLAYED, sender.take(frame)));
    assertEquals(List.of(Change.JOINED), sender.changes);
  }

  @Test
  void aCloneWithTheSameBootCounterIsFoundEvenIfItsGreetingIsLost() {
    Party clone = new Party(1, 7, 5000);
    sender.greeting();
    clone.greeting();
    assertEquals(UNPROVEN, sender.take(clone.data()));
    Party.meet(sender, clone);
    assertEquals(List.of(Change.SAME_ID), sender.changes);
    assertEquals(List.of(Change.SAME_ID), clone.changes);
  }

  @Test
  void aRestoredCardThatRepeatsItsBootWithAnotherModelIsRefused() {
    Party.meet(sender, receiver);
    Party restored = new Party(1, 7, 5000, 99);
    restored.waitSeconds(100);
    Party.meet(restored, receiver);
    assertEquals(MISMATCHED, receiver.take(restored.data()));
    assertEquals(List.of(Change.JOINED, Change.OTHER_MODEL), receiver.changes);
  }

  @Test
  void aFullTableMakesRoomOnlyWhenAPeerHasLongBeenSilent() {
    List<byte[]> recorded = Party.meet(sender, receiver);
    Party.meet(new Party(3, 1, 3000), receiver);
    Party fourth = new Party(4, 1, 4000);
    assertEquals(NO_ROOM, receiver.take(fourth.data()));
    receiver.waitSeconds(100);
    Party.meet(fourth, receiver);
    assertEquals(RECEIVED, receiver.take(fourth.data()));
    recorded.forEach(frame -> assertEquals(UNPROVEN, receiver.take(frame)));
  }
}

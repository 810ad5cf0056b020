package starling.radio.lora;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static starling.radio.lora.Field.HOUR;
import static starling.radio.lora.Field.SECOND;

import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import starling.radio.LinkCounter;
import starling.radio.lora.Field.Member;

/** Slots, and joining them. */
class MediumAccessTest {
  private static final ChannelSettings TEN_PERCENT =
      new ChannelSettings(Region.EU868, 869_525_000, Bench.SF7, 14, 2);

  private static Hat hat(int index) {
    return Hat.values()[index % Hat.values().length];
  }

  /** Slots only 30 ms longer than a frame leave no luck to hide a mistake. */
  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3, 4, 5})
  void nodesPoweredOnTogetherWithAnyTimesSettleIntoTightSlots(long seed) {
    Random random = new Random(seed);
    Field field = new Field(12, 1_350_000_000L, TEN_PERCENT, 0);
    for (int i = 0; i < 12; i++) {
      field.add(hat(i)).leadNanos = random.nextLong(HOUR);
    }
    field.run(60 * SECOND);
    long collided = field.air.framesCollided();
    long sent = field.air.framesSent();
    field.run(135 * SECOND);
    assertEquals(collided, field.air.framesCollided());
    assertEquals(1200, (double) (field.air.framesSent() - sent), 1);
  }

  @ParameterizedTest
  @ValueSource(longs = {-3_600_123_456_789L, 3_600_987_654_321L})
  void aNodeThatTrustsNobodyYetFindsItsSlotFromHints(long leadNanos) {
    Field field = new Field(6, SECOND, TEN_PERCENT, 0);
    for (int i = 0; i < 5; i++) {
      field.add(hat(i));
    }
    field.run(30 * SECOND);
    long collided = field.air.framesCollided();
    // Nobody adopts anybody's time from here on, as before greetings are complete.
    Member late = field.add(hat(5));
    late.leadNanos = leadNanos;
    field.members.forEach(member -> member.trusting = false);
    field.run(3 * SECOND);
    assertTrue(late.link.count(LinkCounter.AIRTIME_MICROS) > 0);
    assertEquals(collided, field.air.framesCollided());
  }

  @Test
  void twoNodesWhoseSlotsCoincideStillMeet() {
    Field field = new Field(2, 220_000_000L, us(), 0);
    Member first = field.add(hat(0));
    Member second = field.add(hat(1));
    second.leadNanos = 110_000_000L;
    field.run(10 * SECOND);
    assertTrue(first.received > 30 && second.received > 30);
  }

  @Test
  void twoNodesWithOneSlotHearEachOther() {
    Field field = new Field(3, 10 * SECOND, Bench.EU, 0);
    field.add(hat(0));
    Member twin = field.add(hat(1).wiring(), hat(1).wiring(), 1);
    field.add(hat(2).wiring(), hat(2).wiring(), 1);
    field.run(300 * SECOND);
    assertTrue(twin.received > 40, "more than the 30 frames of the third node: " + twin.received);
  }

  @Test
  void transitIsNeverOverestimated() {
    Field field = new Field(4, SECOND, TEN_PERCENT, 0);
    for (int i = 0; i < 4; i++) {
      field.add(hat(2 + i));
    }
    field.members.get(0).leadNanos = HOUR;
    field.run(300 * SECOND);
    for (Member member : field.members) {
      assertTrue(member.leadNanos <= HOUR && member.leadNanos > HOUR - 1_000_000);
    }
  }

  @Test
  void aFrameBeyondTheDwellTimeIsDroppedAndCounted() {
    ChannelSettings asia =
        new ChannelSettings(Region.AS923, 923_200_000, new Modulation(9, 125_000, 5), 14, 2);
    Field field = new Field(1, 60 * SECOND, asia, 0);
    Member member = field.add(hat(0));
    member.talking = false;
    field.run(100 * SECOND);
    assertEquals(66, member.link.maxFrameBytes());
    member.link.send(field.nowNanos, new byte[67], 67);
    assertEquals(1, member.link.count(LinkCounter.SEND_ERRORS));
    assertEquals(0, field.air.framesSent());
  }

  @Test
  void aNodeThatAsksTooMuchIsHeldToItsBudgetAndSaysSo() {
    Field field = new Field(1, SECOND, Bench.EU, 0);
    Member member = field.add(hat(0));
    AirtimeLog log = new AirtimeLog();
    field.air.observe((chip, startNanos, airtimeNanos) -> log.add(startNanos, airtimeNanos));
    field.run(3 * HOUR);
    assertTrue(log.worstHourNanos() <= 36 * SECOND && log.worstHourNanos() > 35 * SECOND);
    assertTrue(member.link.problem().contains("network.period"));
  }

  private static ChannelSettings us() {
    return new ChannelSettings(Region.US915, 915_000_000, new Modulation(9, 500_000, 5), 14, 2);
  }
}

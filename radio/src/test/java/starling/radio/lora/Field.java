package starling.radio.lora;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLongArray;
import starling.radio.lora.emulation.Air;
import starling.radio.lora.emulation.EmulatedRadio;

/**
 * Links on simulated time, each driven as a node drives it: one 40-byte frame a step, stamped with
 * network time, and a later time is adopted.
 */
final class Field {
  static final long SECOND = 1_000_000_000L;
  static final long HOUR = 3600 * SECOND;

  final Air air;
  final List<Member> members = new ArrayList<>();
  final SlotPlan plan;
  final ChannelSettings tuning;
  long nowNanos;

  Field(int nodes, long periodNanos, ChannelSettings tuning, long startNanos) {
    nowNanos = startNanos;
    air = new Air(nodes, () -> nowNanos);
    this.tuning = tuning;
    plan = new SlotPlan(periodNanos, 1, nodes, periodNanos, tuning.modulation().airtimeNanos(40));
  }

  final class Member {
    final EmulatedRadio chip;
    final int slot;
    final ByteBuffer frame = ByteBuffer.allocate(255);
    final AtomicLongArray ledger = new AtomicLongArray(LoraLink.LEDGER_WORDS);
    LoraLink link;
    long leadNanos;
    boolean trusting = true;
    boolean talking = true;
    int received;
    int corrupt;
    private long sentStep = Long.MIN_VALUE;
    private long dueNanos = nowNanos;

    Member(RadioWiring real, RadioWiring believed, int slot) {
      this.slot = slot;
      chip = air.add(real);
      link = new LoraLink(chip, believed, tuning, plan, slot, ledger, members.size());
    }

    private void poll() {
      dueNanos = link.poll(nowNanos);
      for (int length; (length = link.receive(nowNanos, frame.array())) >= 0; ) {
        if (length != 40 || frame.getLong(0) != frame.getLong(16) || frame.get(20 + 12) != 0) {
          corrupt++;
          continue;
        }
        received++;
        long theirNanos = frame.getLong(0) + link.transitNanos(nowNanos);
        link.heard(nowNanos, 0, theirNanos, trusting);
        leadNanos = trusting ? Math.max(leadNanos, theirNanos - nowNanos) : leadNanos;
      }
      long networkNanos = nowNanos + leadNanos;
      long step = Math.floorDiv(networkNanos, plan.periodNanos());
      long delayNanos = plan.periodNanos() - Math.floorMod(networkNanos, plan.periodNanos());
      if (talking && step != sentStep) {
        long waitNanos = link.sendDelayNanos(nowNanos, networkNanos, 40);
        if (waitNanos == 0) {
          sentStep = step;
          link.send(nowNanos, frame.putLong(0, networkNanos).putLong(16, networkNanos).array(), 40);
        } else {
          delayNanos = waitNanos;
        }
      }
      dueNanos = nowNanos + Math.min(dueNanos - nowNanos, delayNanos);
    }
  }

  Member add(Hat hat) {
    return add(hat.wiring(), hat.wiring(), members.size());
  }

  Member add(RadioWiring real, RadioWiring believed, int slot) {
    Member member = new Member(real, believed, slot);
    members.add(member);
    return member;
  }

  void run(long nanos) {
    long endNanos = nowNanos + nanos;
    while (endNanos - nowNanos > 0) {
      long waitNanos = endNanos - nowNanos;
      for (int i = 0; i < members.size(); i++) {
        Member member = members.get(i);
        if (nowNanos - member.dueNanos >= 0 || member.link.signalled()) {
          member.poll();
        }
        waitNanos = Math.min(waitNanos, member.dueNanos - nowNanos);
      }
      long eventNanos = air.nextEventNanos();
      if (eventNanos != Long.MAX_VALUE) {
        waitNanos = Math.min(waitNanos, eventNanos - nowNanos);
      }
      if (waitNanos <= 0) {
        throw new AssertionError("a link asked to be polled in the past, which would spin a node");
      }
      nowNanos += waitNanos;
    }
  }
}

package starling.telemetry.recorder.legacy;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.function.IntToLongFunction;
import starling.filter.UfirFilter;

/**
 * Finds the gate's memory in a version-1 checkpoint.
 *
 * <p>Such a checkpoint has no names. It holds every array and then every field (8 bytes each) of
 * the estimator, the gate, the inbox and the last estimate, breadth first, with an object's fields
 * in alphabetical order. At each depth the gate's part follows the estimator's, whose length only
 * that release knew. So each part is found by what must be true of its numbers.
 */
final class LegacyCheckpoint {
  private static final int WORD = Long.BYTES;
  private static final int VOTE_FIELDS = 6;
  private static final int TRACK_FIELDS = 11;
  private static final int NOT_FOUND = -1;

  private final ByteBuffer bytes;
  private final LegacyGate gate;
  private final LegacyInbox inbox;
  private final int sources;
  private final int ring;

  LegacyCheckpoint(ByteBuffer checkpoint, LegacyGate gate, LegacyInbox inbox) {
    bytes = checkpoint.slice();
    this.gate = gate;
    this.inbox = inbox;
    sources = inbox.keys.length;
    ring = gate.ringSteps;
  }

  /** False if some part is not there. */
  boolean restore(long stepsBefore, int extraColumns) {
    gate.steps = stepsBefore;
    if (!readCounters() || !readArrays(extraColumns)) {
      return false;
    }
    if (!gate.enabled) {
      return true;
    }
    if (!readTests()) {
      return false;
    }
    readVotedValues();
    return Arrays.stream(gate.tracks).allMatch(track -> track.held == 0) || readHeldValues();
  }

  /** The gate's lead and steps; the inbox's nextUpdate and sourceCount; the estimate's age. */
  private boolean readCounters() {
    int at =
        findFields(
            5,
            start ->
                within(word(start, 0), 1, gate.steps + LegacyGate.NO_AGE + 1)
                    && word(start, 1) == gate.steps
                    && within(word(start, 2) - ring, gate.steps, 2 * gate.steps)
                    && within(word(start, 3), inbox.ownSources, sources));
    if (at != NOT_FOUND) {
      inbox.nextUpdate = word(at, 2);
      inbox.sourceCount = (int) word(at, 3);
      gate.lastAge = (int) word(at, 4);
    }
    return at != NOT_FOUND;
  }

  /** The arrays that the gate, the inbox and the estimate hold directly, around seenSteps. */
  private boolean readArrays(int extraColumns) {
    int n = gate.lastState.length;
    int trackBytes = gate.enabled ? Integer.BYTES * gate.tracks.length : 0;
    int gateNumbers = gate.axes * (2 + ring + sources) + n + n * n;
    int before = WORD * gateNumbers + trackBytes + sources * (1 + Integer.BYTES + WORD + ring);
    int after = WORD * (inbox.seenSteps.length + n * n + extraColumns + n);
    int at = findBest(before + after, start -> isSeenSteps(start + before) ? 1 : 0);
    if (at == NOT_FOUND) {
      return inbox.sourceCount == 0;
    }
    bytes.position(at);
    read(gate.lastAngles);
    skip(WORD * n);
    read(gate.predictions);
    read(gate.resolutions);
    read(gate.seenResolutions);
    skip(trackBytes + WORD * n * n);
    for (int source = 0; source < sources; source++) {
      gate.trusted[source] = bytes.get() != 0;
    }
    Arrays.setAll(inbox.keys, i -> bytes.getInt());
    Arrays.setAll(inbox.lastHeard, i -> bytes.getLong());
    skip(sources * ring);
    Arrays.setAll(inbox.seenSteps, i -> bytes.getLong());
    skip(WORD * (n * n + extraColumns));
    read(gate.lastState);
    return true;
  }

  private boolean isSeenSteps(int at) {
    for (int i = 0; i < inbox.seenSteps.length; i++) {
      long step = word(at, i);
      boolean possible =
          step == -1 || (within(step, 1, inbox.nextUpdate) && step % ring == i % ring);
      if (i < inbox.sourceCount * ring ? !possible : step != 0) {
        return false;
      }
    }
    return inbox.sourceCount > 0;
  }

  /** The fields of each axis's vote, and then of each track. */
  private boolean readTests() {
    int voteFields = VOTE_FIELDS * gate.axes;
    int at =
        findFields(
            voteFields + TRACK_FIELDS * gate.tracks.length,
            start ->
                all(gate.axes, axis -> word(start, VOTE_FIELDS * axis + 1) == gate.slot(0))
                    && all(
                        gate.tracks.length,
                        i -> isTrack(start + WORD * (voteFields + TRACK_FIELDS * i))));
    if (at == NOT_FOUND) {
      return false;
    }
    bytes.position(at);
    for (LegacyVote vote : gate.votes) {
      skip(2 * WORD);
      vote.runningSpread = bytes.getDouble();
      skip(2 * WORD);
      vote.votes = (int) bytes.getLong();
    }
    for (LegacyTrack track : gate.tracks) {
      track.biased = bytes.getLong() != 0;
      track.changes = (int) bytes.getLong();
      track.earlierSmallestChange = bytes.getDouble();
      track.errors = (int) bytes.getLong();
      track.held = (int) bytes.getLong();
      track.meanLead = bytes.getDouble();
      track.meanSquareError = bytes.getDouble();
      track.previous = bytes.getDouble();
      track.readings = (int) bytes.getLong();
      track.smallestChange = bytes.getDouble();
      track.usualError = bytes.getDouble();
    }
    return true;
  }

  private boolean isTrack(int at) {
    return within(word(at, 0), 0, 1)
        && within(word(at, 1), 0, LegacyTrack.RECENT_READINGS)
        && within(word(at, 3), 0, LegacyTrack.MEMORY_READINGS)
        && within(word(at, 4), 0, LegacyTrack.MOST_HELD)
        && bytes.getDouble(at + 5 * WORD) >= 1
        && within(word(at, 8), 0, LegacyTrack.READINGS_BEFORE_JUDGING);
  }

  /** Each vote's counts, scratch, values and flags. Where none is found, no value was cast. */
  private void readVotedValues() {
    int numbers = sources + ring * sources;
    int voteBytes = ring * Integer.BYTES + WORD * numbers + ring;
    int[] mostVoters = new int[ring];
    for (long step : inbox.seenSteps) {
      long age = inbox.nextUpdate - 1 - step;
      mostVoters[gate.slot(age)] += step > 0 && age < ring ? 1 : 0;
    }
    // A reading for the next update has taken the oldest step's place in the inbox's ring.
    mostVoters[gate.slot(-1)] = sources;
    int at =
        findBest(
            gate.axes * voteBytes,
            start -> {
              long cast = 0;
              for (int i = 0; i < gate.axes * ring; i++) {
                int vote = start + i / ring * voteBytes;
                int count = bytes.getInt(vote + Integer.BYTES * (i % ring));
                byte counted = bytes.get(vote + voteBytes - ring + i % ring);
                if (!within(count, 0, mostVoters[i % ring])
                    || !within(counted, count < LegacyVote.QUORUM ? 0 : 1, 1)) {
                  return 0;
                }
                cast += count;
              }
              int values = start + ring * Integer.BYTES;
              return cast > 0 && all(gate.axes, i -> areValues(values + i * voteBytes, numbers))
                  ? cast
                  : 0;
            });
    if (at == NOT_FOUND) {
      return;
    }
    bytes.position(at);
    for (LegacyVote vote : gate.votes) {
      Arrays.setAll(vote.counts, i -> bytes.getInt());
      skip(WORD * sources);
      Arrays.stream(vote.values).forEach(this::read);
      for (int slot = 0; slot < ring; slot++) {
        vote.counted[slot] = bytes.get() != 0;
      }
    }
  }

  /** Each track's held steps, values and variances. Those still held are the most recent. */
  private boolean readHeldValues() {
    int most = LegacyTrack.MOST_HELD;
    int trackBytes = 3 * most * WORD;
    int at =
        findBest(
            gate.tracks.length * trackBytes,
            start -> {
              long recency = 0;
              for (int i = 0; i < gate.tracks.length * most; i++) {
                int track = start + i / most * trackBytes;
                boolean held = i % most < gate.tracks[i / most].held;
                long step = word(track, i % most);
                if (!within(step, held ? 1 : 0, gate.steps)
                    || !areValues(track + most * WORD, 2 * most)) {
                  return 0;
                }
                recency += held ? step : 0;
              }
              return recency;
            });
    for (int i = 0; i < gate.tracks.length && at != NOT_FOUND; i++) {
      bytes.position(at + i * trackBytes);
      Arrays.setAll(gate.tracks[i].heldSteps, unused -> bytes.getLong());
      read(gate.tracks[i].heldValues);
    }
    return at != NOT_FOUND;
  }

  /** Bytes that are not doubles, or are read out of step, seldom give numbers of a usual size. */
  private boolean areValues(int at, int count) {
    return all(
        count,
        i -> {
          double size = Math.abs(bytes.getDouble(at + WORD * i));
          return size == 0 || (size > 1e-100 && size <= 2 * UfirFilter.MAX_READING);
        });
  }

  /** The last run of so many fields that passes a test. The fields end the checkpoint. */
  private int findFields(int count, IntPredicate test) {
    int at = bytes.limit() - WORD * count;
    while (at >= 0 && !test.test(at)) {
      at -= WORD;
    }
    return Math.max(at, NOT_FOUND);
  }

  /** The first of the runs of so many bytes that have the highest score, if that is above 0. */
  private int findBest(int length, IntToLongFunction score) {
    int best = NOT_FOUND;
    long bestScore = 0;
    for (int at = 0; at <= bytes.limit() - length; at++) {
      long found = score.applyAsLong(at);
      if (found > bestScore) {
        best = at;
        bestScore = found;
      }
    }
    return best;
  }

  private static boolean all(int count, IntPredicate test) {
    for (int i = 0; i < count; i++) {
      if (!test.test(i)) {
        return false;
      }
    }
    return true;
  }

  private static boolean within(long value, long min, long max) {
    return value >= min && value <= max;
  }

  private long word(int start, int index) {
    return bytes.getLong(start + WORD * index);
  }

  private void read(double[] numbers) {
    Arrays.setAll(numbers, i -> bytes.getDouble());
  }

  private void skip(int length) {
    bytes.position(bytes.position() + length);
  }
}

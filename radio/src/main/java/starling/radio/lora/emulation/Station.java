package starling.radio.lora.emulation;

/** One place on the channel: a chip, or the stand-in for a chip in another process. */
class Station {
  /** How a packet that was locked on to came through, best first. */
  enum Damage {
    NONE,
    PAYLOAD,
    HEADER,
    /** The receiver never locked on to it. */
    LOST
  }

  /** What the receiver is tuned to. */
  final Signal tuned = new Signal();

  /** What is being sent, or was sent last. */
  final Signal sent = new Signal();

  final Air air;
  final int index;

  boolean listening;
  long listeningSinceNanos;

  boolean sending;
  long startNanos;
  long endNanos;

  /** A receiver must be listening, and undisturbed, from here: the last five preamble symbols. */
  long lockNanos;

  long headerEndNanos;

  /** By receiver: what others have done to the frame being sent. */
  final Damage[] damage;

  /** By receiver: the interference so far, weighted by what the frame needs to survive it. */
  final double[] interferenceMilliwatts;

  Station(Air air) {
    this.air = air;
    damage = new Damage[air.capacity()];
    interferenceMilliwatts = new double[air.capacity()];
    index = air.join(this);
  }

  /** A packet has ended here. */
  void arrived(Signal signal, Damage harm, double rssiDbm, double snrDb) {}

  /** This station's own packet has ended. */
  void finished() {}
}

package starling.radio.lora;

import static starling.radio.lora.Transceiver.MILLISECOND;

import starling.radio.LinkCounter;
import starling.radio.lora.Transceiver.Start;

/**
 * Keeps a chip listening. The recovery ladder, mildest first: service the flags, restart reception,
 * recalibrate, reset, and report failure and retry with back-off.
 *
 * <p>The flags are the truth, and are polled. The interrupt pin only saves bus traffic, for as long
 * as it is seen to agree with them.
 */
final class ChipSupervisor {
  private static final long SECOND = 1000 * MILLISECOND;
  private static final long TRUSTED_POLL_NANOS = SECOND;
  private static final long READ_BACK_NANOS = 5 * SECOND;
  private static final long MARGIN_NANOS = 110 * MILLISECOND;
  private static final long MAX_BACK_OFF_NANOS = 64 * SECOND;

  /** A fault this long after the last one is a new fault, not a failed recovery. */
  private static final long RECOVERED_NANOS = 60 * SECOND;

  private static final int MAX_SILENCE_DOUBLINGS = 5;

  private enum State {
    OFF,
    SETTING_UP,
    LISTENING,
    SENDING,
    FAILED
  }

  private final RadioPort port;
  private final Transceiver chip;
  private final ReceiveQueue inbox;
  private final long[] counts;
  private final long quickPollNanos;
  private final long silenceNanos;

  private State state = State.OFF;
  private String problem = "";
  private long dueNanos;
  private long sendEndNanos;
  private long readBackNanos;
  private long idleNanos;
  private long packetNanos;
  private long faultNanos;
  private int faultsInARow;
  private int silences;
  private boolean pinTrusted;
  private boolean sendFailed;

  ChipSupervisor(
      RadioPort port,
      Transceiver chip,
      ReceiveQueue inbox,
      long frameIntervalNanos,
      long[] counts) {
    this.port = port;
    this.chip = chip;
    this.inbox = inbox;
    this.counts = counts;
    // The registers describe only the latest packet, so look again well within the shortest.
    quickPollNanos = Math.min(10 * MILLISECOND, chip.tuning.modulation().airtimeNanos(20) / 3);
    silenceNanos = Math.max(60 * SECOND, 3 * frameIntervalNanos);
  }

  /** Does what is due, and returns when to call again unless {@link #signalled} comes first. */
  long poll(long nowNanos) {
    if (state != State.OFF && nowNanos - dueNanos < 0 && !signalled()) {
      return dueNanos;
    }
    long waitNanos =
        switch (state) {
          case OFF, FAILED -> setUp(nowNanos, Start.RESET);
          case SETTING_UP -> continueSetUp(nowNanos);
          case LISTENING -> listen(nowNanos);
          case SENDING -> finishSending(nowNanos);
        };
    return schedule(nowNanos, waitNanos);
  }

  /** Whether the pin says that a packet waits, or that a transmission has ended. */
  boolean signalled() {
    return watchesPin() && chip.irq();
  }

  boolean watchesPin() {
    return pinTrusted && (state == State.LISTENING || state == State.SENDING);
  }

  /** How long until it is worth asking again whether a frame can go; 0 if one can go now. */
  long readyDelayNanos(long nowNanos) {
    if (state == State.LISTENING) {
      return chip.busy() ? MILLISECOND : 0;
    }
    return state == State.OFF ? MILLISECOND : Math.max(dueNanos - nowNanos, MILLISECOND);
  }

  void send(long nowNanos, byte[] frame, int length, long airtimeNanos) {
    // Both directions share the chip's buffer.
    collect(nowNanos);
    chip.transmit(frame, length);
    state = State.SENDING;
    sendEndNanos = nowNanos + airtimeNanos;
    schedule(nowNanos, airtimeNanos + MILLISECOND);
  }

  boolean listening() {
    return state == State.LISTENING;
  }

  String problem() {
    return problem;
  }

  void close() {
    if (state == State.LISTENING || state == State.SENDING) {
      chip.sleep();
      chip.switchAntenna(false);
    }
    state = State.OFF;
    port.close();
  }

  private long schedule(long nowNanos, long waitNanos) {
    dueNanos = nowNanos + (chip.ok() || state == State.FAILED ? waitNanos : recover(nowNanos));
    return dueNanos;
  }

  private long setUp(long nowNanos, Start start) {
    String trouble = port.connect();
    if (!trouble.isEmpty()) {
      faultsInARow = Math.max(faultsInARow + 1, 2);
      return giveUp(trouble);
    }
    if (state == State.OFF) {
      packetNanos = nowNanos;
    } else {
      count(start == Start.RESET ? LinkCounter.CHIP_RESETS : LinkCounter.RECALIBRATIONS);
    }
    state = State.SETTING_UP;
    chip.begin(start);
    return continueSetUp(nowNanos);
  }

  private long continueSetUp(long nowNanos) {
    long waitNanos = chip.setUp(nowNanos);
    if (waitNanos > 0) {
      return waitNanos;
    }
    // Setting up proves nothing about a transmitter that hangs; the next frame will.
    problem = sendFailed ? problem : "";
    readBackNanos = nowNanos;
    return startListening(nowNanos);
  }

  private long startListening(long nowNanos) {
    chip.listen();
    state = State.LISTENING;
    idleNanos = nowNanos;
    return quickPollNanos;
  }

  private long listen(long nowNanos) {
    if (chip.busy()) {
      if (nowNanos - idleNanos > MARGIN_NANOS + TRUSTED_POLL_NANOS) {
        chip.fail(ChipFailure.BUSY);
      }
      // Keeps a raised interrupt pin from spinning the loop meanwhile.
      pinTrusted = pinTrusted && !chip.irq();
      return MILLISECOND;
    }
    idleNanos = nowNanos;
    collect(nowNanos);
    if (nowNanos - readBackNanos >= READ_BACK_NANOS) {
      readBackNanos = nowNanos;
      if (!chip.stillListening() && chip.ok()) {
        return restartReception(nowNanos);
      }
    }
    if (chip.ok() && nowNanos - packetNanos > silenceNanos << silenceDoublings()) {
      return treatSilence(nowNanos);
    }
    return pinTrusted ? TRUSTED_POLL_NANOS : quickPollNanos;
  }

  private void collect(long nowNanos) {
    boolean pinHigh = chip.irq();
    int result = chip.collect(inbox.free());
    boolean event = result != Transceiver.NOTHING;
    judgePin(pinHigh, event);
    if (result == Transceiver.BAD_CRC) {
      count(LinkCounter.CRC_ERRORS);
    } else if (result == Transceiver.BAD_HEADER) {
      count(LinkCounter.HEADER_ERRORS);
    } else if (event) {
      packetNanos = nowNanos;
      silences = 0;
      if (!inbox.commit(result)) {
        count(LinkCounter.RECEIVE_OVERRUNS);
      }
    }
  }

  /** The pin earns trust by being high with a flag and low once that is cleared. */
  private void judgePin(boolean wasHigh, boolean event) {
    if (wasHigh != event) {
      if (pinTrusted) {
        count(LinkCounter.IRQ_PIN_FAULTS);
      }
      pinTrusted = false;
    } else if (event && !pinTrusted) {
      pinTrusted = !chip.irq();
    }
  }

  private long finishSending(long nowNanos) {
    boolean pinHigh = chip.irq();
    boolean sent = !chip.busy() && chip.sent();
    judgePin(pinHigh, sent);
    if (sent) {
      sendFailed = false;
      problem = "";
      return startListening(nowNanos);
    }
    if (nowNanos - sendEndNanos > MARGIN_NANOS) {
      chip.fail(ChipFailure.SEND_TIMEOUT);
    }
    return Math.max(sendEndNanos - nowNanos, MILLISECOND);
  }

  /** Silence may only mean that there is no neighbour, so each cure waits longer than the last. */
  private long treatSilence(long nowNanos) {
    packetNanos = nowNanos;
    return switch (silences++ % 3) {
      case 0 -> restartReception(nowNanos);
      case 1 -> setUp(nowNanos, Start.RECALIBRATE);
      default -> setUp(nowNanos, Start.RESET);
    };
  }

  private int silenceDoublings() {
    return Math.min(silences / 3, MAX_SILENCE_DOUBLINGS);
  }

  private long restartReception(long nowNanos) {
    count(LinkCounter.RECEIVE_RESTARTS);
    chip.standby();
    return startListening(nowNanos);
  }

  private long recover(long nowNanos) {
    ChipFailure fault = chip.fault();
    boolean wasWorking = state != State.SETTING_UP;
    if (state == State.SENDING) {
      count(LinkCounter.SEND_ERRORS);
      sendFailed = fault == ChipFailure.SEND_TIMEOUT;
    }
    boolean recovered = wasWorking && nowNanos - faultNanos > RECOVERED_NANOS;
    faultsInARow = recovered ? 1 : Math.min(faultsInARow + 1, 30);
    faultNanos = nowNanos;
    if (fault == ChipFailure.BUSY && wasWorking && faultsInARow == 1) {
      // Perhaps it only fell asleep. The wake-up does not use up the one prompt reset.
      faultsInARow = 0;
      return setUp(nowNanos, Start.WAKE);
    }
    return faultsInARow == 1 ? setUp(nowNanos, Start.RESET) : giveUp(fault.advice());
  }

  private long giveUp(String advice) {
    count(LinkCounter.CHIP_FAILURES);
    problem = advice;
    state = State.FAILED;
    // A chip that hangs while sending would otherwise keep its carrier on through the back-off.
    chip.drive(chip.wiring.resetPin(), false);
    chip.switchAntenna(false);
    return Math.min(SECOND << Math.min(faultsInARow - 2, 6), MAX_BACK_OFF_NANOS);
  }

  private void count(LinkCounter counter) {
    counts[counter.ordinal()]++;
  }
}

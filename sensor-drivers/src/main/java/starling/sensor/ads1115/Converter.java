package starling.sensor.ads1115;

import starling.sensor.bus.Board;
import starling.sensor.chip.Address;
import starling.sensor.chip.FairLock;

/** What the sensors on one ADS1115 share: its four inputs have one converter and one result. */
final class Converter {
  /** Below this, a change of gain might not change the code. */
  private static final int MIN_TESTABLE_CODE = 64;

  private static final int CHANGES_THAT_SHOW_12_BITS = 16;

  final FairLock turns = new FairLock();

  /** Whether the chip is known not to be converting, as an earlier run may have left it. */
  boolean idle;

  private int lastCode;
  private int coarseChanges;
  private boolean fine;

  static Converter at(Address address, Board board) {
    return board.shared().get("ADS1115 at " + address, Converter.class, Converter::new);
  }

  /** Takes a result, and tells whether it repeats the last, at whatever input and gain. */
  boolean repeats(int code) {
    boolean same = code == lastCode;
    lastCode = code;
    fine |= (code & 0x0F) != 0;
    coarseChanges = Math.min(CHANGES_THAT_SHOW_12_BITS, coarseChanges + (same ? 0 : 1));
    return same && Math.abs(code) >= MIN_TESTABLE_CODE;
  }

  /** Whether the low four bits are always zero, as an ADS1015's are. */
  boolean hasOnly12Bits() {
    return !fine && coarseChanges == CHANGES_THAT_SHOW_12_BITS;
  }
}

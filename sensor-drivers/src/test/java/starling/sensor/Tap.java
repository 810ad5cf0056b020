package starling.sensor;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.jetbrains.annotations.ApiStatus;
import starling.sensor.bus.Board;
import starling.sensor.bus.BusStatus;
import starling.sensor.bus.I2cDevice;
import starling.sensor.bus.OutputPin;
import starling.sensor.bus.SharedParts;

/** Sits between drivers and emulated chips: records writes, and puts given bytes into answers. */
@ApiStatus.Internal
public final class Tap {
  public static final HexFormat HEX = HexFormat.ofDelimiter(" ").withUpperCase();

  /** Every acknowledged write. */
  public final List<String> writes = new ArrayList<>();

  /** The answer to a read that follows a write. */
  public final Map<String, String> answers = new HashMap<>();

  /** A write that reaches the chip but is not acknowledged. */
  public String unacknowledged = "";

  /** Which transfer from now is lost; 0 is the next. */
  public int loseTransfer = -1;

  public int transfers;
  public boolean pinsWork = true;

  /** Taps every board that the rig opens. */
  public Tap(Rig rig) {
    rig.boards = chips -> new Tapped(this, chips.direct());
  }

  /** Sends bytes to a chip from outside any driver, as another program would. */
  public static BusStatus send(Board board, int address, String hex) {
    byte[] bytes = HEX.parseHex(hex);
    return board.i2c(1, address).write(bytes, bytes.length);
  }

  /** Reads from a chip from outside any driver; "NACK" if it does not answer. */
  public static String receive(Board board, int address, int length) {
    byte[] bytes = new byte[length];
    return board.i2c(1, address).read(bytes, length) == BusStatus.OK
        ? HEX.formatHex(bytes)
        : "NACK";
  }

  private boolean loses() {
    transfers++;
    return loseTransfer-- == 0;
  }

  private record Tapped(Tap tap, Board board) implements Board {
    @Override
    public I2cDevice i2c(int bus, int address) {
      I2cDevice chip = board.i2c(bus, address);
      return new I2cDevice() {
        private String last = "";

        @Override
        public BusStatus write(byte[] data, int length) {
          last = HEX.formatHex(data, 0, length);
          if (tap.loses() || chip.write(data, length) != BusStatus.OK) {
            return BusStatus.NACK;
          }
          tap.writes.add(last);
          return last.equals(tap.unacknowledged) ? BusStatus.NACK : BusStatus.OK;
        }

        @Override
        public BusStatus read(byte[] into, int length) {
          BusStatus status = tap.loses() ? BusStatus.NACK : chip.read(into, length);
          if (tap.answers.containsKey(last)) {
            System.arraycopy(HEX.parseHex(tap.answers.get(last)), 0, into, 0, length);
          }
          return status;
        }
      };
    }

    @Override
    public OutputPin output(int gpio) {
      return high -> tap.pinsWork && board.output(gpio).set(high);
    }

    @Override
    public long nowNanos() {
      return board.nowNanos();
    }

    @Override
    public SharedParts shared() {
      return board.shared();
    }

    @Override
    public void close() {}
  }
}

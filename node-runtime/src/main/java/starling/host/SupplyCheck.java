package starling.host;

import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;
import org.tinylog.Logger;
import starling.problem.Check;
import starling.problem.ProblemCode;
import starling.problem.ProblemKey;
import starling.problem.ProblemList;
import starling.problem.Recurrence;

/**
 * Watches the Pi's under-voltage flag, which the kernel's {@code rpi_volt} driver shows. That
 * driver asks the firmware every two seconds whether the supply has dipped since it last asked.
 */
final class SupplyCheck implements Check {
  static final Path HWMON = Path.of("/sys/class/hwmon");
  static final int POLL_SECONDS = 2;

  /** The driver may load after the node has started, but other machines never have it. */
  private static final int SEARCHES = 60;

  private final Path hwmon;
  private final int node;
  private final AtomicLong dips = new AtomicLong();
  private final Recurrence recurring = new Recurrence(3, 0, TimeUnit.MINUTES.toNanos(10));
  private @Nullable Path alarm;
  private int searches;

  SupplyCheck(Path hwmon, int node) {
    this.hwmon = hwmon;
    this.node = node;
  }

  /** Reads the flag. This may block, so it is not for the node's thread. */
  void poll() {
    try {
      if (alarm == null && searches < SEARCHES) {
        searches++;
        alarm = find();
      }
      if (alarm != null && Files.readString(alarm).strip().equals("1")) {
        dips.incrementAndGet();
      }
    } catch (IOException e) {
      Logger.debug("the under-voltage flag cannot be read: {}", e.toString());
    }
  }

  private @Nullable Path find() throws IOException {
    try (DirectoryStream<Path> devices = Files.newDirectoryStream(hwmon)) {
      for (Path device : devices) {
        Path name = device.resolve("name");
        if (Files.isReadable(name) && Files.readString(name).strip().equals("rpi_volt")) {
          return device.resolve("in0_lcrit_alarm");
        }
      }
    }
    return null;
  }

  @Override
  public void run(long nowNanos, ProblemList problems) {
    if (recurring.holds(nowNanos, dips.get())) {
      problems.report(
          ProblemCode.UNDER_VOLTAGE,
          node,
          ProblemKey.NO_SENSOR,
          ProblemList.NO_AXIS,
          "",
          recurring.sinceNanos());
    }
  }
}

package starling.node.local;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import starling.node.local.LocalAxis.Finding;
import starling.testkit.Needs;

/** On the weather stations of St-Bernard, numbered 2 to 14, in steps of ten minutes. */
class LocalAxisTest {
  private static final int DAY = 144;
  private static final int[] HEALTHY = {3, 8, 10, 12, 13, 14};

  private final double[][] readings = new double[21 * DAY][15];
  private double squares;
  private int count;
  private int covered;

  private void read() throws IOException {
    Arrays.stream(readings).forEach(row -> Arrays.fill(row, Double.NaN));
    List<String> lines = Files.readAllLines(Needs.shared("data/st-bernard/temperature.csv"));
    long start = Instant.parse("2007-09-15T00:00:00Z").getEpochSecond();
    for (String line : lines.subList(1, lines.size())) {
      String[] cells = line.split(",", -1);
      int step = (int) ((Instant.parse(cells[0]).getEpochSecond() - start) / 600);
      readings[step][Integer.parseInt(cells[1])] = Double.parseDouble(cells[2]);
    }
  }

  /** Runs a station over some steps, with its readings hidden and scored from one of them on. */
  private LocalAxis run(int station, int from, int hiddenFrom, int to) {
    LocalAxis axis = new LocalAxis(12, TimeConstants.of(600_000_000_000L), 0, 0);
    for (int step = from; step < to; step++) {
      for (int other = 2; other <= 14; other++) {
        if (other != station && !Double.isNaN(readings[step][other])) {
          axis.hear(other - (other < station ? 2 : 3), readings[step][other], 0);
        }
      }
      double truth = readings[step][station];
      boolean shown = step < hiddenFrom && !Double.isNaN(truth);
      if (shown) {
        axis.read(truth);
      }
      axis.update(shown ? truth : Double.NaN);
      if (step >= hiddenFrom && !Double.isNaN(truth)) {
        double error = axis.value() - truth;
        squares += Double.isNaN(error) ? 0 : error * error;
        covered += Math.abs(error) <= 2 * axis.deviation() ? 1 : 0;
        count++;
      }
    }
    return axis;
  }

  private void assertFilled(double mostError) {
    String figures = Math.sqrt(squares / count) + " RMS; " + covered + " of " + count + " covered";
    System.out.println(figures);
    assertTrue(Math.sqrt(squares / count) <= mostError && covered >= 0.9 * count, figures);
  }

  @Test
  void fillsEachDayOfEachHealthyStation() throws IOException {
    read();
    for (int station : HEALTHY) {
      for (int day = 3; day < 21; day++) {
        run(station, 0, day * DAY, (day + 1) * DAY);
      }
    }
    assertFilled(0.56);
  }

  /** The shared estimate, with no learning at all, is 0.72 off. */
  @Test
  void anHourOfLearningIsOfUseAndIsNotOverrated() throws IOException {
    read();
    for (int station : HEALTHY) {
      for (int from = 3 * DAY; from + DAY <= readings.length; from += 50) {
        run(station, from - 6, from, from + DAY);
      }
    }
    assertFilled(0.72);
  }

  /** The figures are those of a separate numerical model, which treats the first day otherwise. */
  @Test
  void agreesWithTheReferenceOnABrokenStation() throws IOException {
    read();
    LocalAxis stuck = run(9, 0, 2301, 2301);
    assertEquals(Finding.STUCK, stuck.finding());
    assertEquals(5.8707, stuck.value(), 0.02);
    assertEquals(0.6461, stuck.deviation(), 0.02);
    LocalAxis mended = run(9, 0, 3001, 3001);
    assertEquals(Finding.OK, mended.finding());
    assertEquals(9.4859, mended.value(), 0.02);
    assertEquals(9.3784, mended.expected(), 0.02);
  }
}

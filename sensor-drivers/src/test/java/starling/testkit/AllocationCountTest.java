package starling.testkit;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.sun.management.HotSpotDiagnosticMXBean;
import java.lang.management.ManagementFactory;
import org.junit.jupiter.api.Test;

/** The counter that every allocation test relies on, against planted allocations. */
class AllocationCountTest {
  private long sum;

  @Test
  void theBuildUsesANodesCompiler() {
    HotSpotDiagnosticMXBean jvm =
        ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class);
    assertEquals("1", jvm.getVMOption("TieredStopAtLevel").getValue());
  }

  @Test
  void oneShortLivedArrayInAMillionStepsIsCounted() {
    Runnable work =
        () -> {
          for (int step = 0; step < 1_000_000; step++) {
            sum += step == 900_000 ? new long[] {step, sum}[step % 2] : step;
          }
        };
    assertTrue(Allocation.warmBytes(work) >= 2 * Long.BYTES);
  }

  @Test
  void theFirstUseOfAConstantIsNot() {
    Runnable work = () -> sum += "a constant that nothing else uses".length();
    assertEquals(0, Allocation.warmBytes(work));
  }
}

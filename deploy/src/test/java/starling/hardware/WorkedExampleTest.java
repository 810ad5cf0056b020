package starling.hardware;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import starling.sensor.emulation.Fault;
import starling.sensor.emulation.World;
import starling.testbed.Testbed;
import starling.testbed.TestbedNode;
import starling.testkit.Needs;

/** The hardware-in-the-loop test that docs/drivers.md shows. */
class WorkedExampleTest {
  @Test
  void aNodeRidesOutABadChip() {
    // begin
    Path file = Path.of("examples/greenhouse.toml");
    World world = (quantity, nowNanos) -> quantity.equals("temperature") ? 18 : 60;
    Testbed testbed = Testbed.load(file, world);
    TestbedNode first = testbed.node(1);
    testbed.run(20);

    first.chip(0).inject(Fault.BAD_CRC);
    testbed.run(20);
    assertEquals("sensor_fault", first.problems().get(0).code());
    assertEquals("ok", first.estimate("temperature").status());
    assertEquals(2, first.estimate("temperature").sources());
    assertEquals(18, first.estimate("temperature").value(), 0.05);

    first.chip(0).heal();
    testbed.node(2).reboot();
    testbed.run(20);
    assertEquals(3, first.estimate("temperature").sources());
    assertEquals(List.of(), first.problems());
    assertEquals(List.of(), first.board().violations());
    // end
  }

  @Test
  void theDocsShowThisVeryCode() throws IOException {
    String source =
        Files.readString(Path.of("src/test/java/starling/hardware/WorkedExampleTest.java"));
    String code = source.split(" +// (begin|end)\n", -1)[1].indent(-4);
    assertTrue(Files.readString(Needs.CHECKOUT.resolve("docs/drivers.md")).contains(code));
  }
}

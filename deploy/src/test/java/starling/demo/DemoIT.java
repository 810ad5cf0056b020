package starling.demo;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import starling.cli.Cli;

/** The demo as a process, in real time. */
@Tag("live")
class DemoIT {
  private static final String POINT = " +-?0\\.\\d{3} +-?0\\.\\d{3}";

  @Test
  void tracksTheRobotThroughAFailureAndAReboot(@TempDir Path folder) throws Exception {
    Path log = folder.resolve("out");
    Process demo =
        Cli.process("demo", "--seconds", 8)
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
    try {
      assertTrue(demo.waitFor(2, TimeUnit.MINUTES), "the demo did not end");
    } finally {
      demo.destroyForcibly();
    }
    String out = Files.readString(log);
    assertEquals(0, demo.exitValue(), out);

    String blind = after(out, "node 2's range sensor fails");
    find(blind, "node 2 +-" + POINT + POINT + " +ok");
    find(after(blind, "node 3 loses power"), "node 3 +- +- +- +off");
    find(after(blind, "node 3 reboots"), "node 3.*" + POINT + POINT + " +ok");
    double raw = Double.parseDouble(find(out, "of raw readings: +(\\S+) m").group(1));
    double estimated = Double.parseDouble(find(out, "of estimates: +(\\S+) m").group(1));
    assertTrue(raw > 0.002 && raw < 0.05, out);
    assertTrue(estimated < raw, out);
  }

  private static String after(String text, String incident) {
    return text.substring(find(text, incident).end());
  }

  private static Matcher find(String text, String pattern) {
    Matcher matcher = Pattern.compile(pattern).matcher(text);
    assertTrue(matcher.find(), "no " + pattern + " in\n" + text);
    return matcher;
  }
}

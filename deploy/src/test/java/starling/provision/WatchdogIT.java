package starling.provision;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.sun.jdi.Bootstrap;
import com.sun.jdi.ThreadReference;
import com.sun.jdi.VirtualMachine;
import com.sun.jdi.connect.AttachingConnector;
import com.sun.jdi.connect.Connector;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import starling.cli.Cli;
import starling.testkit.NotifySocket;

/** A debugger hangs the loop's thread alone, which shows that no other thread feeds the dog. */
@Tag("live")
class WatchdogIT {
  @Test
  void beatsComeWhileTheLoopTurnsAndStopWhenItHangs(@TempDir Path folder) throws Exception {
    Path out = folder.resolve("out");
    ProcessBuilder run =
        Cli.process(
            "run",
            Cards.network(folder),
            "--node",
            1,
            "--emulate",
            "--state",
            folder,
            "--steps",
            900);
    run.command()
        .add(1, "-agentlib:jdwp=transport=dt_socket,server=y,suspend=n,address=127.0.0.1:0");
    run.environment().put("NOTIFY_SOCKET", folder + "/notify");
    run.environment().put("WATCHDOG_USEC", "400000");
    try (NotifySocket socket = new NotifySocket(folder + "/notify")) {
      Process node = run.redirectErrorStream(true).redirectOutput(out.toFile()).start();
      try {
        assertEquals(
            List.of("READY=1", "WATCHDOG=1", "WATCHDOG=1"), awaitMessages(socket, 3).subList(0, 3));
        VirtualMachine debugged = attach(Files.readAllLines(out).get(0).replaceAll(".*: ", ""));
        ThreadReference loop =
            debugged.allThreads().stream()
                .filter(t -> t.name().equals("main"))
                .findFirst()
                .orElseThrow();
        loop.suspend();
        // A beat that was already inside the system call may still land.
        socket.drain();
        Thread.sleep(1200);
        List<String> late = socket.drain();
        assertTrue(late.size() <= 1, late.toString());
        loop.resume();
        assertEquals("WATCHDOG=1", awaitMessages(socket, 2).get(1));
      } finally {
        node.destroyForcibly().onExit().join();
      }
    }
  }

  private static List<String> awaitMessages(NotifySocket socket, int count) throws Exception {
    List<String> heard = new ArrayList<>();
    Shell.await(() -> heard.addAll(socket.drain()) && heard.size() >= count, heard::toString);
    return heard;
  }

  private static VirtualMachine attach(String port) throws Exception {
    AttachingConnector connector =
        Bootstrap.virtualMachineManager().attachingConnectors().stream()
            .filter(each -> each.name().equals("com.sun.jdi.SocketAttach"))
            .findFirst()
            .orElseThrow();
    Map<String, Connector.Argument> arguments = connector.defaultArguments();
    arguments.get("hostname").setValue("127.0.0.1");
    arguments.get("port").setValue(port);
    arguments.get("timeout").setValue("60000");
    return connector.attach(arguments);
  }
}

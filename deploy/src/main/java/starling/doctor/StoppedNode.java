package starling.doctor;

import java.net.NetworkInterface;
import java.net.SocketException;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.atomic.AtomicLongArray;
import starling.board.KernelRadioPort;
import starling.config.LoraConfig;
import starling.config.LoraLoad;
import starling.config.Network;
import starling.node.SensorPlan;
import starling.probe.EmulatedBench;
import starling.probe.Probe;
import starling.radio.lora.LoraLink;
import starling.radio.lora.RadioPort;
import starling.radio.lora.RadioWiring;
import starling.radio.lora.emulation.Air;
import starling.sensor.SensorSetup;
import starling.sensor.bus.Board;
import starling.sensor.chip.Nanos;
import starling.sensor.chip.Sleeper;
import starling.sensor.pi4j.Pi4jBoard;
import starling.sensor.probe.SelfTest;

/** Tests the hardware of a node that does not run. It sends nothing. */
public record StoppedNode(boolean emulate, Findings findings) {
  /** Time for a radio to start, or to fail twice and give up. */
  private static final long RADIO_NANOS = Nanos.SECOND;

  /** Self-tests sensors that were configured for {@link SelfTest#PERIOD_NANOS}, as probe does. */
  public void sensors(List<SensorPlan> sensors) {
    if (sensors.isEmpty()) {
      return;
    }
    List<SensorSetup> setups = sensors.stream().map(SensorPlan::setup).toList();
    EmulatedBench bench = emulate ? new EmulatedBench(setups) : null;
    try (Board board = bench == null ? Pi4jBoard.linux() : bench.open()) {
      List<SelfTest> tests =
          SelfTest.runTogether(setups, board, bench == null ? Sleeper.real() : bench, Nanos.SECOND);
      for (int i = 0; i < tests.size(); i++) {
        SelfTest test = tests.get(i);
        String topic = "sensor " + (i + 1);
        String driver = sensors.get(i).driver() + ": ";
        if (!test.passed()) {
          findings.fail(topic, driver + String.join("; ", test.failures()));
        } else if (test.remark().isEmpty()) {
          findings.ok(topic, driver + Probe.readings(setups.get(i), test));
        } else {
          findings.warn(topic, driver + test.remark());
        }
      }
    }
  }

  /** Starts a LoRa chip listening; or for UDP, looks for a network. */
  public void radio(Network network, int id) throws SocketException {
    LoraConfig lora = network.radio().lora();
    if (lora == null) {
      udp(network.nodes().size() > 1 && !emulate);
      return;
    }
    RadioWiring wiring = lora.board(id).wiring();
    RadioPort port =
        emulate ? new Air(1, System::nanoTime).add(wiring) : new KernelRadioPort(wiring);
    AtomicLongArray ledger = new AtomicLongArray(LoraLink.LEDGER_WORDS);
    try (LoraLink link = lora.link(port, id, new LoraLoad(network).slotPlan(), ledger, 0)) {
      long endNanos = System.nanoTime() + RADIO_NANOS;
      while (link.problem().isEmpty() && !link.listening() && System.nanoTime() - endNanos < 0) {
        link.poll(System.nanoTime());
        Sleeper.real().sleep(Nanos.MILLISECOND);
      }
      if (link.listening()) {
        findings.ok(
            "radio", lora.board(id).hat().label() + " answers and listens; sending was not tried");
      } else {
        findings.fail(
            "radio",
            link.problem().isEmpty()
                ? "the chip does not start: check its supply and pins"
                : link.problem());
      }
    }
  }

  private void udp(boolean needsNetwork) throws SocketException {
    for (NetworkInterface each : Collections.list(NetworkInterface.getNetworkInterfaces())) {
      if (each.isUp()
          && each.isLoopback() != needsNetwork
          && each.getInetAddresses().hasMoreElements()) {
        findings.ok("radio", "UDP, and " + each.getName() + " is up");
        return;
      }
    }
    findings.fail("radio", "UDP, but no network is up: see `nmcli device`, or plug in Ethernet");
  }
}

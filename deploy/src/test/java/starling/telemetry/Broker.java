package starling.telemetry;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import org.eclipse.paho.client.mqttv3.IMqttDeliveryToken;
import org.eclipse.paho.client.mqttv3.MqttCallback;
import org.eclipse.paho.client.mqttv3.MqttClient;
import org.eclipse.paho.client.mqttv3.MqttConnectOptions;
import org.eclipse.paho.client.mqttv3.MqttException;
import org.eclipse.paho.client.mqttv3.MqttMessage;
import org.eclipse.paho.client.mqttv3.persist.MemoryPersistence;
import starling.cli.Cli;
import starling.testkit.Eventually;
import starling.testkit.Needs;
import starling.testkit.Ports;

/**
 * A real Mosquitto on loopback, with a password, a TLS port, and a subscriber to everything whose
 * session outlives a restart.
 */
final class Broker implements AutoCloseable, MqttCallback {
  static final String PASSWORD = "s3cret pa$$\"word";

  final int port = Ports.reserve();
  final int tlsPort = Ports.reserve();
  final List<Map.Entry<String, String>> messages = new CopyOnWriteArrayList<>();

  private final Path folder;
  private final String program = Needs.program("mosquitto").toString();
  private final MqttClient subscriber;
  private Process process;

  Broker(Path folder) throws Exception {
    this.folder = folder;
    run(Needs.program("mosquitto_passwd").toString(), "-b", "-c", "passwords", "pi", PASSWORD);
    run(
        (Needs.program("openssl")
                + " req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -days 2"
                + " -subj /CN=broker -addext subjectAltName=IP:127.0.0.1 -keyout tls.key -out ca.pem")
            .split(" "));
    Cli.write(folder, "mqtt.password", PASSWORD + "\r\n");
    Cli.write(
        folder,
        "mosquitto.conf",
        """
        user %s
        password_file passwords
        persistence true
        persistence_location ./
        max_queued_messages 100000
        listener %d 127.0.0.1
        listener %d 127.0.0.1
        certfile ca.pem
        keyfile tls.key
        """
            .formatted(System.getProperty("user.name"), port, tlsPort));
    subscriber = new MqttClient("tcp://127.0.0.1:" + port, "test", new MemoryPersistence());
    subscriber.setCallback(this);
    subscriber.setTimeToWait(60_000);
  }

  private void run(String... command) throws IOException, InterruptedException {
    Process tool =
        new ProcessBuilder(command).directory(folder.toFile()).redirectErrorStream(true).start();
    String printed = new String(tool.getInputStream().readAllBytes(), UTF_8);
    assertEquals(0, tool.waitFor(), printed);
  }

  void start() throws Exception {
    Path log = folder.resolve("mosquitto.log");
    process =
        new ProcessBuilder(program, "-c", "mosquitto.conf")
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
    for (int i = 0; !Files.readString(log).contains(" running"); i++) {
      assertTrue(process.isAlive() && i < 3000, Files.readString(log));
      Thread.sleep(20);
    }
    MqttConnectOptions options = new MqttConnectOptions();
    options.setCleanSession(false);
    options.setUserName("pi");
    options.setPassword(PASSWORD.toCharArray());
    subscriber.connect(options);
    subscriber.subscribe("#", 1);
  }

  void publish(String topic, String payload, boolean retained) throws MqttException {
    subscriber.publish(topic, payload.getBytes(UTF_8), 1, retained);
  }

  void stop() throws Exception {
    process.destroy();
    assertTrue(process.waitFor(1, TimeUnit.MINUTES));
    Eventually.holds(() -> assertFalse(subscriber.isConnected()));
  }

  void signal(String name) throws IOException, InterruptedException {
    run("sh", "-c", "kill -" + name + " " + process.pid());
  }

  /** The payloads so far on the topics that end so. */
  List<String> on(String ending) {
    return messages.stream()
        .filter(message -> message.getKey().endsWith(ending))
        .map(Map.Entry::getValue)
        .toList();
  }

  @Override
  public void messageArrived(String topic, MqttMessage message) {
    messages.add(Map.entry(topic, new String(message.getPayload(), UTF_8)));
  }

  @Override
  public void connectionLost(Throwable cause) {}

  @Override
  public void deliveryComplete(IMqttDeliveryToken token) {}

  @Override
  public void close() throws MqttException {
    if (process != null) {
      process.destroyForcibly().onExit().join();
    }
    subscriber.disconnectForcibly(0, 1, false);
    subscriber.close(true);
  }
}

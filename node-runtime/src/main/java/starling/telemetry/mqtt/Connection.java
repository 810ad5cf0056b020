package starling.telemetry.mqtt;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.logging.Level;
import org.eclipse.paho.client.mqttv3.IMqttToken;
import org.eclipse.paho.client.mqttv3.MqttAsyncClient;
import org.eclipse.paho.client.mqttv3.MqttConnectOptions;
import org.eclipse.paho.client.mqttv3.MqttException;
import org.eclipse.paho.client.mqttv3.persist.MemoryPersistence;
import org.tinylog.Logger;
import starling.config.Credentials;
import starling.config.MqttConfig;

/** One connection to the broker through Paho, in which every wait has a deadline. */
final class Connection implements AutoCloseable {
  private static final int PATIENCE_SECONDS = 10;
  private static final int KEEP_ALIVE_SECONDS = 30;
  private static final int QOS = 1;
  private static final int IN_FLIGHT = 16;
  private static final long GOODBYE_MILLIS = 500;

  /** Paho logs each failure that it also throws. Held here, as loggers are kept only weakly. */
  private static final java.util.logging.Logger PAHO_LOG =
      java.util.logging.Logger.getLogger("org.eclipse.paho");

  private final MqttAsyncClient client;

  Connection(MqttConfig config, String clientId) throws MqttException {
    PAHO_LOG.setLevel(Level.OFF);
    client = new MqttAsyncClient(config.uri(), clientId, new MemoryPersistence());
  }

  void open(Credentials credentials, Message will) throws MqttException {
    MqttConnectOptions options = new MqttConnectOptions();
    credentials.applyTo(options);
    options.setMqttVersion(MqttConnectOptions.MQTT_VERSION_3_1_1);
    options.setConnectionTimeout(PATIENCE_SECONDS);
    options.setKeepAliveInterval(KEEP_ALIVE_SECONDS);
    // Paho frees a message's place some time after it reports the acknowledgement.
    options.setMaxInflight(64 * IN_FLIGHT);
    options.setWill(will.topic(), will.payload().getBytes(UTF_8), QOS, will.retained());
    await(client.connect(options));
  }

  boolean isOpen() {
    return client.isConnected();
  }

  /** Returns once the broker has acknowledged them all. */
  void send(List<Message> messages) throws MqttException {
    Deque<IMqttToken> sent = new ArrayDeque<>();
    for (Message message : messages) {
      if (sent.size() == IN_FLIGHT) {
        await(sent.removeFirst());
      }
      byte[] payload = message.payload().getBytes(UTF_8);
      sent.addLast(client.publish(message.topic(), payload, QOS, message.retained()));
    }
    for (IMqttToken token : sent) {
      await(token);
    }
  }

  private static void await(IMqttToken token) throws MqttException {
    token.waitForCompletion(PATIENCE_SECONDS * 1000L);
  }

  /** Parts in good order, so that the broker drops the will. */
  void sayGoodbye() throws MqttException {
    client.disconnect(0).waitForCompletion(GOODBYE_MILLIS);
  }

  @Override
  public void close() {
    try {
      client.disconnectForcibly(0, 1, false);
      client.close(true);
    } catch (MqttException e) {
      Logger.debug("the MQTT client did not close cleanly: {}", e.toString());
    }
  }
}

package starling.source;

import static java.nio.charset.StandardCharsets.UTF_8;
import static starling.sensor.SensorCounter.BUS_ERRORS;
import static starling.sensor.SensorCounter.INVALID_SAMPLES;
import static starling.sensor.SensorCounter.RESTARTS;

import java.net.UnknownHostException;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Semaphore;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.eclipse.paho.client.mqttv3.IMqttDeliveryToken;
import org.eclipse.paho.client.mqttv3.IMqttToken;
import org.eclipse.paho.client.mqttv3.MqttAsyncClient;
import org.eclipse.paho.client.mqttv3.MqttCallback;
import org.eclipse.paho.client.mqttv3.MqttConnectOptions;
import org.eclipse.paho.client.mqttv3.MqttException;
import org.eclipse.paho.client.mqttv3.MqttMessage;
import org.eclipse.paho.client.mqttv3.persist.MemoryPersistence;
import starling.sensor.Sensor;
import starling.sensor.bus.SharedParts;

/** A node's one connection for the topics that its sensors read. It publishes nothing. */
public final class Subscriber implements MqttCallback {
  /** Zigbee2MQTT's and Tasmota's messages are a few hundred bytes. */
  private static final int MAX_MESSAGE_BYTES = 16 * 1024;

  private static final int PATIENCE_SECONDS = 10;
  private static final int REFUSED = 0x80;
  private static final long CHECK_MILLIS = 1000;

  /** Paho logs each failure that it also throws. Held here, as loggers are kept only weakly. */
  private static final Logger PAHO_LOG = Logger.getLogger("org.eclipse.paho");

  /**
   * The way to a broker.
   *
   * @param name for messages
   * @param uri as Paho takes it
   * @param credentials puts the password and certificates into the options
   */
  public record Access(String name, String uri, Consumer<MqttConnectOptions> credentials) {}

  private record Subscription(String topic, TextFeed text) {}

  private final Access access;
  private final List<Subscription> subscriptions = new CopyOnWriteArrayList<>();
  private final Semaphore changes = new Semaphore(0);

  private Subscriber(Access access, SharedParts board) {
    this.access = access;
    PAHO_LOG.setLevel(Level.OFF);
    Thread thread = new Thread(this::run, "starling-mqtt-sensors");
    thread.setDaemon(true);
    board.closeWithBoard(thread::interrupt);
    thread.start();
  }

  /** A sensor on a topic, through the connection of its board. */
  public static Sensor open(Access access, String topic, TextSource source, SharedParts board) {
    Subscriber subscriber =
        board.get("MQTT subscriber", Subscriber.class, () -> new Subscriber(access, board));
    TextFeed text = new TextFeed(source);
    subscriber.subscriptions.add(new Subscription(topic, text));
    subscriber.changes.release();
    return text.feed;
  }

  private void run() {
    Retry retry = new Retry();
    try {
      changes.acquire();
      while (true) {
        try {
          connectAndListen();
        } catch (MqttException | RuntimeException e) {
          Throwable cause = e.getCause();
          String why =
              cause instanceof UnknownHostException
                  ? "its name is not known"
                  : (cause != null && cause.getMessage() != null ? cause : e).getMessage();
          String problem = "the MQTT broker " + access.name() + " cannot be used: " + why;
          subscriptions.forEach(each -> each.text.feed.fail(BUS_ERRORS, problem));
        }
        retry.await();
        subscriptions.forEach(each -> each.text.feed.note(RESTARTS));
      }
    } catch (InterruptedException closing) {
      // The node is stopping.
    }
  }

  /**
   * The session is clean and at QoS 0, so the broker keeps no message for later, when it is old.
   */
  private void connectAndListen() throws MqttException, InterruptedException {
    String id = "starling" + Long.toHexString(ThreadLocalRandom.current().nextLong() >>> 4);
    MqttAsyncClient client = new MqttAsyncClient(access.uri(), id, new MemoryPersistence());
    try {
      MqttConnectOptions options = new MqttConnectOptions();
      access.credentials().accept(options);
      options.setMqttVersion(MqttConnectOptions.MQTT_VERSION_3_1_1);
      options.setConnectionTimeout(PATIENCE_SECONDS);
      options.setKeepAliveInterval(PATIENCE_SECONDS);
      client.setCallback(this);
      client.connect(options).waitForCompletion(PATIENCE_SECONDS * 1000L);
      for (int done = 0;
          client.isConnected();
          changes.tryAcquire(CHECK_MILLIS, TimeUnit.MILLISECONDS)) {
        while (done < subscriptions.size()) {
          subscribe(client, subscriptions.get(done++));
        }
      }
      throw new MqttException(MqttException.REASON_CODE_CONNECTION_LOST);
    } finally {
      client.disconnectForcibly(0, 1, client.isConnected());
      client.close(true);
    }
  }

  private static void subscribe(MqttAsyncClient client, Subscription subscription)
      throws MqttException {
    subscription.text.feed.reconnected();
    IMqttToken token = client.subscribe(subscription.topic, 0);
    token.waitForCompletion(PATIENCE_SECONDS * 1000L);
    if (token.getGrantedQos()[0] == REFUSED) {
      subscription.text.feed.fail(
          BUS_ERRORS, "the broker does not let this user read " + subscription.topic);
    }
  }

  /** A message comes as retained only if it is from before the subscription, and so of any age. */
  @Override
  public void messageArrived(String topic, MqttMessage message) {
    for (Subscription each : subscriptions) {
      if (!each.topic.equals(topic) || message.isRetained()) {
        continue;
      }
      if (message.getPayload().length > MAX_MESSAGE_BYTES) {
        each.text.feed.fail(
            INVALID_SAMPLES,
            "a message on " + topic + " is over " + MAX_MESSAGE_BYTES + " bytes long");
      } else {
        each.text.take(new String(message.getPayload(), UTF_8));
      }
    }
  }

  @Override
  public void connectionLost(Throwable cause) {
    changes.release();
  }

  @Override
  public void deliveryComplete(IMqttDeliveryToken token) {}
}

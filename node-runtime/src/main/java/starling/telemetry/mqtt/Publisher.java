package starling.telemetry.mqtt;

import java.net.UnknownHostException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import org.eclipse.paho.client.mqttv3.MqttException;
import org.tinylog.Logger;
import starling.config.Credentials;
import starling.config.MqttConfig;
import starling.config.Network;
import starling.telemetry.HealthFeed;
import starling.telemetry.NodeHealth;
import starling.telemetry.Step;
import starling.telemetry.StepFeed;
import starling.telemetry.Threads;

/**
 * Sends a node's steps to the broker, in order, from a thread of its own. Its buffer is the {@link
 * StepFeed}, in which it moves on only when the broker has acknowledged; so after an outage a step
 * may come twice, and is lost only if the buffer has run over.
 */
public final class Publisher implements AutoCloseable {
  private static final long FIRST_RETRY_NANOS = TimeUnit.MILLISECONDS.toNanos(500);
  private static final long LAST_RETRY_NANOS = TimeUnit.SECONDS.toNanos(30);
  private static final long HEALTH_NANOS = TimeUnit.SECONDS.toNanos(30);
  private static final int MESSAGES_AT_ONCE = 64;
  private static final long CLOSE_MILLIS = 2000;

  /** How the uplink is doing. The problem is empty if there is none. */
  public record State(
      boolean connected, long sentSteps, long waitingSteps, long lostSteps, String problem) {}

  private final MqttConfig config;
  private final Network network;
  private final int id;
  private final Credentials credentials;
  private final StepFeed steps;
  private final HealthFeed vitals;
  private final Topics topics;
  private final Thread thread = new Thread(this::run, "starling-mqtt");
  private final AtomicLong sent = new AtomicLong();
  private final AtomicLong givenUp = new AtomicLong();

  /** The count of the first step that is neither acknowledged nor given up. */
  private volatile long next;

  private volatile boolean connected;
  private volatile boolean closing;
  private volatile String problem = "";
  private long retryNanos = FIRST_RETRY_NANOS;
  private long healthDueNanos;
  private List<Object> lastHealth = List.of();

  /** Reads the password and certificates, and is then ready to {@link #start}. */
  public Publisher(MqttConfig config, Network network, int id, StepFeed steps, HealthFeed vitals) {
    this.config = config;
    this.network = network;
    this.id = id;
    this.steps = steps;
    this.vitals = vitals;
    credentials = new Credentials(config);
    topics = new Topics(config, id, network.periodNanos());
    thread.setDaemon(true);
  }

  /** A node's name to the broker and to Home Assistant. */
  static String identifier(Network network, int node) {
    return "starling_" + MqttConfig.word(network.name()) + "_" + node;
  }

  /** Begins to connect, without waiting. */
  public void start() {
    thread.start();
  }

  /**
   * Says that a step has been added, or the problems have changed. It neither blocks nor allocates.
   */
  public void wake() {
    if (connected) {
      LockSupport.unpark(thread);
    }
  }

  private void run() {
    while (!closing) {
      try (Connection connection = new Connection(config, identifier(network, id))) {
        connection.open(credentials, topics.presence(false));
        serve(connection);
      } catch (MqttException | RuntimeException e) {
        connected = false;
        report(e);
        long untilNanos = System.nanoTime() + retryNanos;
        while (!closing && untilNanos - System.nanoTime() > 0) {
          LockSupport.parkNanos(untilNanos - System.nanoTime());
        }
        retryNanos = Math.min(2 * retryNanos, LAST_RETRY_NANOS);
      }
    }
  }

  private void report(Exception failure) {
    Throwable cause = failure.getCause();
    String why = (cause != null && cause.getMessage() != null ? cause : failure).getMessage();
    if (cause instanceof UnknownHostException) {
      why = "its name is not known";
    }
    String text = "the MQTT broker " + config.broker() + " cannot be used: " + why;
    if (!text.equals(problem)) {
      Logger.warn("{}; up to {} steps wait for it", text, config.buffer());
    }
    problem = text;
  }

  private void serve(Connection connection) throws MqttException {
    HomeAssistantDiscovery discovery = new HomeAssistantDiscovery(config, network, id, topics);
    connection.send(discovery.ofNode());
    connection.send(List.of(topics.presence(true)));
    Logger.info("connected to the MQTT broker {}", config.broker());
    problem = "";
    connected = true;
    lastHealth = List.of();
    while (!closing || next < steps.count()) {
      if (!connection.isOpen()) {
        throw new MqttException(MqttException.REASON_CODE_CONNECTION_LOST);
      }
      sendHealthIfDue(connection, discovery);
      if (next < steps.count()) {
        sendSteps(connection, discovery);
        retryNanos = FIRST_RETRY_NANOS;
      } else if (!closing) {
        // Waiting for the broker can use up a wake-up, so the checks above come after it.
        LockSupport.parkNanos(healthDueNanos - System.nanoTime());
      }
    }
    connection.send(List.of(topics.presence(false)));
    connection.sayGoodbye();
  }

  private void sendSteps(Connection connection, HomeAssistantDiscovery discovery)
      throws MqttException {
    long at = Math.max(next, steps.count() - config.buffer());
    if (at > next) {
      Logger.warn("the MQTT buffer ran over, and its {} oldest steps are lost", at - next);
      givenUp.addAndGet(at - next);
      next = at;
    }
    List<Message> messages = new ArrayList<>();
    int taken = 0;
    for (; at < steps.count() && messages.size() < MESSAGES_AT_ONCE; at++) {
      Step step = steps.step(at);
      if (step != null) {
        messages.addAll(discovery.of(step));
        messages.addAll(topics.of(step));
        taken++;
      }
    }
    connection.send(messages);
    sent.addAndGet(taken);
    givenUp.addAndGet(at - next - taken);
    next = at;
  }

  /** Health goes out when something in it changes, and its numbers now and then. */
  private void sendHealthIfDue(Connection connection, HomeAssistantDiscovery discovery)
      throws MqttException {
    NodeHealth now = vitals.read();
    List<Object> health = new ArrayList<>(List.of(now.problems()));
    now.sensors().forEach(sensor -> health.add(sensor.health()));
    now.neighbours().forEach(neighbour -> health.add(neighbour.state()));
    health.addAll(now.alerts());
    now.fleet().forEach(member -> health.add(List.of(member.link(), member.problems())));
    if (!health.equals(lastHealth) || System.nanoTime() - healthDueNanos >= 0) {
      connection.send(discovery.of(now));
      connection.send(topics.of(now, state().lostSteps()));
      lastHealth = health;
      healthDueNanos = System.nanoTime() + HEALTH_NANOS;
    }
  }

  /** Why the broker cannot be used; empty if it can. It neither blocks nor allocates. */
  public String problem() {
    return problem;
  }

  /** How the uplink is doing. Any thread may ask. */
  public State state() {
    long from = next;
    long behind = steps.count() - from;
    long waiting = Math.min(behind, config.buffer());
    return new State(connected, sent.get(), waiting, givenUp.get() + behind - waiting, problem);
  }

  /** Sends what waits, giving a stalled broker up after two seconds. */
  @Override
  public void close() {
    closing = true;
    Threads.awaitEnd(thread, CLOSE_MILLIS);
    long waiting = state().waitingSteps();
    if (waiting > 0) {
      Logger.warn("{} steps never reached the MQTT broker", waiting);
    }
  }
}

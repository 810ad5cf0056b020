package starling.node;

import starling.problem.Announcement;
import starling.problem.ProblemList;
import starling.radio.frame.Endpoint;

/**
 * Tells neighbours, in greetings, of the problems that they cannot see for themselves. A change is
 * repeated at ever longer intervals, since frames are lost, down to the rate that the air-time
 * budget allows for greetings. A node with nothing to report sends nothing more.
 */
final class Announcer {
  private final NodePlan plan;
  private final Endpoint endpoint;
  private final long shortestNanos;
  private final long longestNanos;
  private long announced;
  private boolean repeating;
  private long intervalNanos;
  private long sentNanos;

  Announcer(NodePlan plan, Endpoint endpoint, long nowNanos) {
    this.plan = plan;
    this.endpoint = endpoint;
    longestNanos = Schedule.utcGreetingNanos(plan.schedule().periodNanos());
    shortestNanos = Math.min(Schedule.heartbeatNanos(plan.sendNanos()) / 2, longestNanos);
    sentNanos = nowNanos - shortestNanos;
  }

  void update(long nowNanos, ProblemList problems) {
    long bits = Announcement.of(problems, plan.local().axes() != 0 ? plan.id() : -1);
    endpoint.setNews(bits);
    boolean changed = bits != announced;
    if (changed
        ? nowNanos - sentNanos >= shortestNanos
        : repeating && nowNanos - sentNanos >= intervalNanos) {
      repeating = changed || bits != 0 || intervalNanos < longestNanos;
      intervalNanos = changed ? shortestNanos : Math.min(2 * intervalNanos, longestNanos);
      announced = bits;
      sentNanos = nowNanos;
      endpoint.requestGreeting();
    }
  }
}

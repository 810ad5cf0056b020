package starling.virtual;

import java.util.Arrays;

/** Hosts by the time at which they are next polled; first come, first served among equals. */
final class WakeQueue {
  private final int[] heap;
  private final int[] places;
  private final long[] times;
  private final long[] tickets;
  private long nextTicket;

  WakeQueue(int hosts) {
    heap = new int[hosts];
    places = new int[hosts];
    times = new long[hosts];
    tickets = new long[hosts];
    Arrays.setAll(heap, i -> i);
    Arrays.setAll(places, i -> i);
    Arrays.fill(times, Long.MAX_VALUE);
  }

  int first() {
    return heap[0];
  }

  long time(int host) {
    return times[host];
  }

  void set(int host, long time) {
    times[host] = time;
    tickets[host] = nextTicket++;
    int at = places[host];
    while (at > 0 && before(host, heap[(at - 1) / 2])) {
      at = move((at - 1) / 2, at);
    }
    for (int child = 2 * at + 1; child < heap.length; child = 2 * at + 1) {
      if (child + 1 < heap.length && before(heap[child + 1], heap[child])) {
        child++;
      }
      if (!before(heap[child], host)) {
        break;
      }
      at = move(child, at);
    }
    heap[at] = host;
    places[host] = at;
  }

  private int move(int from, int to) {
    heap[to] = heap[from];
    places[heap[to]] = to;
    return from;
  }

  private boolean before(int a, int b) {
    return times[a] < times[b] || (times[a] == times[b] && tickets[a] < tickets[b]);
  }
}

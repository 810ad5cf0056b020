package starling.node;

import starling.radio.Link;
import starling.radio.frame.Endpoint;
import starling.radio.frame.FrameCounter;
import starling.radio.frame.FrameListener;

/** Logs what changes in a node's link and among its peers. */
final class RadioEvents {
  private final Link link;
  private final Journal journal;
  private long otherKeyFrames;
  private String linkProblem = "";

  RadioEvents(Link link, Journal journal) {
    this.link = link;
    this.journal = journal;
  }

  /** Logs what has changed since the last call. */
  void review(Endpoint endpoint) {
    if (endpoint.count(FrameCounter.OTHER_KEY) > otherKeyFrames) {
      otherKeyFrames = endpoint.count(FrameCounter.OTHER_KEY);
      journal.recurring(NodeEvent.OTHER_KEY, 0, otherKeyFrames, "");
    }
    if (!link.problem().equals(linkProblem)) {
      linkProblem = link.problem();
      NodeEvent event = linkProblem.isEmpty() ? NodeEvent.LINK_RECOVERED : NodeEvent.LINK_PROBLEM;
      journal.event(event, 0, 0, linkProblem);
    }
  }

  void onPeer(int id, FrameListener.Change change, long detail) {
    NodeEvent event =
        switch (change) {
          case JOINED -> NodeEvent.PEER_JOINED;
          case OTHER_PERIOD -> NodeEvent.PEER_OTHER_PERIOD;
          case OTHER_MODEL -> NodeEvent.PEER_OTHER_MODEL;
          case SAME_ID -> NodeEvent.SAME_ID;
          case UNENCRYPTED -> NodeEvent.PEER_UNENCRYPTED;
        };
    journal.event(event, id, detail, "");
  }
}

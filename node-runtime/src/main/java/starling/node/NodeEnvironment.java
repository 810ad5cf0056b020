package starling.node;

import starling.radio.Link;
import starling.radio.frame.Tagger;
import starling.sensor.SensorContext;

/**
 * What a node is given at boot. The field, the simulator and replay differ only in this.
 *
 * @param boot this boot's counter, stored before the node sends anything
 * @param nonceSeed a fresh random number
 */
public record NodeEnvironment(
    Clock clock,
    Link link,
    Tagger tagger,
    SensorContext sensors,
    int boot,
    int nonceSeed,
    NodeListener listener) {}

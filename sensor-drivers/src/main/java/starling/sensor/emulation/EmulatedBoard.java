package starling.sensor.emulation;

/** The emulated chips of one node. */
public final class EmulatedBoard {}

package starling.sensor.sysfs;

import starling.sensor.SensorCounter;

/** A device answered, but not with a measurement. The message gives the cause and the fix. */
final class BadReading extends Exception {
  final SensorCounter counter;

  BadReading(SensorCounter counter, String advice) {
    super(advice, null, false, false);
    this.counter = counter;
  }
}

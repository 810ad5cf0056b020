package starling.sensor;

/**
 * One quantity that a sensor measures.
 *
 * @param name as written in a network file's {@code measures}
 * @param unit for people to read; empty if unknown
 * @param resolution the smallest change that the sensor can show, in that unit; 0 if unknown
 */
public record Channel(String name, String unit, double resolution) {}

package starling.filter;

public final class Tune {
  public static double p(String k, double d) {
    return Double.parseDouble(System.getProperty(k, "" + d));
  }
}

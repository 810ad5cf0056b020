package starling.benchmark;

/** One part's results, printed as Markdown as they come. */
public final class Table {
  Table(String part) {
    System.out.printf("%n## %s%n%n| What | Target | Measured |%n|---|---|---|%n", part);
  }

  /** A result that has a target. */
  public void row(String what, String target, String measured, boolean met) {
    System.out.printf("| %s | %s | %s%s |%n", what, target, measured, met ? "" : " **missed**");
  }

  /** One that has none. */
  public void row(String what, String measured) {
    row(what, "", measured, true);
  }
}

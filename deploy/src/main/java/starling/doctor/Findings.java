package starling.doctor;

import java.io.PrintWriter;

/** Prints each check's outcome as it is known, and counts them. */
public final class Findings {
  private final PrintWriter out;
  private int failures;
  private int warnings;
  private int unchecked;

  /** Findings that go to a stream. */
  public Findings(PrintWriter out) {
    this.out = out;
  }

  /** Something was checked, and is right. */
  public void ok(String topic, String text) {
    print("ok", topic, text);
  }

  /** Something works, but may not do so well, or for long. The text gives the fix. */
  public void warn(String topic, String text) {
    warnings++;
    print("warning", topic, text);
  }

  /** Something is wrong. The text gives the fix. */
  public void fail(String topic, String text) {
    failures++;
    print("FAILED", topic, text);
  }

  /** Something could not be checked. The text says why. */
  public void unchecked(String topic, String text) {
    unchecked++;
    print("unchecked", topic, text);
  }

  /** Prints the counts, and tells whether nothing failed. */
  public boolean finish() {
    out.printf("%d failed, %d with a warning, %d not checked%n", failures, warnings, unchecked);
    return failures == 0;
  }

  private void print(String outcome, String topic, String text) {
    out.printf("%-9s  %-10s  %s%n", outcome, topic, text.replaceAll("\\p{Cc}", " "));
    out.flush();
  }
}

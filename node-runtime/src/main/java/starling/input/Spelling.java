package starling.input;

import java.util.Collection;
import java.util.Locale;
import java.util.Optional;

/** Finds what a misspelt word was meant to be. */
public final class Spelling {
  private static final int LONGEST_WORD = 200;
  private static final int SHORTEST_PREFIX = 3;

  private Spelling() {}

  /** The known word within a few slips of {@code word}, or else one that starts the same way. */
  public static Optional<String> closest(String word, Collection<String> known) {
    String typed = word.toLowerCase(Locale.ROOT);
    int allowed = Math.max(1, typed.length() / 3);
    String best = null;
    int bestSlips = Integer.MAX_VALUE;
    for (String candidate : known) {
      String meant = candidate.toLowerCase(Locale.ROOT);
      int shorter = Math.min(typed.length(), meant.length());
      if (shorter == 0 || Math.max(typed.length(), meant.length()) > LONGEST_WORD) {
        continue;
      }
      int slips = slips(typed, meant);
      boolean near = slips <= allowed && slips < Math.max(typed.length(), meant.length());
      boolean prefix = shorter >= SHORTEST_PREFIX && typed.regionMatches(0, meant, 0, shorter);
      if ((near || prefix) && slips < bestSlips) {
        best = candidate;
        bestSlips = slips;
      }
    }
    return Optional.ofNullable(best);
  }

  /** Edit distance in which swapping two neighbouring letters is one slip. */
  private static int slips(String a, String b) {
    int[][] d = new int[a.length() + 1][b.length() + 1];
    for (int i = 0; i <= a.length(); i++) {
      for (int j = 0; j <= b.length(); j++) {
        if (i == 0 || j == 0) {
          d[i][j] = i + j;
          continue;
        }
        int change = a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1;
        d[i][j] = Math.min(d[i - 1][j - 1] + change, Math.min(d[i - 1][j], d[i][j - 1]) + 1);
        if (i > 1
            && j > 1
            && a.charAt(i - 1) == b.charAt(j - 2)
            && a.charAt(i - 2) == b.charAt(j - 1)) {
          d[i][j] = Math.min(d[i][j], d[i - 2][j - 2] + 1);
        }
      }
    }
    return d[a.length()][b.length()];
  }
}

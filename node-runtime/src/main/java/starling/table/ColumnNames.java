package starling.table;

import java.text.Normalizer;
import java.util.List;
import java.util.Locale;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Matches the name that a user typed to a header, forgiving case, spacing and units. */
public final class ColumnNames {
  private static final Pattern UNIT =
      Pattern.compile("(?<=\\S)\\h?(?:\\(([^()]+)\\)|\\[([^\\[\\]]+)]|[ ,_/](°.|%))$");
  private static final Pattern SPACING = Pattern.compile("[\\h\\v_-]+");
  private static final List<UnaryOperator<String>> EVER_LOOSER =
      List.of(name -> name, name -> name.toLowerCase(Locale.ROOT), ColumnNames::folded);

  /** What loggers add to a name, as in "Temp, °C (S/N: 555)". */
  private static final Pattern DETAILS = Pattern.compile("(?s)(?<=\\S)\\h?[,(\\[].*");

  private static final Pattern PARENTS = Pattern.compile("(?s)^.*\\.(?=\\p{L})");
  private static final List<UnaryOperator<String>> EVER_SHORTER =
      List.of(
          ColumnNames::stem,
          name -> folded(DETAILS.matcher(name).replaceFirst("")),
          name -> stem(member(name)));

  private ColumnNames() {}

  /** The unit that ends a name such as {@code Temp (°C)}; empty if there is none. */
  public static String unit(String name) {
    Matcher unit = UNIT.matcher(name);
    if (unit.find()) {
      for (int group = 1; group <= unit.groupCount(); group++) {
        if (unit.group(group) != null) {
          return unit.group(group).strip();
        }
      }
    }
    return "";
  }

  /** The name without its unit, spacing or capitals. */
  public static String stem(String name) {
    return folded(UNIT.matcher(name).replaceFirst(""));
  }

  /** The last part of a dotted name such as {@code payload.temperature}. */
  public static String member(String name) {
    return PARENTS.matcher(name).replaceFirst("");
  }

  /** The columns that fit {@code typed} most closely. */
  public static int[] matches(List<String> header, String typed) {
    // A search for the header tries rows of numbers too, and these need no patterns to rule out.
    if (typed.chars().anyMatch(c -> c <= 'z' && Character.isLetter(c))
        && header.stream().allMatch(name -> name.chars().allMatch(c -> c < 'A'))) {
      return new int[0];
    }
    for (UnaryOperator<String> form : EVER_LOOSER) {
      int[] found = where(header, form, form.apply(typed.strip()));
      if (found.length > 0) {
        return found;
      }
    }
    return EVER_SHORTER.stream()
        .map(form -> where(header, form, folded(typed)))
        .filter(found -> found.length > 0)
        .findFirst()
        .orElse(new int[0]);
  }

  private static int[] where(List<String> header, UnaryOperator<String> form, String wanted) {
    return IntStream.range(0, header.size())
        .filter(i -> !wanted.isEmpty() && form.apply(header.get(i)).equals(wanted))
        .toArray();
  }

  private static String folded(String name) {
    String composed = Normalizer.normalize(name, Normalizer.Form.NFKC);
    return SPACING.matcher(composed).replaceAll("").toLowerCase(Locale.ROOT);
  }
}

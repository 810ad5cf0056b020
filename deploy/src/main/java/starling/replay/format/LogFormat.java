package starling.replay.format;

import java.util.List;
import java.util.function.Consumer;

/**
 * A log that is not delimited text. It is copied to CSV, line for line, so that one reader finds
 * the times, numbers and faults of every format, and its messages name the original's lines.
 */
interface LogFormat {
  /** Why a last line is skipped that has no ending, and is shorter than all like it. */
  String CUT = "the last line is cut short";

  /** What the notes call the format. */
  String description();

  /**
   * Writes the file's rows.
   *
   * @return the columns' names; empty if they are among the rows
   */
  List<String> copy(LogFile file, CsvCopy out, Consumer<String> notes);

  /** Whether each line names its own fields, so that lines of different kinds share a file. */
  default boolean namesItsFields() {
    return false;
  }
}

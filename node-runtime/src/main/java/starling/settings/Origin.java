package starling.settings;

/**
 * Where a value was written.
 *
 * @param source a file's name, or the command-line option
 * @param line from 1; 0 where there are no lines
 */
record Origin(String source, int line) {
  @Override
  public String toString() {
    return line > 0 ? source + ":" + line : source;
  }
}

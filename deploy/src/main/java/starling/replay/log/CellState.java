package starling.replay.log;

/** What a cell in a column of readings holds. */
enum CellState {
  READING,
  /** Nothing: in a log written only on change, the value is as it was. */
  EMPTY,
  /** A word or value that says there is no reading. */
  MISSING
}

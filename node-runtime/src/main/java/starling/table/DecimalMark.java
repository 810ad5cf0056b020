package starling.table;

/** What stands before the decimals of a number. The other mark may group its thousands. */
public enum DecimalMark {
  POINT,
  COMMA
}

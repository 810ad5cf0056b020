package starling.replay.log;

/** The ways to read three numbers such as 10.03.04. */
enum DateOrder {
  DAY_FIRST,
  MONTH_FIRST,
  YEAR_FIRST,
  TIME_OF_DAY
}

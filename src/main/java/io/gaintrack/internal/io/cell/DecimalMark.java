package io.gaintrack.internal.io.cell;

/** What starts the fraction of a number. The other mark may then group thousands. */
public enum DecimalMark {
  POINT('.', ','),
  COMMA(',', '.');

  public final char symbol;
  final char grouping;

  DecimalMark(char symbol, char grouping) {
    this.symbol = symbol;
    this.grouping = grouping;
  }
}

package io.gaintrack.internal.report;

/** Okabe and Ito's palette, which colour-blind readers can tell apart, and three further inks. */
enum Colour {
  BLUE("#0072b2"),
  VERMILION("#d55e00"),
  GREEN("#009e73"),
  PURPLE("#cc79a7"),
  ORANGE("#e69f00"),
  SKY("#56b4e9"),
  BLACK("#1f2328"),
  GREY("#8c959f"),
  INDIGO("#5e3c99"),
  BROWN("#8c510a");

  final String hex;

  Colour(String hex) {
    this.hex = hex;
  }

  /** The colour of the series at this position. */
  static Colour numbered(int position) {
    return values()[position % values().length];
  }
}

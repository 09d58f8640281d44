package io.gaintrack.internal.io.formats;

/** A row whose cells are known to be numbers or text, without a look at how they are spelled. */
interface TypedRow {
  /** The number in the cell; NaN if it holds text or nothing. */
  double number(int column);

  /** The text in the cell, or its number as text; empty if it holds nothing. */
  String text(int column);
}

package io.gaintrack.internal.io.cell;

/** How a date such as 01/02/2024 is read. */
public enum DateOrder {
  DAY_FIRST,
  MONTH_FIRST
}

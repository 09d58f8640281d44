package io.gaintrack.internal.io;

/** A fault in the user's table. The message names the place, the cause and, if any, the remedy. */
public final class InputException extends IllegalArgumentException {
  private static final long serialVersionUID = 1;
  private static final int LONGEST_QUOTE = 60;

  /** A fault at {@code place}, which is a file name or what {@link Table#place} returns. */
  public InputException(String place, String problem) {
    super(place + ": " + problem);
  }

  /** The same, for a fault that a library has found. */
  public InputException(String place, String problem, Throwable cause) {
    super(place + ": " + problem, cause);
  }

  /** The user's text in quotes, cut short and safe to print on a terminal. */
  public static String quote(String text) {
    String shown = text.length() > LONGEST_QUOTE ? text.substring(0, LONGEST_QUOTE) + "..." : text;
    return '"' + printable(shown) + '"';
  }

  /** The text with spaces for its control characters, which could rewrite a terminal. */
  public static String printable(String text) {
    char[] characters = text.toCharArray();
    for (int i = 0; i < characters.length; i++) {
      if (Character.isISOControl(characters[i])) {
        characters[i] = ' ';
      }
    }
    return new String(characters);
  }
}

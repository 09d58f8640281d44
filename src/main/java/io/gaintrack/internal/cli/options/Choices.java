package io.gaintrack.internal.cli.options;

import io.gaintrack.internal.io.InputException;
import java.util.Arrays;
import java.util.Locale;
import java.util.stream.Collectors;

/** Enum constants as the command line spells them: GAUSS_NEWTON is gauss-newton. */
public final class Choices {
  private Choices() {}

  public static String name(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  public static <E extends Enum<E>> E parse(String flag, String given, E[] choices) {
    for (E choice : choices) {
      if (name(choice).equalsIgnoreCase(given)) {
        return choice;
      }
    }
    String names = Arrays.stream(choices).map(Choices::name).collect(Collectors.joining(", "));
    throw new IllegalArgumentException(
        flag + " takes one of " + names + ", not " + InputException.quote(given));
  }
}

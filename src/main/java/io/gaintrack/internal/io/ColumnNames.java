package io.gaintrack.internal.io;

import static io.gaintrack.internal.io.InputException.quote;

import io.gaintrack.internal.io.cell.PlainNumber;
import io.gaintrack.internal.model.NumberedNames;
import java.text.Normalizer;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** Makes column names distinct, and finds the column that a user means. */
public final class ColumnNames {
  static final int ABSENT = -1;

  private static final int AMBIGUOUS = -2;
  private static final int LISTED = 12;
  private static final int LONGEST_COMPARED = 100;

  private final List<String> names;
  private @Nullable Map<String, Integer> exact;
  private @Nullable Map<String, Integer> folded;

  ColumnNames(List<String> names) {
    this.names = names;
  }

  /** The name without its letter case, a comment's mark, and the marks between its words. */
  public static String fold(String name) {
    String lower = Normalizer.normalize(name, Normalizer.Form.NFKC).toLowerCase(Locale.ROOT);
    int mark = commentMarkLength(lower);
    return lower.substring(mark == lower.length() ? 0 : mark).replace('_', ' ').strip();
  }

  /** The length of the "#", "%" or "//" that starts the text, with its repeats; or 0. */
  public static int commentMarkLength(String text) {
    if (!text.startsWith("#") && !text.startsWith("%") && !text.startsWith("//")) {
      return 0;
    }
    int length = 1;
    while (length < text.length() && text.charAt(length) == text.charAt(0)) {
      length++;
    }
    return length;
  }

  /** The 1-based position that the reference spells, or 0. */
  public static int position(String reference) {
    if (reference.isEmpty() || reference.length() > 9) {
      return 0;
    }
    for (int i = 0; i < reference.length(); i++) {
      if (!PlainNumber.isDigit(reference.charAt(i))) {
        return 0;
      }
    }
    return Integer.parseInt(reference);
  }

  /** The column of this name, in any letter case if only one fits; else {@link #ABSENT}. */
  int find(String name) {
    if (names instanceof NumberedNames numbered) {
      return numbered.indexOf(fold(name));
    }
    if (exact == null) {
      exact = new HashMap<>();
      for (int i = 0; i < names.size(); i++) {
        exact.put(names.get(i), i);
      }
    }
    Integer column = exact.get(name);
    if (column != null) {
      return column;
    }
    if (folded == null) {
      folded = new HashMap<>();
      for (int i = 0; i < names.size(); i++) {
        folded.merge(fold(names.get(i)), i, (_, _) -> AMBIGUOUS);
      }
    }
    return Math.max(ABSENT, folded.getOrDefault(fold(name), ABSENT));
  }

  /**
   * Whether a long name is one slip from a column's. Short ones, such as x0 and x, are by chance.
   */
  boolean isMistyped(String word) {
    String wanted = fold(word);
    return wanted.length() >= 4
        && wanted.length() <= LONGEST_COMPARED
        && !PlainNumber.isDigit(wanted.charAt(wanted.length() - 1))
        && !(names instanceof NumberedNames)
        && names.stream().anyMatch(name -> editDistance(wanted, fold(name), 2) == 1);
  }

  /** What to tell a user who asked for a column that is not there. */
  String advice(String reference) {
    String wanted = fold(reference);
    String nearest = null;
    int least = Math.max(1, wanted.length() / 3) + 1;
    if (!(names instanceof NumberedNames) && wanted.length() <= LONGEST_COMPARED) {
      for (String name : names) {
        String candidate = fold(name);
        boolean extended = wanted.length() > 1 && candidate.startsWith(wanted);
        int distance = extended ? 1 : editDistance(wanted, candidate, least);
        if (distance < least && distance < wanted.length()) {
          least = distance;
          nearest = name;
        }
      }
    }
    String suggestion = nearest == null ? "" : "Did you mean " + quote(nearest) + "? ";
    if (nearest == null && wanted.matches("-?\\d+")) {
      suggestion = "Positions run from 1 to " + names.size() + ". ";
    }
    return suggestion + "The columns are " + listed(names) + ".";
  }

  /** The first few names in quotes, and how many more there are. */
  public static String listed(List<String> names) {
    var list = new StringJoiner(", ");
    for (String name : names.subList(0, Math.min(LISTED, names.size()))) {
      list.add(quote(name));
    }
    return list + (names.size() > LISTED ? " and " + (names.size() - LISTED) + " more" : "");
  }

  /** Insertions, deletions, changes and swaps of neighbours; {@code cap} if surely that many. */
  private static int editDistance(String a, String b, int cap) {
    if (Math.abs(a.length() - b.length()) >= cap) {
      return cap;
    }
    int[][] distance = new int[a.length() + 1][b.length() + 1];
    for (int i = 0; i <= a.length(); i++) {
      for (int j = 0; j <= b.length(); j++) {
        if (i == 0 || j == 0) {
          distance[i][j] = i + j;
          continue;
        }
        int change = distance[i - 1][j - 1] + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
        int best = Math.min(change, 1 + Math.min(distance[i - 1][j], distance[i][j - 1]));
        boolean swapped =
            i > 1
                && j > 1
                && a.charAt(i - 1) == b.charAt(j - 2)
                && a.charAt(i - 2) == b.charAt(j - 1);
        distance[i][j] = swapped ? Math.min(best, distance[i - 2][j - 2] + 1) : best;
      }
    }
    return distance[a.length()][b.length()];
  }
}

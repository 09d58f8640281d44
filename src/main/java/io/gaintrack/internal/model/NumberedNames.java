package io.gaintrack.internal.model;

import java.util.AbstractList;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Names for columns that lack their own. There may be millions, so they are made on demand. */
public final class NumberedNames extends AbstractList<String> {
  public static final String UNNAMED = "column";

  private final List<String> leading;
  private final String prefix;
  private final int first;
  private final int count;

  private NumberedNames(List<String> leading, String prefix, int first, int count) {
    this.leading = leading;
    this.prefix = prefix;
    this.first = first;
    this.count = count;
  }

  /** column1, column2 and so on. */
  public static NumberedNames byPosition(int count) {
    return new NumberedNames(List.of(), UNNAMED, 1, count);
  }

  /** label, then f1, f2 and so on by LIBSVM index. */
  public static NumberedNames libsvm(int first, int last) {
    return new NumberedNames(List.of("label"), "f", first, last - first + 1);
  }

  /** Names an empty name by its position, and the repeats of x as x_2, x_3 and so on. */
  public static List<String> distinct(List<String> written) {
    Set<String> taken = new HashSet<>(written);
    Set<String> seen = new HashSet<>();
    Map<String, Integer> copies = new HashMap<>();
    List<String> names = new ArrayList<>(written.size());
    for (String given : written) {
      String base = given.isEmpty() ? UNNAMED + (names.size() + 1) : given;
      String name = base;
      boolean free = given.isEmpty() ? taken.add(base) : seen.add(base);
      while (!free) {
        name = base + "_" + copies.merge(base, 2, (last, _) -> last + 1);
        free = taken.add(name);
      }
      names.add(name);
    }
    return names;
  }

  public boolean isLibsvm() {
    return !leading.isEmpty();
  }

  public int first() {
    return first;
  }

  public int last() {
    return first + count - 1;
  }

  @Override
  public String get(int index) {
    int numbered = Objects.checkIndex(index, size()) - leading.size();
    return numbered < 0 ? leading.get(index) : prefix + (first + numbered);
  }

  @Override
  public int size() {
    return leading.size() + count;
  }

  @Override
  public int indexOf(@Nullable Object candidate) {
    if (!(candidate instanceof String name)) {
      return -1;
    }
    if (!name.startsWith(prefix)) {
      return leading.indexOf(name);
    }
    String digits = name.substring(prefix.length());
    int index = digits.matches("\\d{1,9}") ? Integer.parseInt(digits) - first + leading.size() : -1;
    return index >= 0 && index < size() && get(index).equals(name) ? index : -1;
  }
}

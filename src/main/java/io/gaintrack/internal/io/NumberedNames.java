package io.gaintrack.internal.io;

import io.gaintrack.internal.io.TableFormat.IndexRange;
import java.util.AbstractList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The column names of a file that has none. There may be millions, so they are made on demand. */
public final class NumberedNames extends AbstractList<String> {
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
    return new NumberedNames(List.of(), ColumnNames.UNNAMED, 1, count);
  }

  /** label, then f1, f2 and so on by LIBSVM index. */
  public static NumberedNames libsvm(IndexRange indices) {
    return new NumberedNames(List.of("label"), "f", indices.first(), indices.size());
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
    int index = ColumnNames.position(name.substring(prefix.length())) - first + leading.size();
    return index >= 0 && index < size() && get(index).equals(name) ? index : -1;
  }
}

package io.gaintrack.internal.model;

import io.gaintrack.internal.checkpoint.CheckpointException;
import io.gaintrack.internal.checkpoint.CheckpointReader;
import io.gaintrack.internal.checkpoint.CheckpointWriter;
import java.io.IOException;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * The names of the features, as a view since there may be millions. It also knows where they and
 * the target stand in a table, and what else a model saves about that table.
 */
public final class Columns extends AbstractList<String> {
  /** The target of a table that is only predicted from. */
  public static final int ABSENT = -1;

  private static final int NAMED = 0;
  private static final int NUMBERED = 1;
  private static final int LIBSVM = 2;

  private final List<String> names;
  private final int target;
  private final int[] features;
  private List<String> missing = List.of();
  private String rowWeight = "";

  public Columns(List<String> names, int target, int[] features) {
    this.names = names;
    this.target = target;
    this.features = features;
  }

  /** The columns of a table that holds the features and then the target. */
  public static Columns of(String target, List<String> features) {
    if (features instanceof Columns columns && columns.targetName().equals(target)) {
      return columns;
    }
    List<String> names = new ArrayList<>(features);
    names.add(target);
    if (Set.copyOf(names).size() < names.size()) {
      throw new IllegalArgumentException("the target and the features need distinct names");
    }
    return new Columns(names, features.size(), IntStream.range(0, features.size()).toArray());
  }

  /** The names of all of the table's columns. */
  public List<String> names() {
    return names;
  }

  public int target() {
    return target;
  }

  public String targetName() {
    return target == ABSENT ? "target" : names.get(target);
  }

  /** The features' columns, which the caller must not change. */
  public int[] features() {
    return features;
  }

  @Override
  public String get(int feature) {
    return names.get(features[feature]);
  }

  @Override
  public int size() {
    return features.length;
  }

  public List<String> missing() {
    return missing;
  }

  public void setMissing(List<String> tokens) {
    missing = tokens;
  }

  /** The column that weights the rows, or empty. */
  public String rowWeight() {
    return rowWeight;
  }

  public void setRowWeight(String column) {
    rowWeight = column;
  }

  void writeTo(CheckpointWriter out) throws IOException {
    if (!(names instanceof NumberedNames numbered)) {
      out.writeInt(NAMED);
      out.writeStrings(names);
    } else if (numbered.isLibsvm()) {
      out.writeInt(LIBSVM);
      out.writeInt(numbered.first());
      out.writeInt(numbered.last());
    } else {
      out.writeInt(NUMBERED);
      out.writeInt(names.size());
    }
    out.writeInt(target);
    // Runs of neighbouring columns, so that a million features take eight bytes.
    out.writeInt(features.length);
    int start = 0;
    for (int i = 1; i <= features.length; i++) {
      if (i == features.length || features[i] != features[i - 1] + 1) {
        out.writeInt(features[start]);
        out.writeInt(i - start);
        start = i;
      }
    }
  }

  static Columns readFrom(CheckpointReader in) throws IOException {
    int naming = in.readCount(LIBSVM);

    List<String> names;
    if (naming == LIBSVM) {
      int first = in.readCount(Integer.MAX_VALUE);
      int last = in.readInt();
      if (last < first || last - first >= Design.MOST_INPUTS) {
        throw CheckpointException.invalid("its LIBSVM indices are " + first + "-" + last);
      }

      names = NumberedNames.libsvm(first, last);
    } else if (naming == NUMBERED) {
      names = NumberedNames.byPosition(in.readCount(Design.MOST_INPUTS));
    } else {
      names = in.readStrings();
    }
    int target = in.readCount(names.size() - 1);
    IntStream.Builder features = IntStream.builder();
    for (int left = in.readCount(names.size() - 1); left > 0; ) {
      int first = in.readCount(names.size() - 1);
      int run = in.readCount(Math.min(left, names.size() - first));
      IntStream.range(first, first + run).forEach(features);
      left -= run;
    }
    return new Columns(names, target, features.build().toArray());
  }
}

package io.gaintrack.internal.cli.track;

import static io.gaintrack.internal.io.InputException.quote;

import io.gaintrack.internal.checkpoint.CheckpointException;
import io.gaintrack.internal.checkpoint.CheckpointReader;
import io.gaintrack.internal.checkpoint.CheckpointWriter;
import io.gaintrack.internal.io.InputException;
import io.gaintrack.internal.io.LibsvmTable;
import io.gaintrack.internal.io.Limits;
import io.gaintrack.internal.io.NumberedNames;
import io.gaintrack.internal.io.Table;
import io.gaintrack.internal.io.TableFormat.IndexRange;
import java.io.IOException;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The columns of a table, and which of them are the target and the features. */
public final class Columns {
  /** The target of a table that is only predicted from. */
  public static final int ABSENT = -1;

  private static final int NAMED = 0;
  private static final int NUMBERED = 1;
  private static final int LIBSVM = 2;

  private final List<String> names;
  private final @Nullable IndexRange indices;
  private final int target;
  private final int[] features;

  private Columns(List<String> names, @Nullable IndexRange indices, int target, int[] features) {
    this.names = names;
    this.indices = indices;
    this.target = target;
    this.features = features;
  }

  /** Refuses a feature that is given twice, or is the target. */
  public static Columns of(Table table, int target, int[] features) {
    var taken = new BitSet();
    for (int feature : features) {
      if (feature == target || taken.get(feature)) {
        String name = quote(table.names().get(feature));
        throw new InputException(
            table.name(),
            feature == target
                ? name + " cannot be both target and feature; --lags adds its earlier values"
                : name + " is given twice as a feature");
      }
      taken.set(feature);
    }
    IndexRange indices = table instanceof LibsvmTable libsvm ? libsvm.indices() : null;
    return new Columns(table.names(), indices, target, features);
  }

  /** The same columns in another table: by name, or by position if either table has no header. */
  public Columns in(Table table, boolean needsTarget, Consumer<String> notes) {
    boolean unnamed = names instanceof NumberedNames || table.names() instanceof NumberedNames;
    if (unnamed) {
      nameByPosition(table, needsTarget, notes);
      if (table.names().size() == names.size()) {
        return of(table, target, features);
      }
    }
    int[] found = new int[features.length];
    for (int i = 0; i < found.length; i++) {
      found[i] = table.named(featureName(i));
    }
    return of(table, needsTarget ? table.named(targetName()) : table.find(targetName()), found);
  }

  private void nameByPosition(Table table, boolean needsTarget, Consumer<String> notes) {
    int width = table.names().size();
    if (width == names.size()) {
      if (!(names instanceof NumberedNames && table.names() instanceof NumberedNames)) {
        notes.accept("only one of the model's table and this has a header, so positions are used");
      }
      table.rename(names);
    } else if (width == names.size() - 1 && !needsTarget) {
      notes.accept("the table is one column short, so it is taken to lack the target");
      List<String> others = new ArrayList<>(names);
      others.remove(target);
      table.rename(others);
    } else {
      throw new InputException(
          table.name(),
          "it has %s columns and the model's table had %s; without a header on both, they must agree"
              .formatted(width, names.size()));
    }
  }

  public int target() {
    return target;
  }

  public String targetName() {
    return names.get(target);
  }

  /** The features' columns, which the caller must not change. */
  public int[] features() {
    return features;
  }

  /** A view, since there may be millions. */
  public List<String> featureNames() {
    return new AbstractList<>() {
      @Override
      public String get(int feature) {
        return featureName(feature);
      }

      @Override
      public int size() {
        return features.length;
      }
    };
  }

  String featureName(int feature) {
    return names.get(features[feature]);
  }

  /** The indices of the LIBSVM file that these columns are from, if they are. */
  public @Nullable IndexRange indices() {
    return indices;
  }

  boolean areNumbered() {
    return names instanceof NumberedNames;
  }

  void writeTo(CheckpointWriter out) throws IOException {
    if (indices != null) {
      out.writeInt(LIBSVM);
      out.writeInt(indices.first());
      out.writeInt(indices.last());
    } else {
      out.writeInt(areNumbered() ? NUMBERED : NAMED);
      out.writeInt(names.size());
      for (String name : areNumbered() ? List.<String>of() : names) {
        out.writeString(name);
      }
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
    IndexRange indices = null;
    List<String> names;
    if (naming == LIBSVM) {
      int first = in.readCount(Integer.MAX_VALUE);
      int last = in.readInt();
      if (last < first || last - first >= Limits.FEATURES) {
        throw CheckpointException.invalid("its LIBSVM indices are " + first + "-" + last);
      }
      indices = new IndexRange(first, last);
      names = NumberedNames.libsvm(indices);
    } else if (naming == NUMBERED) {
      names = NumberedNames.byPosition(in.readCount(Limits.FEATURES));
    } else {
      names = new ArrayList<>();
      for (int left = in.readCount(Limits.FEATURES); left > 0; left--) {
        names.add(in.readString());
      }
    }
    int target = in.readCount(names.size() - 1);
    IntStream.Builder features = IntStream.builder();
    for (int left = in.readCount(names.size() - 1); left > 0; ) {
      int first = in.readCount(names.size() - 1);
      int run = in.readCount(Math.min(left, names.size() - first));
      IntStream.range(first, first + run).forEach(features);
      left -= run;
    }
    return new Columns(names, indices, target, features.build().toArray());
  }
}

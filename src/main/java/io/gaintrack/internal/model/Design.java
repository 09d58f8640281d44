package io.gaintrack.internal.model;

import io.gaintrack.internal.checkpoint.CheckpointException;
import io.gaintrack.internal.checkpoint.CheckpointReader;
import io.gaintrack.internal.checkpoint.CheckpointWriter;
import java.io.IOException;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;

/**
 * How the rows of a table become an estimator's inputs: the features, then for each lag the target
 * and the features, then the intercept's 1.
 */
public record Design(Columns columns, int lags, boolean intercept, boolean standardize) {
  static final int MOST_INPUTS = 1 << 26;

  public Design {
    if (lags < 0) {
      throw new IllegalArgumentException("lags must be 0 or more, not " + lags);
    }
    double inputs = columns.size() + (columns.size() + 1.0) * lags;
    if (inputs > MOST_INPUTS) {
      throw new IllegalArgumentException(
          "%d lags of %d columns mean %.0f weights, which need %.1f GiB or more; the limit is %d"
              .formatted(lags, columns.size() + 1, inputs, inputs / (1 << 25), MOST_INPUTS));
    }
    if (inputs == 0 && !intercept) {
      throw new IllegalArgumentException("there is nothing to learn: no feature, lag or intercept");
    }
  }

  /** Whether the estimator takes the features as they are. */
  boolean isPlain() {
    return lags == 0 && !standardize;
  }

  /** The number of lagged values. */
  int historySize() {
    return lags * (columns.size() + 1);
  }

  /** The number of weights. */
  public int size() {
    return columns.size() + historySize() + (intercept ? 1 : 0);
  }

  /** A distinct name for each weight. Numbered ones are made on demand: there may be millions. */
  List<String> weightNames() {
    List<String> names =
        new AbstractList<>() {
          @Override
          public String get(int weight) {
            return name(Objects.checkIndex(weight, size()));
          }

          @Override
          public int size() {
            return Design.this.size();
          }
        };
    if (columns.names() instanceof NumberedNames) {
      return names;
    }
    // The intercept goes first, so that it is a column called "intercept" that gives way.
    List<String> rotated = new ArrayList<>(names);
    Collections.rotate(rotated, intercept ? 1 : 0);
    List<String> distinct = NumberedNames.distinct(rotated);
    Collections.rotate(distinct, intercept ? -1 : 0);
    return List.copyOf(distinct);
  }

  private String name(int weight) {
    int lagged = weight - columns.size();
    if (lagged < 0 || lagged == historySize()) {
      return lagged < 0 ? columns.get(weight) : "intercept";
    }
    int column = lagged % (columns.size() + 1);
    String name = column == 0 ? columns.targetName() : columns.get(column - 1);
    return name + "_lag" + (lagged / (columns.size() + 1) + 1);
  }

  void writeTo(CheckpointWriter out) throws IOException {
    columns.writeTo(out);
    out.writeInt(lags);
    out.writeBoolean(intercept);
    out.writeBoolean(standardize);
    out.writeStrings(columns.missing());
  }

  static Design readFrom(CheckpointReader in) throws IOException {
    Columns columns = Columns.readFrom(in);
    int lags = in.readInt();
    boolean intercept = in.readBoolean();
    boolean standardize = in.readBoolean();
    columns.setMissing(in.readStrings());
    try {
      return new Design(columns, lags, intercept, standardize);
    } catch (IllegalArgumentException e) {
      throw CheckpointException.invalid(String.valueOf(e.getMessage()));
    }
  }
}

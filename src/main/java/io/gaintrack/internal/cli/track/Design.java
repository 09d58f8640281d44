package io.gaintrack.internal.cli.track;

import io.gaintrack.internal.checkpoint.CheckpointException;
import io.gaintrack.internal.checkpoint.CheckpointReader;
import io.gaintrack.internal.checkpoint.CheckpointWriter;
import io.gaintrack.internal.io.ColumnNames;
import io.gaintrack.internal.io.Limits;
import java.io.IOException;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/**
 * How the rows of a table become an estimator's inputs: the features, then for each lag the target
 * and the features, then the intercept's 1.
 *
 * @param missing the user's tokens for a missing value, which hold for later files too
 */
public record Design(
    Columns columns, int lags, boolean intercept, boolean standardize, List<String> missing) {
  private static final String INTERCEPT = "intercept";

  public Design {
    if (lags < 0) {
      throw new IllegalArgumentException("--lags must be 0 or more, not " + lags);
    }
    int features = columns.features().length;
    Limits.checkFeatures(
        features + (features + 1.0) * lags,
        "--lags",
        lags + " lags of " + (features + 1) + " columns",
        "Use fewer lags or --features.");
    if (features == 0 && lags == 0 && !intercept) {
      throw new IllegalArgumentException("there is nothing to learn: no feature, lag or intercept");
    }
  }

  int featureCount() {
    return columns.features().length;
  }

  /** The number of lagged values. */
  int historySize() {
    return lags * (featureCount() + 1);
  }

  /** The number of weights. */
  public int size() {
    return featureCount() + historySize() + (intercept ? 1 : 0);
  }

  /** A distinct name for each weight. */
  public List<String> weightNames() {
    List<String> names = new WeightNames(this);
    if (columns.areNumbered()) {
      return names;
    }
    if (!intercept) {
      return ColumnNames.distinct(names);
    }
    // The intercept goes first, so that it is a column called "intercept" that gives way.
    List<String> reordered = new ArrayList<>(names);
    reordered.addFirst(reordered.removeLast());
    List<String> distinct = new ArrayList<>(ColumnNames.distinct(reordered));
    distinct.addLast(distinct.removeFirst());
    return distinct;
  }

  /** Made on demand, since there may be millions. */
  private static final class WeightNames extends AbstractList<String> {
    private final Design design;

    WeightNames(Design design) {
      this.design = design;
    }

    @Override
    public String get(int weight) {
      int features = design.featureCount();
      int lagged = Objects.checkIndex(weight, size()) - features;
      if (lagged < 0) {
        return design.columns.featureName(weight);
      }
      if (lagged == design.historySize()) {
        return INTERCEPT;
      }
      int column = lagged % (features + 1);
      String name =
          column == 0 ? design.columns.targetName() : design.columns.featureName(column - 1);
      return name + "_lag" + (lagged / (features + 1) + 1);
    }

    @Override
    public int size() {
      return design.size();
    }
  }

  void writeTo(CheckpointWriter out) throws IOException {
    columns.writeTo(out);
    out.writeInt(lags);
    out.writeBoolean(intercept);
    out.writeBoolean(standardize);
    out.writeInt(missing.size());
    for (String token : missing) {
      out.writeString(token);
    }
  }

  static Design readFrom(CheckpointReader in) throws IOException {
    Columns columns = Columns.readFrom(in);
    int lags = in.readInt();
    boolean intercept = in.readBoolean();
    boolean standardize = in.readBoolean();
    List<String> missing = new ArrayList<>();
    for (int left = in.readCount(Integer.MAX_VALUE); left > 0; left--) {
      missing.add(in.readString());
    }
    try {
      return new Design(columns, lags, intercept, standardize, missing);
    } catch (IllegalArgumentException e) {
      throw CheckpointException.invalid(String.valueOf(e.getMessage()));
    }
  }
}

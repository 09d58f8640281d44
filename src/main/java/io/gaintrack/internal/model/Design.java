package io.gaintrack.internal.model;

import io.gaintrack.internal.checkpoint.CheckpointException;
import io.gaintrack.internal.checkpoint.CheckpointReader;
import io.gaintrack.internal.checkpoint.CheckpointWriter;
import java.io.IOException;
import java.util.Collections;
import java.util.List;

/**
 * The choices that say how raw rows become an estimator's inputs. {@link InputPlan} lays them out.
 *
 * @param horizon how many rows ahead it forecasts, or 0 to predict a row from its own features
 * @param known the features and categories whose future values are known
 * @param levels how many levels of each category get a weight of their own
 * @param smooth whether the rows are kept, so that the weights can be smoothed
 */
public record Design(
    Columns columns,
    int lags,
    boolean intercept,
    boolean standardize,
    int horizon,
    List<String> known,
    List<String> categories,
    int levels,
    boolean fill,
    boolean smooth) {
  public static final int DEFAULT_LEVELS = 64;
  static final int MOST_INPUTS = 1 << 26;
  private static final int MOST_AHEAD = 1 << 20;

  public Design {
    known = known.stream().distinct().sorted().toList();
    categories = List.copyOf(categories);
    require(lags >= 0, "lags must be 0 or more, not " + lags);
    require(
        horizon >= 0 && horizon <= MOST_AHEAD,
        "the horizon must be from 1 to " + MOST_AHEAD + " rows, not " + horizon);
    require(levels >= 1, "levels must be 1 or more, not " + levels);
    require(known.isEmpty() || horizon > 0, "only a horizon has use for known columns");
    require(
        !(smooth && standardize),
        "standardised inputs change their units from row to row, so their weights cannot be smoothed; auto-kalman needs no standardising");
    for (String name : known) {
      require(
          categories.contains(name) || columns.contains(name),
          '"' + name + "\" is given as known, but is no feature or category");
    }
    for (String name : categories) {
      require(
          Collections.frequency(categories, name) == 1
              && !columns.contains(name)
              && !name.equals(columns.targetName()),
          '"' + name + "\" is a category, and cannot have a second role");
    }
    double lagged = (columns.size() + 1.0) * ((double) lags + horizon);
    double inputs = columns.size() + lagged + categories.size() * 1.25 * levels;
    // Each open forecast keeps the weights of what is known.
    double kept =
        inputs + 3 * horizon * (known.size() + (categories.isEmpty() ? 0 : inputs - lagged));
    if (kept > MOST_INPUTS) {
      throw new IllegalArgumentException(
          "so many lags, levels or rows ahead mean %.0f numbers, which need %.1f GiB or more; the limit is %d"
              .formatted(kept, kept / (1 << 25), MOST_INPUTS));
    }
    require(
        columns.size() + lags + categories.size() > 0 || intercept,
        "there is nothing to learn: no feature, lag or intercept");
  }

  private static void require(boolean condition, String problem) {
    if (!condition) {
      throw new IllegalArgumentException(problem);
    }
  }

  boolean sameAs(Design other) {
    return equals(other) && columns.targetName().equals(other.columns.targetName());
  }

  void writeTo(CheckpointWriter out) throws IOException {
    columns.writeTo(out);
    out.writeInt(lags);
    out.writeBoolean(intercept);
    out.writeBoolean(standardize);
    out.writeStrings(columns.missing());
    out.writeString(columns.rowWeight());
    out.writeInt(horizon);
    out.writeStrings(known);
    out.writeStrings(categories);
    out.writeInt(levels);
    out.writeBoolean(fill);
    out.writeBoolean(smooth);
  }

  static Design readFrom(CheckpointReader in) throws IOException {
    Columns columns = Columns.readFrom(in);
    int lags = in.readInt();
    boolean intercept = in.readBoolean();
    boolean standardize = in.readBoolean();
    columns.setMissing(in.readStrings());
    try {
      if (in.version() == 1) {
        return new Design(
            columns,
            lags,
            intercept,
            standardize,
            0,
            List.of(),
            List.of(),
            DEFAULT_LEVELS,
            false,
            false);
      }
      columns.setRowWeight(in.readString());
      return new Design(
          columns,
          lags,
          intercept,
          standardize,
          in.readInt(),
          in.readStrings(),
          in.readStrings(),
          in.readInt(),
          in.readBoolean(),
          in.readBoolean());
    } catch (IllegalArgumentException e) {
      throw CheckpointException.invalid(String.valueOf(e.getMessage()));
    }
  }
}

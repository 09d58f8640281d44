package io.gaintrack.internal.cli.track;

import static io.gaintrack.internal.io.InputException.quote;

import io.gaintrack.DivergenceException;
import io.gaintrack.Estimator;
import io.gaintrack.Interval;
import io.gaintrack.internal.io.InputException;
import io.gaintrack.internal.io.Table;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Takes a model through a table: it predicts each row, learns from it if asked, and keeps score.
 */
public final class Tracker {
  private static final Set<String> WITH_INTERVALS =
      Set.of("ls", "kalman", "rls", "auto", "auto-k1", "auto-kalman");

  /** Hears of each prediction, once its row has been learned from. */
  @FunctionalInterface
  public interface Listener {
    void accept(Prediction prediction) throws IOException;
  }

  private final TrackModel model;
  private final Table table;
  private final Columns columns;
  private final boolean learns;
  private final Consumer<String> notes;
  private final Inputs inputs;
  private final boolean givesIntervals;
  private final Explosion explosion;
  private final Tally tally;
  private final List<Listener> listeners = new ArrayList<>();
  private @Nullable Comparison comparison;
  private int timeColumn = Columns.ABSENT;
  private boolean notedMissingInput;

  /**
   * Prepares to read the table.
   *
   * @param columns the model's columns as they stand in this table
   * @param settling the rows that the settled scores leave out
   */
  public Tracker(
      TrackModel model,
      Table table,
      Columns columns,
      boolean learns,
      long settling,
      Consumer<String> notes) {
    this.model = model;
    this.table = table;
    this.columns = columns;
    this.learns = learns;
    this.notes = notes;
    inputs = Inputs.of(table, columns, model);
    givesIntervals =
        inputs instanceof DenseInputs
            && WITH_INTERVALS.contains(model.estimator().algorithm().name());
    explosion = new Explosion(model.estimator().algorithm(), model.design().lags());
    tally = new Tally(settling);
    OptionalInt dates = table.fallingDates();
    if (dates.isPresent() && (learns || model.design().lags() > 0)) {
      String name = quote(table.names().get(dates.getAsInt()));
      notes.accept(name + " goes back in time; rows are taken in order, so sort them oldest first");
    }
  }

  public void addListener(Listener listener) {
    listeners.add(listener);
  }

  /** Labels each prediction with the text of this column. */
  public void labelWith(int column) {
    timeColumn = column;
  }

  /** Shows each row that is learned from to these rivals too. */
  public void compareWith(Comparison rivals) {
    comparison = rivals;
  }

  public boolean givesIntervals() {
    return givesIntervals;
  }

  public Tally tally() {
    return tally;
  }

  /** Deals with the next row; false if there is none. */
  public boolean step() throws IOException {
    if (!table.next()) {
      return false;
    }
    Prediction prediction;
    try {
      prediction = takeRow();
    } catch (InputException e) {
      throw e;
    } catch (IllegalArgumentException e) {
      throw new InputException(table.place(), "the row is refused: " + withNames(e));
    } catch (DivergenceException e) {
      throw diverged(String.valueOf(e.getMessage()));
    }
    if (prediction != null) {
      for (Listener listener : listeners) {
        listener.accept(prediction);
      }
    }
    return true;
  }

  /** Null if the row is skipped, or no one listens. */
  private @Nullable Prediction takeRow() {
    double target = columns.target() < 0 ? Double.NaN : table.number(columns.target());
    boolean hasTarget = !Double.isNaN(target);
    int missingInput = inputs.read(target, learns && hasTarget);
    double baseline = model.lastTarget;
    model.lastTarget = hasTarget ? target : baseline;
    model.rowsRead++;
    if (missingInput >= 0) {
      tally.addWithoutInput();
      noteMissing(missingInput);
      return null;
    }
    Estimator estimator = model.estimator();
    Interval interval = givesIntervals ? inputs.interval(estimator).orElse(null) : null;
    // Learning yields the error by itself, so a prediction is made only if it is wanted.
    double value = learns && listeners.isEmpty() ? Double.NaN : inputs.predict(estimator);
    if (hasTarget) {
      tally.add(target, learns ? learn(target) : target - value, baseline, interval);
    } else {
      tally.addWithoutTarget();
    }
    if (listeners.isEmpty()) {
      return null;
    }
    return new Prediction(
        tally.rowsRead(),
        timeColumn < 0 ? null : table.text(timeColumn),
        target,
        value,
        interval == null ? Double.NaN : interval.lower(),
        interval == null ? Double.NaN : interval.upper(),
        baseline);
  }

  private double learn(double target) {
    Estimator estimator = model.estimator();
    double error = inputs.update(estimator, target);
    model.largestTarget = Math.max(model.largestTarget, Math.abs(target));
    if (explosion.follows(error, model.largestTarget)) {
      throw diverged(
          String.format(
              Locale.ROOT,
              "%s diverged at step %d, with an error of %.3g where no target exceeds %.3g: lower mu",
              estimator.algorithm().name(),
              estimator.steps(),
              error,
              model.largestTarget));
    }
    if (comparison != null) {
      comparison.learn(inputs, target, model.largestTarget);
    }
    return error;
  }

  /** The estimator's message, with the name of the input for its x[i]. */
  private String withNames(IllegalArgumentException refusal) {
    List<String> names = model.design().weightNames();
    return Pattern.compile("x\\[(\\d+)]")
        .matcher(String.valueOf(refusal.getMessage()))
        .replaceAll(x -> Matcher.quoteReplacement(quote(names.get(Integer.parseInt(x.group(1))))));
  }

  private ArithmeticException diverged(String message) {
    String remedies = model.design().standardize() ? "" : "--standardize or ";
    return new ArithmeticException(
        table.place() + ": " + message + "; or try " + remedies + "--algorithm auto");
  }

  private void noteMissing(int input) {
    Design design = model.design();
    boolean lagsStillFilling = input >= design.featureCount() && model.rowsRead <= design.lags();
    if (!notedMissingInput && !lagsStillFilling) {
      notedMissingInput = true;
      String name = quote(design.weightNames().get(input));
      notes.accept(table.place() + " has no value for " + name + "; such rows are skipped");
    }
  }
}

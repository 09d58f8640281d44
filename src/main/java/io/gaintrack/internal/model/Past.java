package io.gaintrack.internal.model;

import io.gaintrack.internal.checkpoint.CheckpointException;
import io.gaintrack.internal.checkpoint.CheckpointReader;
import io.gaintrack.internal.checkpoint.CheckpointWriter;
import io.gaintrack.internal.engine.Explosion;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.DoublePredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a series keeps of its rows beside the estimator, and how a row's inputs follow from that.
 */
final class Past {
  private final InputPlan plan;

  /** The target and the features of the last rows, filled if the design says so. */
  final History history;

  /** Under a horizon, each category's places in the last rows, after one unused value. */
  private final @Nullable History places;

  private final List<Levels> levels;
  private final @Nullable Filler filler;
  final @Nullable Scaler scaler;
  final @Nullable OpenForecasts open;

  /** NaN before any. */
  double lastTarget = Double.NaN;

  long rows;
  String bookmark = "";

  Past(Seat seat) {
    plan = seat.plan;
    Design design = plan.design;
    int categories = design.categories().size();
    history = new History(plan.width, plan.depth());
    places =
        categories * design.horizon() > 0 ? new History(1 + categories, design.horizon()) : null;
    levels = Stream.generate(() -> new Levels(plan)).limit(categories).toList();
    filler = design.fill() ? new Filler(plan.width) : null;
    scaler = design.standardize() ? new Scaler(plan.numeric, design.intercept()) : null;
    open = design.horizon() > 0 ? new OpenForecasts(plan, seat.untuned) : null;
  }

  /** The features, or if gaps are to be filled, a copy without any. */
  double[] filled(double[] features, double[] room) {
    if (filler == null) {
      return features;
    }
    for (int f = 0; f < features.length; f++) {
      room[f] = filler.filled(1 + f, features[f]);
    }
    return room;
  }

  /** With gaps filled, no level is a level of its own. */
  private double place(int category, List<String> labels) {
    String level = labels.get(category);
    return level.isEmpty() && filler == null ? Double.NaN : levels.get(category).place(level);
  }

  /**
   * Puts a row's inputs together.
   *
   * @param lag the age of the newest row that may be used
   * @param standIns whether a known input that is missing may be anything
   * @return the first input that is missing, or -1
   */
  int assemble(double[] x, double[] features, List<String> labels, int lag, boolean standIns) {
    for (int i = 0; i < plan.headSize; i++) {
      int f = plan.feature(i);
      boolean current = plan.head == null || plan.knownFeatures.get(f);
      x[i] =
          !current
              ? history.get(lag, 1 + f)
              : standIns && Double.isNaN(features[f]) ? 0 : features[f];
    }
    if (plan.numeric > plan.headSize) {
      System.arraycopy(
          history.cells(), history.at(lag), x, plan.headSize, plan.numeric - plan.headSize);
    }
    Arrays.fill(x, plan.numeric, x.length, 0);
    for (int c = 0; c < levels.size(); c++) {
      boolean current = places == null || plan.knownCategories.get(c);
      double place = places == null || current ? place(c, labels) : places.get(lag, 1 + c);
      if (!Double.isNaN(place)) {
        x[plan.firstPlace(c) + (int) place] = 1;
      } else if (!(standIns && current)) {
        x[plan.firstPlace(c)] = Double.NaN;
      }
    }
    for (int i = 0; i < x.length; i++) {
      if (Double.isNaN(x[i])) {
        return i;
      }
    }
    return -1;
  }

  /** Moves on by a row, and returns how many values that filled. */
  int add(
      double[] features,
      double[] filled,
      List<String> labels,
      double target,
      boolean learnsLevels) {
    int gaps = 0;
    if (places != null) {
      places.add(0, IntStream.range(0, levels.size()).mapToDouble(c -> place(c, labels)).toArray());
    }
    for (int c = 0; c < levels.size(); c++) {
      boolean empty = labels.get(c).isEmpty();
      gaps += empty && filler != null ? 1 : 0;
      if (learnsLevels && (!empty || filler != null)) {
        levels.get(c).add(labels.get(c));
      }
    }
    // Until there has been a target, nothing can stand for one.
    boolean fillsTarget = filler != null && !Double.isNaN(lastTarget);
    history.add(filler != null && fillsTarget ? filler.filled(0, target) : target, filled);
    if (filler != null) {
      gaps += fillsTarget && Double.isNaN(target) && plan.design.lags() > 0 ? 1 : 0;
      filler.add(0, target);
      for (int f = 0; f < features.length; f++) {
        gaps += Double.isNaN(features[f]) ? 1 : 0;
        filler.add(1 + f, features[f]);
      }
    }
    lastTarget = Double.isNaN(target) ? lastTarget : target;
    rows++;
    return gaps;
  }

  double baseline() {
    return Double.isNaN(lastTarget) ? 0 : lastTarget;
  }

  List<String> weightNames() {
    if (levels.isEmpty()) {
      return plan.names();
    }
    List<String> names = new ArrayList<>(plan.names().subList(0, plan.numeric));
    Set<String> taken = new HashSet<>(names);
    for (int c = 0; c < levels.size(); c++) {
      for (String name : levels.get(c).names(plan.design.categories().get(c))) {
        String free = name;
        while (!free.isEmpty() && !taken.add(free)) {
          free += "_2";
        }
        names.add(free);
      }
    }
    names.addAll(plan.names().subList(plan.inputs(), plan.size()));
    return Collections.unmodifiableList(names);
  }

  void writeTo(CheckpointWriter out, double[] explosion) throws IOException {
    out.writeLong(rows);
    out.writeDouble(lastTarget);
    for (double value : explosion) {
      out.writeDouble(value);
    }
    history.writeTo(out);
    if (scaler != null) {
      scaler.writeTo(out);
    }
    out.writeString(bookmark);
    for (Levels category : levels) {
      category.writeTo(out);
    }
    if (places != null) {
      places.writeTo(out);
    }
    for (double[] state : states()) {
      out.writeDoubles(state);
    }
  }

  /** Returns the state of the check for exploding errors. */
  double[] readFrom(CheckpointReader in, DoublePredicate accepted) throws IOException {
    rows = in.readLong();
    lastTarget = in.readDouble();
    if (rows < 0 || Double.isInfinite(lastTarget)) {
      throw CheckpointException.invalid("its count of rows or its last target is out of range");
    }
    double[] explosion = new double[Explosion.STATE_SIZE];
    for (int i = 0; i < (in.version() == 1 ? 1 : explosion.length); i++) {
      explosion[i] = in.readFinite();
    }
    history.readFrom(in, accepted);
    if (scaler != null) {
      scaler.readFrom(in);
    }
    bookmark = in.version() == 1 ? "" : in.readString();
    for (Levels category : levels) {
      category.readFrom(in);
    }
    if (places != null) {
      places.readFrom(in, place -> place >= 0 && place < plan.places);
    }
    for (double[] state : states()) {
      double[] saved = in.readDoubles();
      if (saved.length != state.length) {
        throw CheckpointException.invalid("its state does not match its design");
      }
      System.arraycopy(saved, 0, state, 0, saved.length);
    }
    return explosion;
  }

  private List<double[]> states() {
    List<double[]> states = new ArrayList<>();
    if (filler != null) {
      states.add(filler.state());
    }
    if (open != null) {
      states.addAll(open.states());
    }
    return states;
  }
}

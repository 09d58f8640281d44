package io.gaintrack.track;

import io.gaintrack.internal.model.WeightPaths;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Each weight's path given all the rows, with a point for each row that was learned from. Later
 * rows have shaped every point, so none is a prediction. It does not change with its tracker.
 */
public final class SmoothedWeights {
  private final WeightPaths paths;
  private final Map<String, Integer> places = new HashMap<>();

  SmoothedWeights(WeightPaths paths) {
    this.paths = paths;
    paths.names.forEach(name -> places.put(name, places.size()));
  }

  /** Returns the names of the weights, as {@link Tracker#weights} has them. */
  public List<String> names() {
    return paths.names;
  }

  /** Returns the number of points in a path. */
  public int size() {
    return paths.rows.length;
  }

  /** Returns the row of a point: what {@link Tracker#rowsRead} was just after it. */
  public long row(int point) {
    return paths.rows[point];
  }

  /** Returns a weight at a point, counted from 0. */
  public double weight(String name, int point) {
    return paths.weights[place(name)][point];
  }

  /** Returns its standard error, if the {@link #noise} and each {@link #drift} are right. */
  public double standardError(String name, int point) {
    return paths.standardErrors[place(name)][point];
  }

  /** Returns the variance of the noise, as given or as estimated; NaN if the rows are too few. */
  public double noise() {
    return paths.noise;
  }

  /** Returns the variance of a weight's step from one point to the next, likewise. */
  public double drift(String name) {
    return paths.drifts[place(name)];
  }

  private int place(String name) {
    Integer place = places.get(name);
    if (place == null) {
      throw new IllegalArgumentException("no weight is named \"" + name + '"');
    }
    return place;
  }
}

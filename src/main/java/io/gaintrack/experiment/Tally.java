package io.gaintrack.experiment;

import io.gaintrack.Backend;
import io.gaintrack.internal.simulation.Blocks;
import io.gaintrack.internal.simulation.RunTotals;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * The totals of some of a simulation's replications: an immutable value. They are exact, so tallies
 * merged in any order and grouping give the bits of one run. The serialised form is for passing a
 * value between JVMs of one release, not for storage.
 */
public final class Tally implements Serializable {
  private static final long serialVersionUID = 1;

  private final Simulation simulation;
  private final Backend backend;
  private final RunTotals[] scores;

  /** The replications covered: each range's end by its start. */
  private final TreeMap<Integer, Integer> ranges = new TreeMap<>();

  Tally(Simulation simulation, Backend backend, RunTotals[] scores, int from, int to) {
    this.simulation = simulation;
    this.backend = backend;
    this.scores = scores;
    cover(from, to);
  }

  /**
   * Returns the totals of both.
   *
   * @throws IllegalArgumentException if they differ in simulation or back end, or share a
   *     replication
   */
  public Tally merge(Tally other) {
    if (!simulation.equals(other.simulation)) {
      throw new IllegalArgumentException("the tallies are of different simulations");
    }
    if (backend != other.backend) {
      throw new IllegalArgumentException(
          "the tallies are from different back ends: " + backend + " and " + other.backend);
    }
    var blocks = simulation.problem().blocks();
    var merged = new Tally(simulation, backend, new RunTotals[scores.length], 0, 0);
    ranges.forEach(merged::cover);
    other.ranges.forEach(merged::cover);
    for (int setting = 0; setting < scores.length; setting++) {
      merged.scores[setting] = new RunTotals(blocks);
      merged.scores[setting].add(scores[setting]);
      merged.scores[setting].add(other.scores[setting]);
    }
    return merged;
  }

  private void cover(int from, int to) {
    if (from == to) {
      return;
    }
    Map.Entry<Integer, Integer> before = ranges.lowerEntry(to);
    if (before != null && before.getValue() > from) {
      throw new IllegalArgumentException(
          "both tallies hold replication " + Math.max(from, before.getKey()));
    }
    Integer end = ranges.remove(to);
    int start = before != null && before.getValue() == from ? before.getKey() : from;
    ranges.put(start, end == null ? to : end);
  }

  /**
   * Returns the results.
   *
   * @throws IllegalStateException if a replication is missing
   */
  public Results results() {
    int covered = ranges.getOrDefault(0, 0);
    if (covered < simulation.replications()) {
      throw new IllegalStateException("replication " + covered + " has not been merged in");
    }
    return new Results(
        simulation, backend, IntStream.range(0, scores.length).mapToObj(this::outcome).toList());
  }

  private Outcome outcome(int setting) {
    RunTotals totals = scores[setting];
    Blocks blocks = simulation.problem().blocks();
    List<CurvePoint> curve = new ArrayList<>();
    for (int block = 0; block < blocks.count() && !Double.isNaN(totals.rmse()); block++) {
      long from = blocks.from(block);
      long to = blocks.to(block);
      curve.add(new CurvePoint(from, to, Math.sqrt(totals.squares(block) / (to - from))));
    }
    return new Outcome(
        simulation.algorithms().get(setting),
        totals.rmse(),
        totals.standardError(),
        totals.diverged(),
        curve);
  }
}

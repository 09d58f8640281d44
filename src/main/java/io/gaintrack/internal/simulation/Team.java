package io.gaintrack.internal.simulation;

import io.gaintrack.Algorithm;
import io.gaintrack.Backend;
import io.gaintrack.Precision;
import io.gaintrack.bank.Hardware;
import io.gaintrack.internal.lanes.LaneRunner;
import io.gaintrack.internal.lanes.Rule;
import io.gaintrack.internal.lanes.Runner;
import io.gaintrack.internal.opencl.OpenCl;
import io.gaintrack.internal.runtime.VectorSupport;
import io.gaintrack.internal.spec.Catalog;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * Settings that one runner takes through the same data. A setting's route, and so its bits, follow
 * from its algorithm, n and the back end; who else is in its team changes only the speed.
 *
 * @param settings indices into the simulation's algorithms
 */
record Team(List<Integer> settings, Supplier<Runner> runner) {
  /** With this many, drawing the data is a small part of the work. */
  private static final int MAX_SIZE = 64;

  /** About the most numbers that a team of estimators holds. */
  private static final double MAX_STATE = 1 << 22;

  /** Divides a simulation's settings into teams, enough to occupy the threads where it can. */
  static List<Team> plan(Experiment experiment, Hardware hardware, int replications) {
    return new Planner(experiment, hardware, replications).plan();
  }

  private record Planner(Experiment experiment, Hardware hardware, int replications) {
    List<Team> plan() {
      List<Integer> all = IntStream.range(0, experiment.algorithms().size()).boxed().toList();
      if (hardware.backend() == Backend.OPENCL) {
        return onDevice(all);
      }
      List<Team> teams = new ArrayList<>();
      List<Integer> inLanes = all.stream().filter(this::suitsLanes).toList();
      if (!inLanes.isEmpty()) {
        int lanes = VectorSupport.bits() / (single() ? Float.SIZE : Double.SIZE);
        for (List<Integer> part : deal(inLanes, MAX_SIZE, Math.ceilDiv(replications, lanes))) {
          teams.add(
              new Team(part, () -> new LaneRunner(experiment.system(), rules(part), single())));
        }
      }
      List<Integer> others = all.stream().filter(setting -> !suitsLanes(setting)).toList();
      double state = others.stream().mapToDouble(this::stateSize).max().orElse(1);
      for (List<Integer> part :
          deal(others, Math.clamp((long) (MAX_STATE / state), 1, MAX_SIZE), replications)) {
        List<Algorithm> algorithms = part.stream().map(experiment.algorithms()::get).toList();
        // Estimators can refuse their size or precision, which must show before the long work.
        teams.addFirst(
            new Team(
                part,
                () ->
                    new EstimatorRunner(
                        experiment.system(),
                        algorithms,
                        hardware.backend(),
                        experiment.precision())));
      }
      return teams;
    }

    private List<Team> onDevice(List<Integer> all) {
      Map<String, List<Integer>> byName = new LinkedHashMap<>();
      for (int setting : all) {
        Algorithm algorithm = experiment.algorithms().get(setting);
        Catalog.requireOpenCl(algorithm.name());
        byName.computeIfAbsent(algorithm.name(), _ -> new ArrayList<>()).add(setting);
      }
      List<Team> teams = new ArrayList<>();
      for (List<Integer> family : byName.values()) {
        for (List<Integer> part : deal(family, MAX_SIZE, hardware.threads())) {
          teams.add(
              new Team(
                  part,
                  () ->
                      OpenCl.runner(
                          hardware.device(),
                          experiment.system(),
                          rules(part),
                          single(),
                          replications)));
        }
      }
      return teams;
    }

    /** Deals settings out in turn, which spreads the dear algorithms evenly. */
    private List<List<Integer>> deal(List<Integer> settings, int maxSize, int batches) {
      int wanted =
          Math.max(
              Math.ceilDiv(settings.size(), maxSize), hardware.threads() / Math.max(batches, 1));
      int count = Math.min(wanted, settings.size());
      List<List<Integer>> parts = new ArrayList<>();
      for (int i = 0; i < settings.size(); i++) {
        if (i < count) {
          parts.add(new ArrayList<>());
        }
        parts.get(i % count).add(settings.get(i));
      }
      return parts;
    }

    private boolean suitsLanes(int setting) {
      // Where SIMD cannot run, an estimator will say why.
      return hardware.backend() == Backend.SIMD
          && VectorSupport.obstacle().isEmpty()
          && rule(setting).filter(r -> r.suitsLanes(experiment.system().n(), single())).isPresent();
    }

    private double stateSize(int setting) {
      Algorithm algorithm = experiment.algorithms().get(setting);
      return Catalog.get(algorithm.name())
          .stateSize(experiment.system().n(), algorithm.parameters());
    }

    private Optional<Rule> rule(int setting) {
      Algorithm algorithm = experiment.algorithms().get(setting);
      return Catalog.get(algorithm.name()).rule(algorithm.parameters());
    }

    private List<Rule> rules(List<Integer> settings) {
      return settings.stream().map(setting -> rule(setting).orElseThrow()).toList();
    }

    private boolean single() {
      return experiment.precision() == Precision.FLOAT;
    }
  }
}

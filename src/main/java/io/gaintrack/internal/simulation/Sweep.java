package io.gaintrack.internal.simulation;

import io.gaintrack.Backend;
import io.gaintrack.bank.Hardware;
import io.gaintrack.internal.lanes.Runner;
import io.gaintrack.internal.runtime.Workers;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.DoubleAdder;
import java.util.function.DoubleConsumer;

/** One run of a range of a simulation's replications. */
public final class Sweep {
  /** Steps of a runner between two reports of progress, at n = 1. */
  private static final long REPORT_INTERVAL = 1 << 16;

  private final Experiment experiment;
  private final Hardware hardware;
  private final int from;
  private final int to;
  private final DoubleConsumer progress;
  private final Blocks blocks;
  private final RunTotals[] scores;
  private final DoubleAdder done = new DoubleAdder();
  private final Thread caller = Thread.currentThread();
  private volatile boolean failed;

  public Sweep(
      Experiment experiment, Hardware hardware, int from, int to, DoubleConsumer progress) {
    this.experiment = experiment;
    this.hardware = hardware;
    this.from = from;
    this.to = to;
    this.progress = progress;
    blocks = experiment.blocks();
    scores = new RunTotals[experiment.algorithms().size()];
    Arrays.setAll(scores, _ -> new RunTotals(blocks));
  }

  public RunTotals[] run() {
    List<Team> teams = Team.plan(experiment, hardware, to - from);
    List<AtomicLong> next = teams.stream().map(_ -> new AtomicLong(from)).toList();
    int threads = hardware.backend() == Backend.OPENCL ? 1 : hardware.threads();
    try (var workers = new Workers(threads)) {
      // Each team gets a thread before any gets a second.
      var turns = new AtomicLong();
      workers.run(
          threads,
          (_, _) -> {
            long all = (long) teams.size() * threads;
            for (long turn = turns.getAndIncrement(); turn < all; turn = turns.getAndIncrement()) {
              int team = (int) (turn % teams.size());
              join(teams.get(team), next.get(team));
            }
          });
    }
    return scores;
  }

  /** Takes batches of a team's replications until none is left. */
  private void join(Team team, AtomicLong next) {
    if (next.get() >= to || failed) {
      return;
    }
    try (Runner runner = team.runner().get()) {
      int width = runner.width();
      double[][] squares = new double[blocks.count()][team.settings().size() * width];
      for (long first = next.getAndAdd(width); first < to; first = next.getAndAdd(width)) {
        int count = (int) Math.min(width, to - first);
        runner.start((int) first);
        if (!measure(runner, squares, (double) team.settings().size() * count)) {
          return;
        }
        score(team, squares, width, count);
      }
    } catch (RuntimeException | Error e) {
      failed = true;
      throw e;
    }
  }

  /** Runs a batch to its end. Returns false if it gave up because another thread has failed. */
  private boolean measure(Runner runner, double[][] squares, double runs) {
    double sharePerStep = runs / scores.length / (to - from) / blocks.steps();
    long interval = REPORT_INTERVAL / experiment.system().n() / runner.width();
    long step = 0;
    long reported = 0;
    for (int block = 0; block < blocks.count(); block++) {
      while (step < blocks.to(block)) {
        step += runner.advance(blocks.to(block) - step);
        if (step - reported > interval || step == blocks.steps()) {
          if (failed) {
            return false;
          }
          report((step - reported) * sharePerStep);
          reported = step;
        }
      }
      runner.collect(squares[block]);
    }
    return true;
  }

  private void report(double share) {
    if (caller.isInterrupted()) {
      throw new CancellationException("the simulation was interrupted");
    }
    done.add(share);
    progress.accept(Math.min(done.sum(), 1));
  }

  private void score(Team team, double[][] squares, int width, int count) {
    double[] run = new double[blocks.count()];
    for (int member = 0; member < team.settings().size(); member++) {
      for (int replication = 0; replication < count; replication++) {
        for (int block = 0; block < run.length; block++) {
          run[block] = squares[block][member * width + replication];
        }
        scores[team.settings().get(member)].add(run, blocks, experiment.divergenceLimit());
      }
    }
  }
}

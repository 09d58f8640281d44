package io.gaintrack.spark;

import io.gaintrack.Backend;
import io.gaintrack.bank.Hardware;
import io.gaintrack.experiment.Results;
import io.gaintrack.experiment.Simulation;
import io.gaintrack.experiment.Tally;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.util.stream.IntStream;
import org.apache.commons.lang3.SerializationUtils;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/**
 * Spreads the replications of a {@link Simulation} over a cluster. Each task runs its share on one
 * thread, in a bank on the executor's best back end.
 *
 * <p>The random numbers depend only on the seed and the replication, and the tasks' sums are exact.
 * So the results have the bits of {@link Simulation#run()} on the same kind of processor, whatever
 * the number of partitions, and whichever tasks are retried.
 */
public final class SparkSweep {
  /** Replications that fill the lanes of the widest vector. */
  private static final int BLOCK = 16;

  /** Several tasks for each core even out slow executors, and lose less work with a lost one. */
  private static final int TASKS_PER_CORE = 4;

  private SparkSweep() {}

  /** Runs the simulation in a number of tasks that suits the cluster. */
  public static Results run(SparkSession spark, Simulation simulation) {
    return run(spark, simulation, suitablePartitions(spark, simulation));
  }

  /**
   * Runs the simulation in this many tasks, or in one for each replication if those are fewer.
   *
   * @throws IllegalArgumentException if {@code partitions} is below 1
   */
  public static Results run(SparkSession spark, Simulation simulation, int partitions) {
    return run(spark, simulation, partitions, null);
  }

  /** With no back end, each executor takes its own best. */
  static Results run(
      SparkSession spark, Simulation simulation, int partitions, @Nullable Backend backend) {
    if (partitions < 1) {
      throw new IllegalArgumentException("partitions must be at least 1, not " + partitions);
    }
    int replications = simulation.replications();
    int tasks = Math.min(partitions, replications);
    // Results travel by spark.serializer, and Kryo cannot rebuild records of immutable lists.
    byte[] total =
        JavaSparkContext.fromSparkContext(spark.sparkContext())
            .parallelize(IntStream.range(0, tasks).boxed().toList(), tasks)
            .map(
                task ->
                    pack(
                        simulation.run(
                            firstReplication(task, tasks, replications),
                            firstReplication(task + 1, tasks, replications),
                            Hardware.of(backend == null ? Backend.best() : backend)
                                .withThreads(1))))
            .reduce((one, other) -> pack(unpack(one).merge(unpack(other))));
    return unpack(total).results();
  }

  private static byte[] pack(Tally tally) {
    return SerializationUtils.serialize(tally);
  }

  /** Spark's own classes cannot see those of the job, so the stream is opened here. */
  private static Tally unpack(byte[] bytes) {
    try (var in = new ObjectInputStream(new ByteArrayInputStream(bytes))) {
      return (Tally) in.readObject();
    } catch (IOException | ClassNotFoundException e) {
      throw new IllegalStateException("a task's sums could not be read", e);
    }
  }

  static int suitablePartitions(SparkSession spark, Simulation simulation) {
    // Executors may still be joining, so the cores seen so far are only a lower bound.
    int tasks = Math.max(64, TASKS_PER_CORE * spark.sparkContext().defaultParallelism());
    return Math.min(tasks, Math.ceilDiv(simulation.replications(), BLOCK));
  }

  /** Cuts between whole blocks where there are enough of them to go round. */
  private static int firstReplication(int task, int tasks, int replications) {
    int unit = Math.ceilDiv(replications, BLOCK) >= tasks ? BLOCK : 1;
    long units = Math.ceilDiv(replications, unit);
    return (int) Math.min(replications, task * units / tasks * unit);
  }
}

package io.gaintrack.spark;

import static org.assertj.core.api.Assertions.assertThat;

import io.gaintrack.Algorithm;
import io.gaintrack.experiment.Problem;
import io.gaintrack.experiment.Results;
import io.gaintrack.experiment.Simulation;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.jar.Attributes;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.spark.ExecutorLostFailure;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerTaskEnd;
import org.apache.spark.scheduler.SparkListenerTaskStart;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

class LostExecutorTest {
  /** Kills the first executor to finish a task, which by then has been given its next. */
  static final class Killer extends SparkListener {
    final Set<String> working = ConcurrentHashMap.newKeySet();
    final AtomicBoolean killed = new AtomicBoolean();
    final AtomicBoolean taskLost = new AtomicBoolean();

    @Override
    public void onTaskStart(SparkListenerTaskStart start) {
      if (!killed.get()) {
        working.add(start.taskInfo().executorId());
      }
    }

    @Override
    public void onTaskEnd(SparkListenerTaskEnd end) {
      String executor = end.taskInfo().executorId();
      if (end.reason() instanceof ExecutorLostFailure) {
        taskLost.set(true);
      } else if (!killed.get()) {
        killed.set(process(executor).destroyForcibly());
      }
    }

    /** Looks only among this JVM's own children. */
    private static ProcessHandle process(String executor) {
      return ProcessHandle.current()
          .children()
          .filter(
              child -> {
                List<String> arguments = List.of(child.info().arguments().orElse(new String[0]));
                return Collections.indexOfSubList(arguments, List.of("--executor-id", executor))
                    >= 0;
              })
          .findFirst()
          .orElseThrow();
    }
  }

  @Test
  @Timeout(180)
  void aSweepSurvivesAKilledExecutorWithTheSameBits() throws Exception {
    Problem problem = new Problem(20, 5, 1, 1, 3000, 1000);
    Simulation simulation =
        Simulation.of(problem, List.of(Algorithm.k1(0.004), Algorithm.k2(0.01)), 40 * 16, 3);
    Killer killer = new Killer();
    Results results;
    SparkSession spark = cluster();
    try {
      spark.sparkContext().addSparkListener(killer);
      results = SparkSweep.run(spark, simulation, 40);
    } finally {
      // Stopping also delivers the listener's last events.
      spark.stop();
    }

    assertThat(killer.working).hasSize(2);
    assertThat(killer.killed).isTrue();
    assertThat(killer.taskLost).isTrue();
    assertThat(results).isEqualTo(simulation.run());
  }

  /** A standalone master and two workers in this JVM, each of which starts an executor process. */
  private static SparkSession cluster() throws Exception {
    assertThat(System.getenv("SPARK_LOCAL_IP")).as("set by the pom").isEqualTo("127.0.0.1");
    if (SparkSession.getDefaultSession().isDefined()) {
      SparkSession.getDefaultSession().get().stop();
    }
    writeClassPathJar(Files.createDirectories(Path.of(System.getenv("SPARK_HOME"), "jars")));
    return Sessions.on("local-cluster[2,1,1024]")
        .config("spark.executorEnv.JAVA_HOME", System.getProperty("java.home"))
        .config("spark.executor.extraJavaOptions", "-XX:+UseSerialGC")
        .config("spark.master.ui.port", 0)
        .config("spark.worker.ui.port", 0)
        .config("spark.scheduler.minRegisteredResourcesRatio", 1)
        .config("spark.scheduler.maxRegisteredResourcesWaitingTime", "90s")
        .config("spark.cores.max", 2)
        .getOrCreate();
  }

  /** Executors load the jars of SPARK_HOME: give them one that points to this JVM's class path. */
  private static void writeClassPathJar(Path jars) throws Exception {
    Manifest manifest = new Manifest();
    manifest.getMainAttributes().put(Attributes.Name.MANIFEST_VERSION, "1.0");
    manifest
        .getMainAttributes()
        .put(
            Attributes.Name.CLASS_PATH,
            Pattern.compile(File.pathSeparator)
                .splitAsStream(System.getProperty("java.class.path"))
                .map(entry -> Path.of(entry).toUri().toString())
                .collect(Collectors.joining(" ")));
    new JarOutputStream(Files.newOutputStream(jars.resolve("class-path.jar")), manifest).close();
  }
}

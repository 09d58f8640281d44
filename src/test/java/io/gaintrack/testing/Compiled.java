package io.gaintrack.testing;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.function.Supplier;

/**
 * Until C2 turns a kernel into machine vectors, each vector is an object on the heap. So a run that
 * allocates next to nothing has used them, and it must give the bits that the interpreter gave.
 */
public final class Compiled {
  private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();

  /** In the test's own processor time, which other load does not use up. */
  private static final Duration PATIENCE = Duration.ofSeconds(15);

  private Compiled() {}

  public static long bytesAllocatedBy(Runnable run) {
    long before = THREADS.getCurrentThreadAllocatedBytes();
    run.run();
    return THREADS.getCurrentThreadAllocatedBytes() - before;
  }

  /** Repeats a run, which must start afresh each time, until it allocates at most so much. */
  public static void assertStopsAllocating(long bytes, Runnable run, Supplier<double[]> result) {
    long allocated = bytesAllocatedBy(run);
    double[] first = result.get();
    assertThat(first[0]).isFinite().isNotZero();
    long end = THREADS.getCurrentThreadCpuTime() + PATIENCE.toNanos();
    while (allocated > bytes && THREADS.getCurrentThreadCpuTime() < end) {
      allocated = bytesAllocatedBy(run);
      assertThat(result.get()).isEqualTo(first);
    }
    assertThat(allocated).as("bytes allocated by a run").isLessThanOrEqualTo(bytes);
  }
}

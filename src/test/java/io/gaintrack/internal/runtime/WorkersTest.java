package io.gaintrack.internal.runtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class WorkersTest {
  @Test
  void aSplitCoversEachItemOnce() {
    var random = new SplittableRandom(1);
    for (int threads : new int[] {1, 2, 3, 9}) {
      try (var workers = new Workers(threads)) {
        for (int round = 0; round < 50; round++) {
          var visits = new AtomicIntegerArray(1 + random.nextInt(300));
          workers.split(
              visits.length(),
              1L << random.nextInt(30),
              (_, from, to) ->
                  IntStream.range((int) from, (int) to).forEach(visits::incrementAndGet));
          assertThat(IntStream.range(0, visits.length()).map(visits::get)).containsOnly(1);
        }
      }
    }
  }

  /** Plain writes must pass from job to job, whichever thread takes a task, awake or asleep. */
  @Test
  void eachJobSeesAllOfTheLast() throws InterruptedException {
    var random = new SplittableRandom(2);
    long[] counts = new long[8];
    try (var workers = new Workers(5)) {
      for (int job = 1; job <= 20_000; job++) {
        workers.run(counts.length, random.nextBoolean(), (_, index) -> counts[index]++);
        assertThat(counts).containsOnly(job);
        if (job % 1000 == 0) {
          Thread.sleep(1);
        }
      }
    }
  }

  @Test
  void aFailureOnAnyThreadReachesTheCaller() {
    try (var workers = new Workers(3)) {
      assertThatIllegalStateException()
          .isThrownBy(
              () ->
                  workers.run(
                      Integer.MAX_VALUE,
                      (worker, _) -> {
                        if (worker == 2) {
                          throw new IllegalStateException("from a helper");
                        }
                        LockSupport.parkNanos(1000);
                      }))
          .withMessage("from a helper");
    }
  }
}

package io.gaintrack;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.gaintrack.bank.Bank;
import io.gaintrack.testing.DriftingStream;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.ref.WeakReference;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** What is left of an estimator when updateAll does not reach the end of its block. */
class InterruptedBlockTest {
  private static final int N = 16;
  private static final int ROWS = 200_000;
  private static final DriftingStream DATA = DriftingStream.of(N, 50, 0.1, 1);

  /** Runs a block whose rows another thread frees as soon as the first error is written. */
  private static void closeRowsDuring(Consumer<MemorySegment[]> updateAll) {
    Arena arena = Arena.ofShared();
    MemorySegment rows = arena.allocate(JAVA_DOUBLE, (long) ROWS * N);
    MemorySegment targets = Arena.ofAuto().allocate(JAVA_DOUBLE, ROWS);
    MemorySegment errors = Arena.ofAuto().allocate(JAVA_DOUBLE, ROWS).fill((byte) -1);
    Thread closer =
        Thread.ofPlatform()
            .daemon()
            .start(
                () -> {
                  while (Double.isNaN((double) JAVA_DOUBLE.varHandle().getVolatile(errors, 0L))) {
                    LockSupport.parkNanos(50_000);
                  }
                  arena.close();
                });
    try {
      updateAll.accept(new MemorySegment[] {rows, targets, errors});
    } finally {
      while (closer.isAlive()) {
        LockSupport.parkNanos(50_000);
      }
      // The JVM interrupts a thread that it stops in the middle of an access.
      var _ = Thread.interrupted();
    }
  }

  /** Repeats the race until the closing thread wins it. */
  private static void interrupt(Consumer<MemorySegment[]> updateAll) {
    assertThatIllegalStateException()
        .isThrownBy(
            () -> {
              for (int attempt = 0; attempt < 500; attempt++) {
                closeRowsDuring(updateAll);
              }
            });
  }

  @ParameterizedTest
  @MethodSource("io.gaintrack.Setup#all")
  void saysThatItIsUnusableUntilReset(Setup setup) {
    try (Estimator filter = setup.create(N);
        Estimator fresh = setup.create(N)) {
      interrupt(block -> filter.updateAll(block[0], block[1], block[2]));
      assertThatIllegalStateException()
          .isThrownBy(filter::weights)
          .withMessageContaining("partway");
      assertThatIllegalStateException()
          .isThrownBy(() -> Setup.feed(filter, DATA))
          .withMessageContaining("reset");
      filter.reset();
      assertThat(Setup.feed(filter, DATA)).isEqualTo(Setup.feed(fresh, DATA));
    }
  }

  @Test
  void soDoesABank() {
    try (Bank bank = Bank.create(List.of(Algorithm.k1(0.001)), N)) {
      interrupt(block -> bank.updateAll(block[0], block[1], block[2]));
      assertThatIllegalStateException()
          .isThrownBy(() -> bank.weights(0))
          .withMessageContaining("partway");
      bank.reset();
      assertThat(bank.weights(0)).containsOnly(0);
    }
  }

  @ParameterizedTest
  @MethodSource("io.gaintrack.Setup#all")
  void aSegmentThatIsAlreadyClosedChangesNothing(Setup setup) throws IOException {
    try (Estimator filter = setup.create(N)) {
      Setup.feed(filter, DATA);
      byte[] before = Setup.state(filter);
      for (int closed = 0; closed < 3; closed++) {
        MemorySegment[] block = new MemorySegment[3];
        try (Arena arena = Arena.ofShared()) {
          for (int i = 0; i < 3; i++) {
            block[i] =
                (i == closed ? arena : Arena.ofAuto()).allocate(JAVA_DOUBLE, i == 0 ? 40 * N : 40);
          }
        }
        assertThatIllegalStateException()
            .isThrownBy(() -> filter.updateAll(block[0], block[1], block[2]));
        assertThat(Setup.state(filter)).isEqualTo(before);
      }
    }
  }

  @Test
  void aDivergenceKeepsNoReferenceToTheBlock() {
    try (Estimator filter = Estimator.create(Algorithm.lms(1e100), N)) {
      WeakReference<MemorySegment> rows = diverge(filter);
      System.gc();
      assertThat(rows.get()).isNull();
    }
  }

  private static WeakReference<MemorySegment> diverge(Estimator filter) {
    MemorySegment rows = Arena.ofAuto().allocate(JAVA_DOUBLE, 100 * N).fill((byte) 0x3f);
    MemorySegment targets = Arena.ofAuto().allocate(JAVA_DOUBLE, 100).fill((byte) 0x3f);
    assertThatThrownBy(
            () -> filter.updateAll(rows, targets, MemorySegment.ofArray(new double[100])))
        .isInstanceOf(DivergenceException.class);
    return new WeakReference<>(rows);
  }
}

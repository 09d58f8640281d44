package io.gaintrack;

import io.gaintrack.internal.checkpoint.AtomicFile;
import io.gaintrack.internal.checkpoint.CheckpointException;
import io.gaintrack.internal.checkpoint.CheckpointReader;
import io.gaintrack.internal.checkpoint.CheckpointWriter;
import io.gaintrack.internal.checkpoint.EstimatorHeader;
import io.gaintrack.internal.engine.Engine;
import io.gaintrack.internal.engine.Stepper;
import io.gaintrack.internal.runtime.InputCheck;
import io.gaintrack.internal.runtime.MemoryLimit;
import io.gaintrack.internal.runtime.VectorSupport;
import io.gaintrack.internal.runtime.Workers;
import io.gaintrack.internal.runtime.Workspace;
import io.gaintrack.internal.spec.Catalog;
import io.gaintrack.internal.spec.Definition;
import io.gaintrack.internal.spec.Trait;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;

/**
 * Tracks the weights θ of {@code y = θ·x + noise}, one observation at a time.
 *
 * {@snippet :
 * try (Estimator filter = Estimator.create(Algorithm.k1(0.001), n)) {
 *   double error = filter.update(x, y);
 *   double[] weights = filter.weights();
 * }
 * }
 *
 * <p>The state is off the heap until {@link #close}. On one machine and back end, the same
 * observations give the same bits: dense or sparse, one by one or in blocks of any size.
 *
 * <p>Input that is not finite, or has the wrong length, throws {@link IllegalArgumentException} and
 * leaves the state untouched. If the filter's own numbers overflow or its errors explode, it throws
 * {@link DivergenceException}, and goes on doing so until {@link #reset}. After {@code close}, it
 * throws {@link IllegalStateException}.
 *
 * <p>An estimator may pass between threads, but only one may use it at a time, even to predict.
 */
public final class Estimator implements AutoCloseable {
  private static final int MAX_WEIGHTS = 1 << 29;

  /** The rows in staging, counted beside the state. */
  private static final int STAGED_ROWS = 2;

  private final Algorithm algorithm;
  private final Workspace space;
  private final Engine engine;
  private final InputCheck check;
  private final Stepper stepper;

  private Estimator(Algorithm algorithm, Definition definition, Workspace space) {
    this.algorithm = algorithm;
    this.space = space;
    engine = definition.engine(space, algorithm.parameters());
    check = definition.inputCheck(space.n(), space.single());
    stepper =
        new Stepper(
            space,
            engine,
            check,
            (step, evidence) -> new DivergenceException(algorithm, step, evidence));
    engine.reset(new double[space.n()]);
    if (definition.canRunAway(algorithm.parameters())) {
      // The row may be a delay line.
      stepper.explosion().watch(space.n());
    }
  }

  /** Returns a float64 estimator of n weights, all zero, on the {@link Backend#best} back end. */
  public static Estimator create(Algorithm algorithm, int n) {
    return create(algorithm, n, Backend.best(), Precision.DOUBLE);
  }

  /**
   * Returns an estimator of n weights, all zero.
   *
   * @throws IllegalArgumentException if n is outside 1 to 2²⁹, the state would take over three
   *     quarters of the machine's memory, or the back end or precision is not available
   */
  public static Estimator create(Algorithm algorithm, int n, Backend backend, Precision precision) {
    return create(algorithm, n, backend, precision, 1);
  }

  /**
   * Returns an estimator that shares each step among up to {@code threads} threads, the caller's
   * included. Their number changes no bit. It takes no more than there are processors, and stays on
   * one where a step is too short to share, and on the scalar back end. The threads sleep while it
   * is idle, and end on {@link #close}.
   *
   * @throws IllegalArgumentException also if {@code threads} is under 1
   */
  public static Estimator create(
      Algorithm algorithm, int n, Backend backend, Precision precision, int threads) {
    requireThreads(threads);
    Definition definition = Catalog.get(Objects.requireNonNull(algorithm, "algorithm").name());
    boolean single = Objects.requireNonNull(precision, "precision") == Precision.FLOAT;
    if (single && !definition.has(Trait.FLOAT32)) {
      throw new IllegalArgumentException(algorithm.name() + " runs in double precision only");
    }
    requireRoom(algorithm, definition.stateSize(n, algorithm.parameters()), n, single);
    boolean simd = isSimd(backend);
    int cores = threads > 1 && simd ? Runtime.getRuntime().availableProcessors() : 1;
    Workers workers = cores > 1 ? new Workers(Math.min(threads, cores)) : Workers.NONE;
    Arena arena = Arena.ofShared();
    try {
      return new Estimator(algorithm, definition, new Workspace(n, simd, single, arena, workers));
    } catch (Throwable e) {
      workers.close();
      arena.close();
      throw e;
    }
  }

  private static void requireThreads(int threads) {
    if (threads < 1) {
      throw new IllegalArgumentException("an estimator needs at least 1 thread, not " + threads);
    }
  }

  private static void requireRoom(Algorithm algorithm, double stateSize, int n, boolean single) {
    if (n < 1) {
      throw new IllegalArgumentException("an estimator needs at least 1 weight, not " + n);
    }
    double numbers = stateSize + (double) STAGED_ROWS * n;
    MemoryLimit.require(
        numbers * (single ? Float.BYTES : Double.BYTES),
        algorithm.name() + " with " + n + " weights",
        numbers > 100.0 * n ? "use an O(n) algorithm such as k1" : "use fewer weights");
    if (n > MAX_WEIGHTS) {
      throw new IllegalArgumentException(n + " weights are over the limit of " + MAX_WEIGHTS);
    }
  }

  private static boolean isSimd(Backend backend) {
    return switch (backend) {
      case SCALAR -> false;
      case SIMD -> VectorSupport.require();
      case OPENCL ->
          throw new IllegalArgumentException(
              "the opencl back end runs banks of filters; a single filter needs simd or scalar");
    };
  }

  /** Returns θ·x, and learns nothing. */
  public double predict(double[] x) {
    stepper.requireHealthy();
    return stepper.predict(x);
  }

  /** Returns θ·x for a sparse x, given as in {@link #update(int[], double[], double)}. */
  public double predict(int[] indices, double[] values) {
    stepper.requireHealthy();
    return stepper.predict(indices, values);
  }

  /** Learns from one observation, and returns y minus the prediction before learning. */
  public double update(double[] x, double y) {
    stepper.requireHealthy();
    return stepper.update(x, y);
  }

  /**
   * Learns from one sparse observation, and returns y minus the prediction before learning. With
   * lms, nlms, k1, k2, idbd, auto-k1, and auto beyond 512 weights, the cost follows the number of
   * non-zeros.
   *
   * @param indices where x is not zero, counted from 0 and strictly ascending
   * @param values x at those places
   */
  public double update(int[] indices, double[] values, double y) {
    stepper.requireHealthy();
    return stepper.update(indices, values, y);
  }

  /**
   * Learns from T observations in order. If any is refused, none is learned. Native rows that no
   * thread confines and no file backs are read in place when n is a multiple of the vector length;
   * others are copied a row at a time.
   *
   * <p>If anything else is thrown partway, as when another thread closes a segment's arena, the
   * estimator throws {@link IllegalStateException} until it is reset or restored. It never keeps a
   * reference to the segments.
   *
   * @param rows T × n doubles, row by row
   * @param targets T doubles
   * @param errors receives the T errors that {@code update} would return
   */
  public void updateAll(MemorySegment rows, MemorySegment targets, MemorySegment errors) {
    stepper.requireHealthy();
    stepper.updateAll(rows, targets, errors, false);
  }

  /** Like {@link #updateAll} with three segments of floats: the fast way to feed float32. */
  public void updateAllFloats(MemorySegment rows, MemorySegment targets, MemorySegment errors) {
    stepper.requireHealthy();
    stepper.updateAll(rows, targets, errors, true);
  }

  /** Returns a copy of the weights. */
  public double[] weights() {
    return finite(settled().weights());
  }

  /**
   * Returns each weight's gain: e^β for K1, K2 and IDBD, the diagonal of P for the O(n²) methods, μ
   * for LMS and NLMS, and a blend of its filters' for auto. Among inputs of one scale, those with a
   * large gain are drifting.
   */
  public double[] gains() {
    return finite(settled().gains());
  }

  /** Returns the 95% prediction interval for the target at x, if the algorithm has one yet. */
  public Optional<Interval> interval(double[] x) {
    double prediction = predict(x);
    double halfWidth = stepper.halfWidth(x);
    return Double.isFinite(halfWidth)
        ? Optional.of(new Interval(prediction - halfWidth, prediction + halfWidth))
        : Optional.empty();
  }

  /** Returns the weights' standard errors, if the algorithm has them yet. */
  public Optional<double[]> standardErrors() {
    return Optional.ofNullable(settled().standardErrors());
  }

  /** Returns whether each weight drifts or is steady, as auto, auto-k1 and auto-kalman judge it. */
  public Optional<boolean[]> drifting() {
    return Optional.ofNullable(settled().drifting());
  }

  /** Forgets everything, and starts again from zero weights. */
  public void reset() {
    reset(new double[space.n()]);
  }

  /** Forgets everything, and starts again from these initial weights. */
  public void reset(double[] weights) {
    stepper.requireOpen();
    check.requireRow("weights", weights);
    engine.reset(weights);
    stepper.restart(0, Arrays.stream(weights).allMatch(weight -> weight == 0));
  }

  /** Returns the number of observations learned since the last reset. */
  public long steps() {
    return stepper.steps();
  }

  /** Returns n, the number of weights. */
  public int size() {
    return space.n();
  }

  /** Returns the algorithm that it runs. */
  public Algorithm algorithm() {
    return algorithm;
  }

  /** Returns the back end that it runs on. */
  public Backend backend() {
    return space.simd() ? Backend.SIMD : Backend.SCALAR;
  }

  /** Returns the precision of its state. */
  public Precision precision() {
    return space.single() ? Precision.FLOAT : Precision.DOUBLE;
  }

  /** Writes a checkpoint to a file, atomically: a failure leaves an earlier file whole. */
  public void save(Path file) throws IOException {
    AtomicFile.write(file, this::writeTo);
  }

  /** Writes a checkpoint, which any back end and any later release can read. */
  public void writeTo(OutputStream out) throws IOException {
    // The last step may have overflowed unseen, and such a state must not replace a good file.
    finite(settled().weights());
    var writer = new CheckpointWriter(out, EstimatorHeader.KIND);
    header(steps()).writeTo(writer);
    engine.save(writer);
    writer.finish();
  }

  /**
   * Returns the estimator that {@link #save} wrote, on the best back end.
   *
   * @throws IOException also if the file is damaged, truncated, or from a newer release
   */
  public static Estimator load(Path file) throws IOException {
    try (InputStream in = new BufferedInputStream(Files.newInputStream(file))) {
      return readFrom(in);
    } catch (CheckpointException e) {
      throw new CheckpointException(file + ": " + e.getMessage());
    }
  }

  /** Returns the estimator that {@link #writeTo} wrote, on the best back end. */
  public static Estimator readFrom(InputStream in) throws IOException {
    return readFrom(in, Backend.best());
  }

  /** Returns the estimator that {@link #writeTo} wrote. Reads no byte past the checkpoint. */
  public static Estimator readFrom(InputStream in, Backend backend) throws IOException {
    return readFrom(in, backend, 1);
  }

  /** The same, on up to {@code threads} threads. A checkpoint does not depend on their number. */
  public static Estimator readFrom(InputStream in, Backend backend, int threads)
      throws IOException {
    requireThreads(threads);
    var reader = CheckpointReader.open(in, EstimatorHeader.KIND);
    EstimatorHeader header = EstimatorHeader.readFrom(reader);
    Estimator estimator;
    try {
      Algorithm algorithm = Algorithm.of(header.algorithm(), header.parameters());
      estimator =
          create(
              algorithm,
              header.n(),
              backend,
              header.single() ? Precision.FLOAT : Precision.DOUBLE,
              threads);
    } catch (IllegalArgumentException e) {
      throw new CheckpointException("the checkpoint cannot be loaded: " + e.getMessage());
    }
    try {
      estimator.readState(header, reader);
      return estimator;
    } catch (Throwable e) {
      estimator.close();
      throw e;
    }
  }

  /**
   * Replaces the state with a checkpoint's, so that one estimator can serve many in turn.
   *
   * @throws IOException also if the checkpoint has another algorithm, size or precision. If it
   *     fails partway through the state, the estimator is reset.
   */
  public void restore(InputStream in) throws IOException {
    stepper.requireOpen();
    var reader = CheckpointReader.open(in, EstimatorHeader.KIND);
    EstimatorHeader header = EstimatorHeader.readFrom(reader);
    var own = header(header.steps());
    if (!header.equals(own)) {
      throw new CheckpointException(
          "the checkpoint holds " + header + ", but this estimator is " + own);
    }
    reset();
    try {
      readState(header, reader);
    } catch (Throwable e) {
      reset();
      throw e;
    }
  }

  private EstimatorHeader header(long steps) {
    return new EstimatorHeader(
        algorithm.name(), algorithm.parameters(), size(), space.single(), steps);
  }

  private void readState(EstimatorHeader header, CheckpointReader reader) throws IOException {
    engine.load(reader);
    reader.finish();
    stepper.restart(header.steps(), false);
  }

  /** Frees the state, and ends any threads. Closing twice does no harm. */
  @Override
  public void close() {
    if (space.arena().scope().isAlive()) {
      space.workers().close();
      space.arena().close();
    }
  }

  private Engine settled() {
    stepper.requireHealthy();
    engine.settle();
    return engine;
  }

  private double[] finite(double[] state) {
    for (double value : state) {
      if (!Double.isFinite(value)) {
        throw stepper.diverge(steps());
      }
    }
    return state;
  }
}

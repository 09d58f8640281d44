package io.gaintrack.bank;

import io.gaintrack.Algorithm;
import io.gaintrack.Backend;
import io.gaintrack.Estimator;
import io.gaintrack.Precision;
import io.gaintrack.internal.bank.BankDesign;
import io.gaintrack.internal.bank.BankHeader;
import io.gaintrack.internal.bank.Feed;
import io.gaintrack.internal.bank.Filters;
import io.gaintrack.internal.checkpoint.AtomicFile;
import io.gaintrack.internal.checkpoint.CheckpointException;
import io.gaintrack.internal.checkpoint.CheckpointReader;
import io.gaintrack.internal.checkpoint.CheckpointWriter;
import io.gaintrack.internal.lanes.Batch;
import io.gaintrack.internal.runtime.RealF64;
import io.gaintrack.internal.runtime.Workers;
import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.lang.foreign.MemorySegment;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;

/**
 * Many independent filters that learn in lock step. They run one algorithm with n weights, each
 * with its own parameters, on a stream each or on one shared stream.
 *
 * {@snippet :
 * try (Bank bank = Bank.create(Collections.nCopies(sensors, Algorithm.k1(0.001)), n)) {
 *   double[] errors = bank.update(x, y); // x[sensor][input], y[sensor]
 *   double[] weights = bank.weights(17);
 * }
 * }
 *
 * <p>On one back end, a filter's bits depend on its own data alone: not on its neighbours, the
 * threads or the size of the blocks. It agrees with an {@link Estimator} up to rounding.
 *
 * <p>Input that is not finite, or has the wrong shape, throws {@link IllegalArgumentException} and
 * leaves every filter untouched. A filter whose own numbers overflow is flagged by {@link
 * #divergedAt}, and its errors and predictions are NaN until it is reset; the others go on. After
 * {@link #close}, a bank throws {@link IllegalStateException}; so it does until {@link #reset()} if
 * an update failed partway, as when another thread closed its segments.
 *
 * <p>A bank may pass between threads, but only one may use it at a time.
 */
public final class Bank implements AutoCloseable {
  private final BankDesign design;
  private final Hardware hardware;
  private final Workers workers;
  private final Feed feed;
  private final Filters filters;

  /** For each filter, the step at which it diverged, or 0. */
  private final long[] divergedAt;

  private long steps;
  private boolean halfUpdated;
  private boolean closed;

  private Bank(BankDesign design, Hardware hardware) {
    this.design = design;
    this.hardware = hardware;
    workers = new Workers(hardware.threads());
    feed = new Feed(design, workers);
    divergedAt = new long[design.filters()];
    try {
      filters = design.open(hardware.backend(), hardware.device(), workers);
    } catch (Throwable e) {
      workers.close();
      throw e;
    }
  }

  /** Returns a float64 bank on the {@link Hardware#best} hardware. */
  public static Bank create(List<Algorithm> algorithms, int n) {
    return create(algorithms, n, Precision.DOUBLE, Hardware.best());
  }

  /**
   * Returns a bank with a filter of n weights, all zero, for each of the algorithms.
   *
   * @param algorithms 1 to 2²⁶ of them, all of one {@link Algorithm#name}
   * @throws IllegalArgumentException also if the hardware cannot run this algorithm, precision or
   *     size
   */
  public static Bank create(
      List<Algorithm> algorithms, int n, Precision precision, Hardware hardware) {
    return new Bank(new BankDesign(algorithms, n, precision), hardware);
  }

  /** Returns each filter's θ·x for its own row of x, or NaN if it overflows. Learns nothing. */
  public double[] predict(double[][] x) {
    requireOpen();
    return predictions(feed.step(x, new double[filters()], false));
  }

  /** Returns each filter's θ·x for one x, or NaN if it overflows. Learns nothing. */
  public double[] predictShared(double[] x) {
    requireOpen();
    return predictions(feed.step(new double[][] {x}, new double[1], true));
  }

  private double[] predictions(Batch withZeroTargets) {
    filters.measure(withZeroTargets);
    double[] predictions = new double[filters()];
    for (int filter = 0; filter < predictions.length; filter++) {
      double prediction = 0 - withZeroTargets.error(0, filter);
      predictions[filter] =
          divergedAt[filter] == 0 && Double.isFinite(prediction) ? prediction : Double.NaN;
    }
    return predictions;
  }

  /** Teaches each filter its own row of x and y, and returns the errors before learning. */
  public double[] update(double[][] x, double[] y) {
    requireOpen();
    return learnStep(feed.step(x, y, false));
  }

  /** Teaches every filter one observation, and returns their errors before learning. */
  public double[] updateShared(double[] x, double y) {
    requireOpen();
    return learnStep(feed.step(new double[][] {x}, new double[] {y}, true));
  }

  private double[] learnStep(Batch batch) {
    learn(batch);
    return batch.errors().toArray(RealF64.LAYOUT);
  }

  /**
   * Takes T steps, each filter on its own stream. If any value is refused, nothing is learned.
   * Native segments are read in place, unless they are confined to a thread or map a file.
   *
   * @param rows T × filters × n doubles, the last index fastest
   * @param targets T × filters doubles
   * @param errors receives T × filters doubles
   */
  public void updateAll(MemorySegment rows, MemorySegment targets, MemorySegment errors) {
    requireOpen();
    learnBlock(feed.block(rows, targets, errors, filters()));
  }

  /**
   * Like {@link #updateAll}, for a caller who can lay the data out as the SIMD kernels read it,
   * which spares them the transposition. With L = {@link #lanes}, filter f is lane f mod L of group
   * ⌊f/L⌋. The last group's spare lanes are ignored.
   *
   * @param observations ⌈filters/L⌉ × T × (n + 1) × L doubles, the last index fastest: for each
   *     group and step, the n inputs and then the target
   * @param errors receives T × filters doubles
   */
  public void updateAllLaneMajor(MemorySegment observations, MemorySegment errors) {
    requireOpen();
    learnBlock(feed.laneMajor(observations, errors, lanes()));
  }

  /**
   * Returns the L of {@link #updateAllLaneMajor}. It depends on the processor, the precision and
   * the back end, and is 1 where filters do not run in SIMD lanes.
   */
  public int lanes() {
    return filters.lanes();
  }

  /**
   * Like {@link #updateAll}, with one stream for all filters.
   *
   * @param rows T × n doubles
   * @param targets T doubles
   * @param errors receives T × filters doubles
   */
  public void updateAllShared(MemorySegment rows, MemorySegment targets, MemorySegment errors) {
    requireOpen();
    learnBlock(feed.block(rows, targets, errors, 1));
  }

  /** A refusal must leave no trace: check all of the block first, or be ready to undo it. */
  private void learnBlock(Batch batch) {
    Optional<Runnable> undo =
        batch.shared() || !Feed.isInPlace(batch) ? Optional.empty() : filters.mark(batch.steps());
    if (undo.isEmpty()) {
      feed.pass(batch, this::learn);
      return;
    }
    try {
      filters.learn(batch, steps);
      feed.requireFiniteWhereNaN(batch);
    } catch (RuntimeException e) {
      undo.get().run();
      throw e;
    }
    noteDivergence(batch);
  }

  private void learn(Batch batch) {
    halfUpdated = true;
    filters.learn(batch, steps);
    noteDivergence(batch);
  }

  private void noteDivergence(Batch batch) {
    for (int filter = 0; filter < divergedAt.length; filter++) {
      if (divergedAt[filter] > 0) {
        for (long step = 0; step < batch.steps(); step++) {
          batch.setError(step, filter, Double.NaN);
        }
      } else if (Double.isNaN(batch.error(batch.steps() - 1, filter))) {
        long step = 0;
        while (!Double.isNaN(batch.error(step, filter))) {
          step++;
        }
        divergedAt[filter] = steps + step + 1;
      }
    }
    steps += batch.steps();
    halfUpdated = false;
  }

  /** Returns the step, counting from 1, at which a filter diverged; empty if it has not. */
  public OptionalLong divergedAt(int filter) {
    requireFilter(filter);
    if (divergedAt[filter] == 0 && !filters.isFinite(filter)) {
      divergedAt[filter] = Math.max(steps, 1);
    }
    return divergedAt[filter] == 0 ? OptionalLong.empty() : OptionalLong.of(divergedAt[filter]);
  }

  /**
   * Returns a copy of a filter's weights.
   *
   * @throws IllegalStateException if the filter has diverged
   */
  public double[] weights(int filter) {
    requireHealthy(filter);
    return filters.weights(filter);
  }

  /**
   * Returns a copy of a filter that goes on by itself. The caller closes it.
   *
   * @throws IllegalStateException if the filter has diverged
   */
  public Estimator estimator(int filter) {
    requireHealthy(filter);
    Backend backend = hardware.backend() == Backend.OPENCL ? Backend.best() : hardware.backend();
    var bytes = new ByteArrayOutputStream();
    try {
      filters.write(filter, bytes);
      return Estimator.readFrom(new ByteArrayInputStream(bytes.toByteArray()), backend);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Makes every filter forget everything, and start again from zero weights. */
  public void reset() {
    halfUpdated = false;
    double[] zeros = new double[size()];
    for (int filter = 0; filter < filters(); filter++) {
      reset(filter, zeros);
    }
    steps = 0;
  }

  /** Makes one filter forget everything, and start again from these initial weights. */
  public void reset(int filter, double[] weights) {
    requireFilter(filter);
    feed.requireWeights(weights);
    filters.reset(filter, weights);
    divergedAt[filter] = 0;
  }

  /** Returns the number of filters. */
  public int filters() {
    return design.filters();
  }

  /** Returns n, the number of weights in each filter. */
  public int size() {
    return design.n();
  }

  /** Returns the number of steps since the whole bank was last reset. */
  public long steps() {
    return steps;
  }

  /** Returns each filter's algorithm. */
  public List<Algorithm> algorithms() {
    return design.algorithms();
  }

  /** Returns the precision of the state. */
  public Precision precision() {
    return design.precision();
  }

  /** Returns where it runs. */
  public Hardware hardware() {
    return hardware;
  }

  /** Writes a checkpoint to a file, atomically: a failure leaves an earlier file whole. */
  public void save(Path file) throws IOException {
    AtomicFile.write(file, this::writeTo);
  }

  /** Writes a checkpoint, which any back end and any later release can read. */
  public void writeTo(OutputStream out) throws IOException {
    requireOpen();
    var writer = new CheckpointWriter(out, BankHeader.KIND);
    new BankHeader(design, steps).writeTo(writer);
    for (int filter = 0; filter < filters(); filter++) {
      long diverged = divergedAt(filter).orElse(0);
      writer.writeLong(diverged);
      if (diverged == 0) {
        filters.write(filter, writer);
      }
    }
    writer.finish();
  }

  /**
   * Returns the bank that {@link #save} wrote, on the best hardware.
   *
   * @throws IOException also if the file is damaged, truncated, or from a newer release
   */
  public static Bank load(Path file) throws IOException {
    try (InputStream in = new BufferedInputStream(Files.newInputStream(file))) {
      return readFrom(in, Hardware.best());
    } catch (CheckpointException e) {
      throw new CheckpointException(file + ": " + e.getMessage());
    }
  }

  /** Returns the bank that {@link #writeTo} wrote. Reads no byte past the checkpoint. */
  public static Bank readFrom(InputStream in, Hardware hardware) throws IOException {
    var reader = CheckpointReader.open(in, BankHeader.KIND);
    BankHeader header = BankHeader.readFrom(reader);
    Bank bank;
    try {
      bank = new Bank(header.design(), hardware);
    } catch (IllegalArgumentException e) {
      throw new CheckpointException("the checkpoint cannot be loaded: " + e.getMessage());
    }
    try {
      bank.steps = header.steps();
      bank.readFilters(reader);
      return bank;
    } catch (Throwable e) {
      bank.close();
      throw e;
    }
  }

  private void readFilters(CheckpointReader reader) throws IOException {
    for (int filter = 0; filter < filters(); filter++) {
      divergedAt[filter] = reader.readLong();
      if (divergedAt[filter] < 0 || divergedAt[filter] > Math.max(steps, 1)) {
        throw CheckpointException.invalid("filter " + filter + " diverged at no step of the bank");
      }
      if (divergedAt[filter] == 0) {
        filters.read(filter, reader);
      }
    }
    reader.finish();
  }

  /** Frees the state, the threads and any device. Closing twice does no harm. */
  @Override
  public void close() {
    if (!closed) {
      closed = true;
      workers.close();
      filters.close();
    }
  }

  private void requireHealthy(int filter) {
    OptionalLong step = divergedAt(filter);
    if (step.isPresent()) {
      throw new IllegalStateException(
          "filter %d, %s %s, diverged at step %d: reset it, and use a lower gain or scaled data"
              .formatted(
                  filter,
                  algorithms().get(filter).name(),
                  algorithms().get(filter).parameters(),
                  step.getAsLong()));
    }
  }

  private void requireFilter(int filter) {
    requireOpen();
    Objects.checkIndex(filter, filters());
  }

  private void requireOpen() {
    if (closed) {
      throw new IllegalStateException("the bank is closed");
    }
    if (halfUpdated) {
      throw new IllegalStateException("an update failed partway; reset the whole bank");
    }
  }
}

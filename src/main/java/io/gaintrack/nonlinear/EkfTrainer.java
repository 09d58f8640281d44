package io.gaintrack.nonlinear;

import io.gaintrack.Backend;
import io.gaintrack.internal.checkpoint.AtomicFile;
import io.gaintrack.internal.matrix.Vectors;
import io.gaintrack.internal.runtime.Checks;
import io.gaintrack.internal.runtime.InputCheck;
import io.gaintrack.internal.runtime.MemoryLimit;
import io.gaintrack.internal.runtime.VectorSupport;
import io.gaintrack.internal.runtime.Workspace;
import io.gaintrack.internal.training.DefaultNoise;
import io.gaintrack.internal.training.MeasurementUpdate;
import io.gaintrack.internal.training.StackedOutputs;
import io.gaintrack.internal.training.TrainerState;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.lang.foreign.Arena;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Trains a {@link DifferentiableModel} by the extended Kalman filter, as Puskorius and Feldkamp do.
 * With Hᵢ the Jacobian of weight group i, ξ the errors, η the learning rate and q the process
 * noise:
 *
 * <pre>
 * A = (I/η + Σⱼ HⱼᵀPⱼHⱼ)⁻¹;  Kᵢ = PᵢHᵢA;  wᵢ += Kᵢξ;  Pᵢ += qI − KᵢHᵢᵀPᵢ
 * </pre>
 *
 * {@snippet :
 * Perceptron network = Perceptron.of(2, 8, 1);
 * try (EkfTrainer trainer = EkfTrainer.builder(network).build(network.initialWeights(1))) {
 *   trainer.update(input, target);
 *   double[] output = trainer.predict(input);
 * }
 * }
 *
 * <p>The defaults suit inputs and targets of about unit variance. P is off the heap until {@link
 * #close}. Input that is not finite, or has the wrong length, throws {@link
 * IllegalArgumentException} and changes nothing. If the filter's own numbers fail, it throws {@link
 * ArithmeticException} and learns no more; the weights are then those from before. Only one thread
 * may use a trainer at a time.
 */
public final class EkfTrainer implements AutoCloseable {
  /** Which weights share a covariance matrix. */
  public enum Coupling {
    /** All of them: O(n²) an output. */
    GLOBAL,

    /** Those in each of the model's {@link DifferentiableModel#groups}. */
    NODE,

    /** None, the fully decoupled filter: O(n) an output. */
    WEIGHT
  }

  /** How an update is computed. With one group, all give the same result up to rounding. */
  public enum Form {
    /** All outputs at once, by inverting the scaling matrix. */
    BATCH,

    /** The same result for any groups, with A built by rank-one steps and no inverse. */
    INVERSION_LEMMA,

    /** Plumer's: one output at a time. With several groups it approximates the batch update. */
    SEQUENTIAL,

    /** The sequential update on S, where P = SSᵀ stays positive definite. No process noise. */
    SQUARE_ROOT
  }

  private final DifferentiableModel model;
  private final Form form;
  private final @Nullable Schedule learningRate;
  private final Schedule processNoise;
  private final Arena arena;
  private final TrainerState state;
  private final StackedOutputs outputs;
  private final MeasurementUpdate measurement;
  private final double[] next;
  private boolean diverged;

  private EkfTrainer(Builder settings, double[] initial) {
    model = settings.model;
    InputCheck.requireVector("weights", initial, model.size());
    form = settings.chosenForm();
    learningRate = settings.learningRate;
    processNoise = settings.chosenProcessNoise();
    outputs =
        new StackedOutputs(model::differentiate, model.inputs(), model.outputs(), model.size());
    next = new double[initial.length];
    int[] groups = settings.groups();
    boolean root = form == Form.SQUARE_ROOT;
    MemoryLimit.require(
        Arrays.stream(groups).mapToDouble(g -> (double) g * g).sum() * (root ? 8 : 4),
        "the covariance of " + initial.length + " weights",
        "decouple them, or use a smaller model");
    boolean simd = settings.isSimd();
    arena = Arena.ofShared();
    try {
      var space = new Workspace(initial.length, simd, false, arena);
      state = new TrainerState(space, initial, groups, root, settings.initialVariance);
      var method =
          switch (form) {
            case SEQUENTIAL, SQUARE_ROOT -> MeasurementUpdate.Method.ONE_BY_ONE;
            case BATCH -> MeasurementUpdate.Method.INVERSION;
            case INVERSION_LEMMA -> MeasurementUpdate.Method.LEMMA;
          };
      measurement = new MeasurementUpdate(state.covariance, method, groups, initial.length);
    } catch (Throwable e) {
      arena.close();
      throw e;
    }
  }

  /** Returns the default settings for this model. */
  public static Builder builder(DifferentiableModel model) {
    return new Builder(model);
  }

  /** Learns from one example, and returns its sum of squared errors before learning. */
  public double update(double[] input, double[] target) {
    return update(new double[][] {input}, new double[][] {target});
  }

  /**
   * Learns from one example of each of several streams in a single update, and returns their sum of
   * squared errors before learning. Streams times outputs may be up to 4,096.
   */
  public double update(double[][] inputs, double[][] targets) {
    requireHealthy();
    double eta = learningRate == null ? 1 / state.recentError() : learningRate.at(steps());
    double q = processNoise.at(steps());
    Checks.require(
        eta > 0 && Double.isFinite(eta), "the learning rate must be finite and above 0", eta);
    Checks.require(q >= 0 && Double.isFinite(q), "process noise must be finite and at least 0", q);
    Checks.require(
        q == 0 || form != Form.SQUARE_ROOT, "the square-root form needs process noise 0", q);
    double squares = outputs.linearise(state.weights, inputs, targets);
    Arrays.fill(next, 0);
    measurement.apply(outputs.jacobian(), outputs.errors(), 1 / eta, next);
    Vectors.addScaled(next, 1, state.weights);
    diverged = !Checks.allFinite(next);
    requireHealthy();
    if (q > 0) {
      state.covariance.addDiagonal(q);
    }
    state.advance(next, outputs.errors().length, squares);
    return squares;
  }

  /** Returns the model's output at the current weights. */
  public double[] predict(double[] input) {
    InputCheck.requireVector("input", input, model.inputs());
    double[] prediction = new double[model.outputs()];
    model.evaluate(state.weights, input, prediction);
    return prediction;
  }

  /** Returns a copy of the weights. */
  public double[] weights() {
    return state.weights.clone();
  }

  /** Returns the number of updates so far. */
  public long steps() {
    return state.steps();
  }

  /** Writes a checkpoint to a file, atomically: a failure leaves an earlier file whole. */
  public void save(Path file) throws IOException {
    AtomicFile.write(file, this::writeTo);
  }

  /** Writes the weights, P and the number of steps, for {@link Builder#readFrom}. */
  public void writeTo(OutputStream out) throws IOException {
    requireHealthy();
    state.writeTo(out);
  }

  private void requireHealthy() {
    if (!arena.scope().isAlive()) {
      throw new IllegalStateException("the trainer is closed");
    }
    if (diverged) {
      throw new ArithmeticException(
          "training diverged at step "
              + (steps() + 1)
              + ": lower the learning rate or the initial variance, or use the square-root form");
    }
  }

  /** Frees P. The weights can still be read. Closing twice does no harm. */
  @Override
  public void close() {
    if (arena.scope().isAlive()) {
      arena.close();
    }
  }

  /** A trainer's settings. One out of range throws {@link IllegalArgumentException}. */
  public static final class Builder {
    private final DifferentiableModel model;
    private Coupling coupling = Coupling.GLOBAL;
    private @Nullable Form form;
    private @Nullable Schedule learningRate;
    private @Nullable Schedule processNoise;
    private long plannedUpdates = 10_000;
    private double initialVariance = 100;
    private @Nullable Backend backend;

    private Builder(DifferentiableModel model) {
      Checks.require(model.size() > 0, "a model needs at least 1 weight", model.size());
      Checks.require(model.outputs() > 0, "a model needs at least 1 output", model.outputs());
      this.model = model;
    }

    /** Sets the coupling; the default is global. */
    public Builder coupling(Coupling coupling) {
      this.coupling = Objects.requireNonNull(coupling, "coupling");
      return this;
    }

    /** Sets the form. The default is the fastest exact one: sequential if global, else batch. */
    public Builder form(Form form) {
      this.form = Objects.requireNonNull(form, "form");
      return this;
    }

    /**
     * Sets η. By default it is 1 over the mean of about the last 200 squared errors, so that it
     * starts at 1 and rises as the fit improves, up to 10⁶.
     */
    public Builder learningRate(Schedule schedule) {
      learningRate = Objects.requireNonNull(schedule, "schedule");
      return this;
    }

    /**
     * Sets q. By default it falls to 10⁻⁸ over the {@link #plannedUpdates}, from 10⁻⁵ if global and
     * from 0.05 if not. For the square-root form it must be 0, and is so by default.
     */
    public Builder processNoise(Schedule schedule) {
      processNoise = Objects.requireNonNull(schedule, "schedule");
      return this;
    }

    /** Sets the number of updates over which the default q falls; the default is 10,000. */
    public Builder plannedUpdates(long updates) {
      Checks.require(updates > 0, "at least 1 update must be planned", updates);
      plannedUpdates = updates;
      return this;
    }

    /** Sets P(0) to this times I; the default is 100. */
    public Builder initialVariance(double variance) {
      Checks.require(
          variance > 0 && Double.isFinite(variance),
          "the initial variance must be finite and above 0",
          variance);
      initialVariance = variance;
      return this;
    }

    /** Sets the back end, scalar or SIMD; the default is {@link Backend#best}. */
    public Builder backend(Backend backend) {
      Checks.require(
          backend != Backend.OPENCL, "training needs the scalar or simd back end", "opencl");
      this.backend = Objects.requireNonNull(backend, "backend");
      return this;
    }

    /**
     * Returns a trainer that starts from these weights.
     *
     * @throws IllegalArgumentException also if P would take over three quarters of the memory
     */
    public EkfTrainer build(double[] weights) {
      return new EkfTrainer(this, weights);
    }

    /**
     * Returns a trainer that goes on from a checkpoint, with the same bits if the settings are the
     * same. A checkpoint holds neither the model nor the schedules.
     *
     * @throws IOException also if the checkpoint is damaged, or has other groups or another form
     */
    public EkfTrainer readFrom(InputStream in) throws IOException {
      EkfTrainer trainer = build(new double[model.size()]);
      try {
        trainer.state.load(in);
        return trainer;
      } catch (Throwable e) {
        trainer.close();
        throw e;
      }
    }

    private Form chosenForm() {
      return form != null ? form : coupling == Coupling.GLOBAL ? Form.SEQUENTIAL : Form.BATCH;
    }

    private Schedule chosenProcessNoise() {
      if (processNoise != null) {
        return processNoise;
      }
      double first = DefaultNoise.first(coupling == Coupling.GLOBAL);
      return form == Form.SQUARE_ROOT
          ? Schedule.constant(0)
          : Schedule.ramp(first, DefaultNoise.LAST, plannedUpdates);
    }

    private int[] groups() {
      int[] sizes =
          switch (coupling) {
            case GLOBAL -> new int[] {model.size()};
            case NODE -> model.groups().clone();
            case WEIGHT -> IntStream.range(0, model.size()).map(_ -> 1).toArray();
          };
      var summary = Arrays.stream(sizes).summaryStatistics();
      Checks.require(summary.getMin() > 0, "a group needs at least 1 weight", summary.getMin());
      Checks.require(
          summary.getSum() == model.size(),
          "the groups must add up to " + model.size() + " weights",
          summary.getSum());
      return sizes;
    }

    private boolean isSimd() {
      return (backend == null ? Backend.best() : backend) == Backend.SIMD
          && VectorSupport.require();
    }
  }
}

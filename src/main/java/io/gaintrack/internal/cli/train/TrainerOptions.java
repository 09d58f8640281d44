package io.gaintrack.internal.cli.train;

import io.gaintrack.Backend;
import io.gaintrack.internal.checkpoint.TrainerHeader;
import io.gaintrack.internal.cli.options.Choices;
import io.gaintrack.internal.training.DefaultNoise;
import io.gaintrack.nonlinear.EkfTrainer;
import io.gaintrack.nonlinear.EkfTrainer.Coupling;
import io.gaintrack.nonlinear.EkfTrainer.Form;
import io.gaintrack.nonlinear.Schedule;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags of {@code train} that set up the filter. */
final class TrainerOptions {
  private enum Method {
    GLOBAL,
    NODE_DECOUPLED,
    FULLY_DECOUPLED
  }

  /** A decoupled filter sees how its groups interact only within one update, so it takes more. */
  private static final int DECOUPLED_OUTPUTS = 16;

  private static final int MAX_STACKED_OUTPUTS = 4096;

  @Option(
      names = "--method",
      paramLabel = "NAME",
      description = "global (default), node-decoupled or fully-decoupled.")
  private @Nullable String methodName;

  @Option(
      names = "--form",
      paramLabel = "NAME",
      description =
          "batch, inversion-lemma, sequential or square-root (default: sequential if global,"
              + " else batch).")
  private @Nullable String formName;

  @Option(
      names = "--streams",
      paramLabel = "N",
      description = "Rows in each update (default: 1 if global, else 16 / targets).")
  private @Nullable Integer streams;

  @Option(
      names = "--learning-rate",
      split = ",",
      paramLabel = "FIRST[,LAST]",
      hideParamSyntax = true,
      description = "Eta, constant or ramped over a round (default: 1 / recent squared error).")
  private @Nullable List<Double> learningRate;

  @Option(
      names = "--process-noise",
      split = ",",
      paramLabel = "FIRST[,LAST]",
      hideParamSyntax = true,
      description = "q (default: 1e-5,1e-8 if global, else 0.05,1e-8; 0 for square-root).")
  private @Nullable List<Double> processNoise;

  @Option(
      names = "--prior-variance",
      paramLabel = "V",
      description = "The covariance starts as V*I (default: 100).")
  private @Nullable Double priorVariance;

  @Option(names = "--backend", paramLabel = "NAME", description = "simd (default) or scalar.")
  private @Nullable Backend backend;

  /**
   * Takes the method and form of a saved filter where the flags name none.
   *
   * @return whether its P can then be carried on
   */
  boolean adopt(TrainerHeader saved) {
    int groups = saved.groups().size();
    Method method =
        groups == 1
            ? Method.GLOBAL
            : groups == saved.size() ? Method.FULLY_DECOUPLED : Method.NODE_DECOUPLED;
    methodName = methodName == null ? Choices.name(method) : methodName;
    if (formName == null
        && saved.squareRoot()
        && (processNoise == null || processNoise.stream().allMatch(q -> q == 0))) {
      formName = Choices.name(Form.SQUARE_ROOT);
    }
    return priorVariance == null
        && isSquareRoot() == saved.squareRoot()
        && chosenMethod() == method;
  }

  private boolean isSquareRoot() {
    return formName != null && Choices.parse("--form", formName, Form.values()) == Form.SQUARE_ROOT;
  }

  String method() {
    return Choices.name(chosenMethod());
  }

  private Method chosenMethod() {
    return methodName == null
        ? Method.GLOBAL
        : Choices.parse("--method", methodName, Method.values());
  }

  int streams(int targets) {
    if (streams == null) {
      return chosenMethod() == Method.GLOBAL ? 1 : Math.ceilDiv(DECOUPLED_OUTPUTS, targets);
    }
    if (streams < 1 || streams > MAX_STACKED_OUTPUTS / targets) {
      throw new IllegalArgumentException(
          "--streams must be from 1 to " + MAX_STACKED_OUTPUTS / targets + ", not " + streams);
    }
    return streams;
  }

  /** The settings of a trainer whose schedules follow the rounds. */
  EkfTrainer.Builder settings(TrainedNetwork network, Rounds rounds) {
    Coupling coupling =
        switch (chosenMethod()) {
          case GLOBAL -> Coupling.GLOBAL;
          case NODE_DECOUPLED -> Coupling.NODE;
          case FULLY_DECOUPLED -> Coupling.WEIGHT;
        };
    EkfTrainer.Builder builder = EkfTrainer.builder(network.shape()).coupling(coupling);
    if (priorVariance != null) {
      builder.initialVariance(priorVariance);
    }
    if (learningRate != null) {
      builder.learningRate(schedule("--learning-rate", learningRate, rounds));
    }
    if (formName != null) {
      builder.form(Choices.parse("--form", formName, Form.values()));
    }
    if (processNoise != null) {
      builder.processNoise(schedule("--process-noise", processNoise, rounds));
    } else if (!isSquareRoot()) {
      builder.processNoise(
          rounds.ramp(DefaultNoise.first(coupling == Coupling.GLOBAL), DefaultNoise.LAST));
    }
    if (backend != null) {
      builder.backend(backend);
    }
    return builder;
  }

  private static Schedule schedule(String flag, List<Double> ends, Rounds rounds) {
    if (ends.isEmpty()
        || ends.size() > 2
        || !ends.stream().allMatch(v -> v >= 0 && Double.isFinite(v))) {
      throw new IllegalArgumentException(
          flag + " takes one or two finite values of at least 0, not " + ends);
    }
    return rounds.ramp(ends.getFirst(), ends.getLast());
  }
}

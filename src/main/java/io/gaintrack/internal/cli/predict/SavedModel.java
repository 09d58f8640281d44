package io.gaintrack.internal.cli.predict;

import io.gaintrack.Backend;
import io.gaintrack.Estimator;
import io.gaintrack.bank.Bank;
import io.gaintrack.bank.Hardware;
import io.gaintrack.internal.checkpoint.CheckpointException;
import io.gaintrack.internal.checkpoint.CheckpointReader;
import io.gaintrack.internal.checkpoint.EstimatorHeader;
import io.gaintrack.internal.checkpoint.TrainerHeader;
import io.gaintrack.internal.cli.console.Checkpoints;
import io.gaintrack.internal.cli.console.Notes;
import io.gaintrack.internal.cli.track.TrackModel;
import io.gaintrack.internal.cli.track.WeightSummary;
import io.gaintrack.internal.cli.train.NetworkFile;
import io.gaintrack.internal.io.InputException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;

/** A checkpoint of any kind, read to its end, for {@code inspect} and {@code predict}. */
public interface SavedModel extends AutoCloseable {
  static SavedModel load(Path file) throws IOException {
    return Checkpoints.read(file, SavedModel::read);
  }

  static SavedModel read(String kind, InputStream in) throws IOException {
    return switch (kind) {
      case TrackModel.KIND ->
          new SavedTrack(TrackModel.readFrom(CheckpointReader.open(in, kind), Backend.best()));
      case EstimatorHeader.KIND -> new SavedEstimator(Estimator.readFrom(in));
      case SavedBank.KIND -> new SavedBank(Bank.readFrom(in, Hardware.best()));
      case NetworkFile.KIND -> new SavedNetwork(NetworkFile.read(CheckpointReader.open(in, kind)));
      case TrainerHeader.KIND -> SavedTrainer.read(CheckpointReader.open(in, kind));
      default ->
          throw new CheckpointException(
              "it is of kind " + InputException.quote(kind) + ", which needs a newer gaintrack");
    };
  }

  /** What the model is, starting with its kind. */
  Map<String, Object> describe();

  /** Its weights by name, if it is one linear filter. */
  default Optional<WeightSummary> weights() {
    return Optional.empty();
  }

  /** Opens the table to predict from, and finds the model's columns in it. */
  Predictor predictor(PredictOptions options, Notes notes) throws IOException;

  @Override
  default void close() {}
}

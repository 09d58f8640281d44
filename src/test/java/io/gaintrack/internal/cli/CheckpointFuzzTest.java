package io.gaintrack.internal.cli;

import static io.gaintrack.internal.cli.Samples.args;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import io.gaintrack.Algorithm;
import io.gaintrack.DivergenceException;
import io.gaintrack.Estimator;
import io.gaintrack.bank.Bank;
import io.gaintrack.internal.checkpoint.CheckpointException;
import io.gaintrack.internal.checkpoint.CheckpointReader;
import io.gaintrack.internal.checkpoint.Checkpoints;
import io.gaintrack.internal.checkpoint.EstimatorHeader;
import io.gaintrack.internal.cli.console.Json;
import io.gaintrack.internal.cli.predict.SavedModel;
import io.gaintrack.nonlinear.EkfTrainer;
import io.gaintrack.nonlinear.Perceptron;
import io.gaintrack.testing.Mutations;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.zip.CRC32C;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Any bytes give a model that works or says that it has diverged, or a CheckpointException. */
public class CheckpointFuzzTest {
  private static final String MAGIC = "\u0089GAINTR\n";
  private static final int HEADER_BYTES = 12;

  /** Larger states are refused or allocated as stated, which only takes time. */
  private static final int MOST_WEIGHTS = 100;

  /**
   * Jazzer's entry point. The checksums are mended first, or they would stop nearly every input.
   */
  public static void fuzzerTestOneInput(byte[] input) throws IOException {
    byte[] bytes = input.clone();
    String text = new String(bytes, ISO_8859_1);
    for (int at = text.lastIndexOf(MAGIC); at >= 0; at = text.lastIndexOf(MAGIC, at - 1)) {
      mendChecksums(ByteBuffer.wrap(bytes, at, bytes.length - at).slice());
      if (announcedWeights(Arrays.copyOfRange(bytes, at, bytes.length)) > MOST_WEIGHTS) {
        return;
      }
    }
    try (SavedModel model = Checkpoints.read(new ByteArrayInputStream(bytes), SavedModel::read)) {
      var nowhere = new PrintWriter(Writer.nullWriter());
      Json.print(nowhere, model.describe());
      if (model.weights() != null) {
        model.weights().print(nowhere);
      }
      if (model.model() instanceof Estimator estimator) {
        learn(estimator);
      }
    } catch (CheckpointException | DivergenceException refusal) {
      assertThat(refusal.getMessage()).containsPattern("checkpoint|gaintrack|diverged");
    }
  }

  private static void mendChecksums(ByteBuffer checkpoint) {
    var checksum = new CRC32C();
    int unchecked = 0;
    for (int frame = HEADER_BYTES; frame <= checkpoint.limit() - 2 * Integer.BYTES; ) {
      int length = checkpoint.getInt(frame);
      if (length < 0 || length > checkpoint.limit() - frame - 2 * Integer.BYTES) {
        return;
      }
      int end = frame + Integer.BYTES + length;
      checksum.update(checkpoint.slice(unchecked, end - unchecked));
      checkpoint.putInt(end, (int) checksum.getValue());
      unchecked = end + Integer.BYTES;
      frame = length == 0 ? checkpoint.limit() : unchecked;
    }
  }

  private static int announcedWeights(byte[] checkpoint) throws IOException {
    try {
      var reader = new CheckpointReader(new ByteArrayInputStream(checkpoint));
      if (reader.kind().equals("bank")) {
        reader.readInt();
      }
      return EstimatorHeader.readFrom(reader).n();
    } catch (CheckpointException e) {
      return 0;
    }
  }

  private static void learn(Estimator estimator) {
    double[] x = new double[estimator.size()];
    for (int t = 0; t < 3; t++) {
      Arrays.fill(x, t + 1);
      try {
        estimator.interval(x);
        assertThat(estimator.update(x, t)).isFinite();
      } catch (IllegalArgumentException refusal) {
        assertThat(refusal.getMessage()).contains("x[");
      }
    }
  }

  @Test
  void mutatedCheckpointsGiveOnlyClearErrors(@TempDir Path folder) throws IOException {
    Path file = folder.resolve("model");
    List<byte[]> samples = new ArrayList<>();
    for (String name : Algorithm.names()) {
      try (Estimator estimator = Estimator.create(Algorithm.of(name, Map.of()), 2)) {
        learn(estimator);
        estimator.save(file);
        samples.add(Files.readAllBytes(file));
      }
    }
    try (Bank bank = Bank.create(List.of(Algorithm.k1(0.001), Algorithm.k1(0.002)), 2)) {
      bank.save(file);
      samples.add(Files.readAllBytes(file));
    }
    Perceptron network = Perceptron.of(1, 1, 1);
    try (EkfTrainer trainer = EkfTrainer.builder(network).build(network.initialWeights(1))) {
      trainer.save(file);
      samples.add(Files.readAllBytes(file));
    }
    for (String name : List.of("track-v1", "track-numbered-v1", "track-libsvm-v1")) {
      samples.add(Files.readAllBytes(SavedModelTest.VERSION_1.resolve(name + ".model")));
    }
    String table = Samples.csv(Samples.rows(30, false));
    Cli trained = Cli.runWithInput(table, args("train - --target y --hidden 2 --save", file));
    assertThat(trained.exit()).as(trained.err()).isZero();
    samples.add(Files.readAllBytes(file));
    Mutations.feed(samples, 4000, CheckpointFuzzTest::fuzzerTestOneInput);
  }
}

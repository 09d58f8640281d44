package io.gaintrack.testing;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import java.util.Random;

/** Runs a Jazzer target on seeded mutations of samples, as the quick form of fuzzing. */
public final class Mutations {
  /** A fuzz target: it throws only for a fault in the code under test. */
  @FunctionalInterface
  public interface Target {
    void accept(byte[] input) throws Exception;
  }

  private Mutations() {}

  /** With {@code -Dcorpus=FOLDER}, the samples are also saved there for Jazzer to start from. */
  public static void feed(List<byte[]> samples, int cases, Target target) throws IOException {
    String corpus = System.getProperty("corpus");
    for (int i = 0; corpus != null && i < samples.size(); i++) {
      Files.write(Files.createDirectories(Path.of(corpus)).resolve("sample" + i), samples.get(i));
    }
    var random = new Random(1);
    for (int i = 0; i < cases; i++) {
      byte[] input = samples.get(i % samples.size());
      for (int changes = i < samples.size() ? 0 : 1 + random.nextInt(3); changes > 0; changes--) {
        input = mutate(input, samples.get(random.nextInt(samples.size())), random);
      }
      try {
        target.accept(input);
      } catch (Exception | AssertionError e) {
        throw new AssertionError(
            "input in Base64: " + Base64.getEncoder().encodeToString(input), e);
      }
    }
  }

  /** Changes a byte, or replaces a stretch with a stretch of the donor. */
  private static byte[] mutate(byte[] input, byte[] donor, Random random) {
    if (input.length > 0 && random.nextInt(3) > 0) {
      byte[] changed = input.clone();
      byte borrowed = donor[random.nextInt(donor.length)];
      changed[random.nextInt(input.length)] =
          random.nextBoolean() ? borrowed : (byte) random.nextInt();
      return changed;
    }
    int from = random.nextInt(input.length + 1);
    int to = Math.min(input.length, from + random.nextInt(1 << random.nextInt(8)));
    int start = random.nextInt(donor.length);
    var spliced = new ByteArrayOutputStream();
    spliced.write(input, 0, from);
    spliced.write(donor, start, Math.min(donor.length - start, random.nextInt(12)));
    spliced.write(input, to, input.length - to);
    return spliced.toByteArray();
  }
}

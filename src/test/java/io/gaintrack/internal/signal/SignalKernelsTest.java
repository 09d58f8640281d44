package io.gaintrack.internal.signal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.gaintrack.Backend;
import io.gaintrack.signal.AdaptiveFilter;
import io.gaintrack.testing.ChildJvm;
import io.gaintrack.testing.Compiled;
import io.gaintrack.testing.Sounds;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.SplittableRandom;
import org.hipparchus.transform.TransformType;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("kernel")
class SignalKernelsTest {
  private static final int LENGTH = 4096;

  private final SplittableRandom random = new SplittableRandom(1);

  /** The bins are the odd ones of a plain transform of twice the length. */
  @ParameterizedTest
  @ValueSource(ints = {16, 32, 128, 2048})
  void bothTransformsMatchALibrarys(int bins) {
    var roots = new Roots(bins);
    float[] samples = new float[2 * bins];
    double[][] expected = new double[2][4 * bins];
    for (int i = 0; i < samples.length; i++) {
      samples[i] = (float) random.nextGaussian();
      expected[0][i] = samples[i];
    }
    Sounds.transform(expected, TransformType.FORWARD);
    try (var arena = Arena.ofShared()) {
      for (Fft fft : new Fft[] {new ScalarFft(roots), new SimdFft(roots, arena)}) {
        MemorySegment memory = arena.allocateFrom(ValueLayout.JAVA_FLOAT, samples);
        fft.forward(memory, 0);
        float[] spectrum = memory.toArray(ValueLayout.JAVA_FLOAT);
        int[] byPitch = roots.binsByPitch();
        for (int rank = 0; rank < bins; rank++) {
          int bin = byPitch[rank];
          long multiple = Math.round(roots.frequency(bin) * 2 * bins / Math.PI);
          assertThat(Math.abs(multiple)).isEqualTo(2L * rank + 1);
          int k = Math.floorMod(-multiple, 4 * bins);
          var close = within(2e-6 * Math.sqrt(bins));
          assertThat((double) spectrum[bin]).isCloseTo(expected[0][k], close);
          assertThat((double) spectrum[bins + bin]).isCloseTo(expected[1][k], close);
        }
        fft.inverse(memory, 0);
        for (int i = 0; i < samples.length; i++) {
          assertThat(memory.getAtIndex(ValueLayout.JAVA_FLOAT, i) / bins)
              .isCloseTo(samples[i], within(3e-6f));
        }
      }
    }
  }

  private static double[] echoOf(double[] input, int channels) {
    double[] target = new double[LENGTH];
    for (int i = 20; i < LENGTH; i++) {
      target[i] = input[channels * (i - 20)] - 0.4 * input[channels * (i - 3) + channels - 1];
    }
    return Sounds.resampled(target, 3e-4);
  }

  @ParameterizedTest
  @CsvSource({"40, 16, 1", "100, 24, 2", "512, 128, 1"})
  void vectorsGiveTheScalarBits(int taps, int block, int channels) {
    double[] input = Sounds.white(random, LENGTH * channels);
    double[] target = echoOf(input, channels);
    try (var scalar = AdaptiveFilter.create(taps, block, channels, Backend.SCALAR);
        var simd = AdaptiveFilter.create(taps, block, channels, Backend.SIMD)) {
      double[] expected = scalar.process(input, target, new double[LENGTH]);
      assertThat(Sounds.quieter(target, expected, LENGTH / 2)).isGreaterThan(3);
      assertThat(simd.process(input, target, new double[LENGTH])).isEqualTo(expected);
      assertThat(simd.impulseResponse(0)).isEqualTo(scalar.impulseResponse(0));
    }
  }

  @Test
  void compiledKernelsAllocateNothingAndKeepTheirBits() {
    double[] input = Sounds.white(random, LENGTH);
    double[] target = echoOf(input, 1);
    double[] residual = new double[LENGTH];
    double[] expected = new double[LENGTH];
    try (var scalar = AdaptiveFilter.create(256, 64, 1, Backend.SCALAR);
        var simd = AdaptiveFilter.create(256, 64, 1, Backend.SIMD)) {
      long allocated = Long.MAX_VALUE;
      for (int round = 0; round < 10_000 && allocated > 0; round++) {
        allocated = Compiled.bytesAllocatedBy(() -> simd.process(input, target, residual));
        assertThat(residual).isEqualTo(scalar.process(input, target, expected));
      }
      assertThat(allocated).isZero();
    }
  }

  /** The longest kernel of all, most of which C2 inlines late. */
  static final class LearningProbe {
    public static void main(String[] args) {
      var spectra =
          new Spectra(new FilterDesign(64, 64, 1, OptionalDouble.empty()), Arena.global());
      var bins = new SimdBins(spectra);
      var update = new Bins.Update();
      long input = spectra.input(0, 0);
      long weights = spectra.partition(0, 0);
      spectra.set(input, 0, 2);
      spectra.set(spectra.error, 0, 3);
      spectra.set(weights + 4 * spectra.plane, 0, 0.5f);
      Compiled.assertStopsAllocating(
          0,
          () -> {
            spectra.set(weights, 0, 0);
            bins.learn(input, weights, update);
          },
          () -> new double[] {spectra.get(weights, 0)});
      System.out.println("weight " + spectra.get(weights, 0));
    }

    private LearningProbe() {}
  }

  /** In a JVM that has run much vector code, C2 may come to trust no profile, as it does here. */
  @Test
  void aLongKernelAllocatesNothingWhenC2MayNotGuess() throws Exception {
    var flags = new ArrayList<>(ManagementFactory.getRuntimeMXBean().getInputArguments());
    flags.addAll(
        List.of(
            "-XX:+UnlockExperimentalVMOptions",
            "-XX:PerMethodSpecTrapLimit=0",
            "-XX:PerMethodTrapLimit=0"));
    // W = P·X·E
    assertThat(ChildJvm.run(flags, LearningProbe.class)).contains("weight 3.0");
  }
}

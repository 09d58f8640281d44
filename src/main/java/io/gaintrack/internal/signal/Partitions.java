package io.gaintrack.internal.signal;

import static io.gaintrack.internal.signal.Spectra.REACH;

import io.gaintrack.internal.runtime.Kernels;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.util.Arrays;

/** Overlap-save convolution of each input with a response that is cut into blocks. */
final class Partitions {
  final Spectra spectra;
  final Bins bins;
  final Roots roots;

  private final FilterDesign design;
  private final Fft fft;
  private final int count;
  private final long blockBytes;

  /** Each channel's last 2F samples. */
  private final float[][] windows;

  /** For each channel, the blocks until all its spectra are zero, if it stays silent. */
  private final int[] ringing;

  /** The sum of the squared taps in each channel's partitions, as of the last constraint. */
  private final double[][] energies;

  /** Likewise the mean of |C|². */
  private final double[][] coherences;

  private final float[] kernel = new float[2 * REACH + 1];
  private final double[] taper = new double[kernel.length];
  private int newest;

  Partitions(FilterDesign design, boolean simd, Arena arena) {
    this.design = design;
    count = design.partitions();
    blockBytes = (long) design.block() * Float.BYTES;
    spectra = new Spectra(design, arena);
    roots = new Roots(spectra.bins);
    fft = simd ? new SimdFft(roots, arena) : new ScalarFft(roots);
    bins = simd ? Kernels.apart(Bins.class, new SimdBins(spectra)) : new ScalarBins(spectra);
    windows = new float[design.channels()][2 * spectra.bins];
    ringing = new int[design.channels()];
    energies = new double[design.channels()][count];
    coherences = new double[design.channels()][count];
    for (int bin = 0; bin < spectra.bins; bin++) {
      spectra.set(spectra.frequency, bin, (float) roots.frequency(bin));
    }
    Arrays.setAll(taper, j -> 0.5 + 0.5 * StrictMath.cos(Math.PI * (j - REACH) / (REACH + 1)));
  }

  /** Takes the next block of every input. */
  void push(Conditioner[] inputs) {
    newest = (newest == 0 ? count : newest) - 1;
    int block = design.block();
    for (int channel = 0; channel < inputs.length; channel++) {
      float[] window = windows[channel];
      System.arraycopy(window, block, window, 0, window.length - block);
      System.arraycopy(inputs[channel].samples, 0, window, window.length - block, block);
      spectra.write(window, input(channel, 0));
      fft.forward(spectra.memory, input(channel, 0));
      ringing[channel] = inputs[channel].isSilent() ? Math.max(0, ringing[channel] - 1) : span();
    }
  }

  /** The blocks for which a sample stays in some spectrum. A window holds under four. */
  private int span() {
    return count + 3;
  }

  boolean isRinging(int channel) {
    return ringing[channel] > 0;
  }

  private long input(int channel, int age) {
    int slot = newest + age;
    return spectra.input(channel, slot < count ? slot : slot - count);
  }

  /** The echo in this block, F times too large, from the response as the motion has moved it. */
  void predict(PathMotion motion, float[] echo) {
    spectra.clear(spectra.echo, 5 * spectra.plane);
    for (int channel = 0; channel < ringing.length; channel++) {
      for (int k = 0; k < count && isRinging(channel); k++) {
        bins.predict(input(channel, k), spectra.partition(channel, k));
      }
    }
    bins.move((float) motion.advance(), (float) motion.gain());
    spectra.copy(spectra.echo, spectra.work, 2 * spectra.plane);
    fft.inverse(spectra.memory, spectra.work);
    spectra.read(spectra.work + 2 * spectra.plane - blockBytes, echo);
  }

  /** Transforms this block's errors, behind zeros. */
  void setError(float[] error) {
    long zeros = 2 * spectra.plane - blockBytes;
    spectra.clear(spectra.error, zeros);
    spectra.write(error, spectra.error + zeros);
    fft.forward(spectra.memory, spectra.error);
  }

  void learn(int channel, int k, Bins.Update update) {
    bins.learn(input(channel, k), spectra.partition(channel, k), update);
  }

  /** Cuts each partition back to its own taps, and moves the response as the motion has. */
  void constrain(PathMotion motion) {
    aim(motion);
    for (int channel = 0; channel < ringing.length; channel++) {
      gather(channel);
      for (int k = 0; k < count; k++) {
        long weights = spectra.partition(channel, k);
        long kept = tapBytes(k);
        bins.interpolate(spectra.response + k * blockBytes, kernel, weights);
        spectra.clear(weights + kept, 2 * spectra.plane - kept);
        fft.forward(spectra.memory, weights);
        energies[channel][k] = meanPower(weights);
        coherences[channel][k] = meanPower(weights + 5 * spectra.plane);
      }
    }
  }

  private double meanPower(long spectrum) {
    spectra.clearSums();
    bins.power(spectrum);
    return spectra.sum(0) / spectra.bins;
  }

  /** The taps that {@link #constrain} would leave. It changes nothing. */
  double[] response(int channel, PathMotion motion) {
    aim(motion);
    gather(channel);
    double[] taps = new double[design.taps()];
    for (int tap = 0; tap < taps.length; tap++) {
      int within = tap % design.block();
      if (within == 0) {
        bins.interpolate(spectra.response + (long) tap * Float.BYTES, kernel, spectra.work);
      }
      taps[tap] = spectra.get(spectra.work, within);
    }
    return taps;
  }

  private long tapBytes(int k) {
    return Math.min(blockBytes, (long) design.taps() * Float.BYTES - k * blockBytes);
  }

  private void gather(int channel) {
    for (int k = 0; k < count; k++) {
      spectra.copy(spectra.partition(channel, k), spectra.work, 2 * spectra.plane);
      fft.inverse(spectra.memory, spectra.work);
      spectra.copy(spectra.work, spectra.response + k * blockBytes, tapBytes(k));
    }
  }

  /**
   * Sets the kernel to a tapered sinc, in barycentric form: ±taper/distance over the sum of those.
   * Turning each partition's phase instead would lose the taps that cross its edges.
   */
  private void aim(PathMotion motion) {
    double advance = Math.clamp(motion.advance(), -REACH / 2.0, REACH / 2.0);
    double sum = 0;
    for (int j = 0; j < kernel.length; j++) {
      sum += sincTerm(j, advance);
    }
    for (int j = 0; j < kernel.length; j++) {
      kernel[j] = (float) (sincTerm(j, advance) / sum * motion.gain() / spectra.bins);
    }
  }

  private double sincTerm(int j, double advance) {
    double distance = advance - (j - REACH);
    return (j % 2 == 0 ? taper[j] : -taper[j]) / (Math.abs(distance) < 1e-12 ? 1e-12 : distance);
  }

  double coherence(int channel, int k) {
    return coherences[channel][k];
  }

  double energy(int channel, int k) {
    return energies[channel][k];
  }

  double energy(int channel) {
    double sum = 0;
    for (double energy : energies[channel]) {
      sum += energy;
    }
    return sum;
  }

  /** P ← factor·P + added */
  void widen(int channel, int k, double factor, double added) {
    long variances = spectra.partition(channel, k) + 4 * spectra.plane;
    for (int bin = 0; bin < spectra.bins; bin++) {
      spectra.set(variances, bin, (float) (factor * spectra.get(variances, bin) + added));
    }
  }

  /** Learns that the weights are zero, with this precision: 1/P grows by it, and W shrinks as P. */
  void narrow(int channel, int k, double precision) {
    long at = spectra.partition(channel, k);
    for (int bin = 0; bin < spectra.bins; bin++) {
      double kept = 1 / (1 + precision * spectra.get(at + 4 * spectra.plane, bin));
      for (int i = bin; i < 5 * spectra.bins; i += spectra.bins) {
        spectra.set(at, i, (float) (kept * spectra.get(at, i)));
      }
    }
  }

  void forgetResponse(int channel) {
    for (int k = 0; k < count; k++) {
      spectra.clear(spectra.partition(channel, k), Spectra.PLANES * spectra.plane);
    }
    Arrays.fill(energies[channel], 0);
    Arrays.fill(coherences[channel], 0);
  }

  void forgetInput(int channel) {
    for (int slot = 0; slot < count; slot++) {
      spectra.clear(spectra.input(channel, slot), 2 * spectra.plane);
    }
    Arrays.fill(windows[channel], 0);
  }

  void transfer(Transfer state) throws IOException {
    newest = state.count(newest, count - 1);
    for (int channel = 0; channel < ringing.length; channel++) {
      ringing[channel] = state.count(ringing[channel], span());
      state.values(energies[channel]);
      state.values(coherences[channel]);
      float[] window = windows[channel];
      for (int i = 0; i < window.length; i++) {
        window[i] = (float) state.value(window[i]);
      }
    }
    state.floats(spectra.memory, spectra.noise, spectra.memory.byteSize());
  }
}
